import { rules } from './grammar.mjs';

const DEEPEST = 3;

/** What a fresh name looks like until its module is written. */
export const FRESH_NAME = /@[A-Za-z]+_\d+/g;

/** Fills the templates of the grammar, and spreads their setups over the modules of a program. */
export class TemplateWriter {
  /** The module that declares each name of a setup. */
  homes = new Map();
  /** Setups go into this module or an earlier one. */
  lastModule = 0;
  /** While this is a list, setups go there. */
  localSetups = null;
  #names = 0;
  #depth = 0;

  constructor(random, moduleCount) {
    this.random = random;
    this.modules = Array.from({ length: moduleCount }, () => []);
  }

  pick(choices) {
    return choices[this.random(choices.length)];
  }

  chance(percent) {
    return this.random(100) < percent;
  }

  fresh(name) {
    return `@${name}_${this.#names++}`;
  }

  write(rule, holes, variables) {
    return this.open(this.pick(rules[rule]), holes)[0](holes, variables);
  }

  /** Declares a template's setup, and gives a function for each part that fills it. */
  open(template, setupHoles) {
    const suffix = `_${this.#names++}`;
    const [text, setup] = template.replaceAll(/@[A-Za-z]+/g, name => name + suffix).split(' ~ ').reverse();
    if (setup) {
      const options = { isLazy: setup.includes('$body'), isImport: setup.startsWith('import') };
      this.declare(setup.match(FRESH_NAME), () => this.#fill(setup, setupHoles), options);
    }
    return text.split(' ==> ').map(part => (holes, variables) => this.#fill(part, holes, variables));
  }

  /** Code that is lazy runs only when its user does, so it may depend on later modules. That makes cycles. */
  declare(names, write, { isLazy, isImport, home = this.random(this.lastModule + 1) }) {
    if (this.localSetups && !isImport) {
      this.localSetups.push(write());
      return;
    }
    const outer = this.lastModule;
    if (!isLazy) this.lastModule = home;
    this.modules[home].push(write());
    this.lastModule = outer;
    for (const name of names) this.homes.set(name, home);
  }

  #fill(text, holes = {}, variables = []) {
    return text.replaceAll(/\$([a-z]+)(?:<(@[^>]*)>)?/g, (_, name, given) => {
      if (name in holes) return typeof holes[name] === 'function' ? holes[name](given) : holes[name];
      return this.#fillHole(name, holes, given ? [...variables, ...given.split(',')] : variables);
    });
  }

  #fillHole(name, holes, variables) {
    switch (name) {
      case 'e':
        return this.#nested('atom', 'expression', variables);
      case 's':
        return this.#nested('step', 'statement', variables);
      case 'id':
        return `'n${this.#names++}'`;
      case 'var':
        return this.pick(variables) ?? this.write('literal');
      case 'target':
        return this.pick(variables.filter(variable => /^@[a-z]/.test(variable))) ?? '({ a: 0 }).a';
      default:
        return this.write(name, holes, variables);
    }
  }

  #nested(leaf, branch, variables) {
    const isLeaf = this.#depth >= DEEPEST || this.chance(45 + 20 * this.#depth);
    if (isLeaf && leaf === 'atom' && variables.length > 0 && this.chance(55)) return this.pick(variables);
    this.#depth++;
    const text = this.write(isLeaf ? leaf : branch, {}, variables);
    this.#depth--;
    return text;
  }
}
