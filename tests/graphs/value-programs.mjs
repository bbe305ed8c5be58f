// Programs in which an object travels through the language and its built-ins before it is changed or read, and
// programs full of code to fold or drop. Most hold one short story: where everything escapes, nothing is tested.
import { seededRandom } from '../support/random.mjs';
import { rules } from './grammar.mjs';
import { linkModules } from './module-links.mjs';
import { TemplateWriter } from './template-writer.mjs';

export class ValueWriter extends TemplateWriter {
  /** Statements that take `value` a number of steps, and then give the expression at which it arrives to `use`. */
  travel(value, steps, use) {
    if (steps === 0) return use(value);
    const rule = this.pick(['through', 'through', 'delivery', 'delivery', 'holder']);
    return this.step(rule, this.pick(rules[rule]), value, steps - 1, use);
  }

  step(rule, template, value, stepsAfter, use) {
    const goOn = arrived => this.travel(arrived, stepsAfter, use);
    const holes = { value, body: goOn };
    const [first, unwrap] = this.open(template, holes);
    if (rule === 'through') return goOn(first(holes));
    if (rule === 'holder') return this.travel(first(holes), this.pick([0, 1, 1]), held => goOn(unwrap({ held })));
    return first(holes);
  }

  #variableFor(value) {
    const name = this.fresh('subject');
    const keyword = this.pick(['const', 'const', 'let', 'var']);
    this.declare([name], () => `${keyword} ${name} = ${value};`, { home: this.lastModule });
    return name;
  }

  /** Statements about one object. They are separate, so that they may end up in different modules. */
  objectStory(isAsync) {
    const [make, change, read] = this.open(this.pick(rules.subject));
    const probe = it => this.write('probe', { read: () => read({ it }) });
    const changeOf = it => `${change({ it })};`;
    const journey = (start, use) => {
      const steps = this.pick([0, 1, 1, 1, 1, 2, 2, 3]);
      if (!isAsync) return this.travel(start, steps, use);
      return this.step('awaited', this.pick(rules.awaited), start, steps >> 1, use);
    };
    if (this.chance(10)) return [() => journey(make(), this.chance(70) ? probe : changeOf), () => 'note(0);'];

    const value = make();
    const subject = /^@\w+$/.test(value) ? value : this.#variableFor(value);
    const [before, after] = [() => (this.chance(15) ? probe(subject) : ''), () => probe(subject)];
    return this.pick([
      [before, () => journey(subject, changeOf), after],
      [before, () => journey(subject, changeOf), after],
      [before, () => journey(subject, changeOf), after],
      [() => this.write('watcher', { probe: after, change: () => journey(subject, changeOf) })],
      [() => (this.chance(50) ? changeOf(subject) : ''), () => journey(subject, probe)],
      [() => journey(subject, alias => this.write('alias', { value: alias, change: () => changeOf(subject), probe }))],
    ]);
  }

  #story(isAsync) {
    return isAsync || this.chance(60) ? this.objectStory(isAsync) : [() => this.write('story')];
  }

  addStory(mayAwait) {
    const [isAsync, isLocal] = [this.chance(10), this.chance(20)];
    const last = this.modules.length - 1;
    const add = text => this.modules[this.lastModule].push(text);
    if (isLocal) {
      this.localSetups = [];
      const statements = this.#story(isAsync).map(write => write());
      const body = [...this.localSetups, ...statements].join('\n');
      this.localSetups = null;
      add(this.write(isAsync ? 'postponed' : this.pick(['context', 'repeated']), { body }));
    } else if (isAsync) {
      const statements = this.#story(true);
      this.lastModule = last;
      const body = statements.map(write => write()).join('\n');
      add(mayAwait ? body : this.write('postponed', { body }));
    } else {
      for (const write of this.#story(false)) {
        if (this.chance(50)) this.lastModule += this.random(last - this.lastModule + 1);
        add(this.chance(15) ? this.write('context', { body: write }) : write());
      }
    }
  }
}

/** Neighbouring seeds of a linear generator start alike, so they are scrambled first. */
function randomOf(seed) {
  const mixed = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
  return seededRandom(Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35));
}

export function valueProgram(seed) {
  const random = randomOf(seed);
  const writer = new ValueWriter(random, [1, 1, 1, 2, 2, 3][random(6)]);
  const extra = writer.pick(['split', 'minified', 'lowered', 'lowered far', null, null, null, null]);
  const mayAwait = !extra?.startsWith('lowered') && writer.chance(50);
  for (let stories = writer.pick([1, 1, 2, 2, 3]); stories > 0; stories--) {
    writer.lastModule = random(writer.modules.length);
    writer.addStory(mayAwait);
  }
  writer.modules.at(-1).push(`note('end');`);
  if (writer.chance(5)) {
    writer.lastModule = writer.modules.length - 1;
    writer.modules.at(-1).push(writer.write('entry'));
  }
  const { files, hasCycle } = linkModules(writer, mayAwait);
  // Files that import each other may run in another order once their unused imports are gone.
  const isReordered = extra === 'split' && hasCycle;
  const isRenamed = extra === 'minified' && Object.values(files).some(text => text.includes('.name'));
  const variants = extra && !isReordered && !isRenamed ? ['bundled', extra] : ['bundled'];
  return { files, entries: ['main.mjs'], variants };
}
