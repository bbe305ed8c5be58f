// Turns a writer's modules into files: it joins them by imports and exports of every form, and gives names that clash.
import { FRESH_NAME } from './template-writer.mjs';

const ODD_NAMES = [`'*'`, `'a-b'`, `'default value'`, 'class', 'constructor', 'toString'];

const SPACE = `export let a = 0;
export const b = 1, box = { a: 0 };
export function set(next) { a = next; }
export function viaThis() { this.set(5); }
export default { a: 0 };
`;

class Linker {
  barrels = {};
  #count = 0;

  constructor(writer, mayAwait) {
    this.writer = writer;
    this.modules = writer.modules.map((statements, index) => ({
      file: index === writer.modules.length - 1 ? 'main.mjs' : `m${index}.mjs`,
      head: [],
      body: statements.join('\n'),
      tail: [],
      exported: new Set(),
    }));
    this.edges = this.modules.flatMap(({ body }, user) => [...new Set(body.match(FRESH_NAME))]
      .map(name => ({ name, user, home: writer.homes.get(name) ?? user }))
      .filter(edge => edge.home !== user));
    this.hasCycle = this.edges.some(edge => edge.home > edge.user);
    this.mayAwait = mayAwait && !this.hasCycle;
  }

  link() {
    // Each module first imports the one before it, so that no other import changes their order.
    for (const [index, { head }] of this.modules.entries()) if (index > 0) head.push(`import './m${index - 1}.mjs';`);
    for (const { name, user, home } of this.edges) {
      const [from, to] = [this.modules[home], this.modules[user]];
      const mayCopy = home < user && !new RegExp(`\\b(let|var) ${name}\\b`).test(from.body);
      const direct = { file: from.file, key: this.#export(from, name, mayCopy) };
      const source = home < user && this.writer.chance(25) ? this.#forward(direct, mayCopy) : direct;
      this.#import(to, name, source, mayCopy);
    }
  }

  #export({ exported, tail, file }, name, mayCopy) {
    const wanted = this.writer.pick(['default', 'default', this.writer.pick(ODD_NAMES), null, null, null]);
    const key = wanted && file !== 'main.mjs' && !exported.has(wanted) ? wanted : `e${this.#count++}`;
    exported.add(key);
    if (!mayCopy || this.writer.chance(50)) tail.push(`export { ${name} as ${key} };`);
    else if (key === 'default') tail.push(`export default ${name};`);
    else tail.push(/^e\d/.test(key) ? `export const ${key} = ${name};` : `export { ${name} as ${key} };`);
    return key;
  }

  #forward({ file, key }, mayCopy) {
    const from = `'./${file}'`;
    const [text, forwarded, member] = this.writer.pick([
      [`export { ${key} as passed } from ${from};`, 'passed'],
      [`import { ${key} as passed } from ${from};\nexport { passed as default };`, 'default'],
      [`export * as all from ${from};`, 'all', key],
      [`import * as all from ${from};\nexport default all;`, 'default', key],
      ...(key === 'default' ? [] : [[`export * from ${from};`, key]]),
      ...(mayCopy ? [[`import { ${key} as passed } from ${from};\nexport default passed;`, 'default']] : []),
    ]);
    const barrel = `barrel${this.#count++}.mjs`;
    this.barrels[barrel] = `${text}\n`;
    return { file: barrel, key: forwarded, member };
  }

  #import(module, name, { file, key, member }, mayCopy) {
    const [from, space] = [`'./${file}'`, this.writer.fresh('space')];
    const access = property => (property.startsWith(`'`) ? `[${property}]` : `.${property}`);
    const named = [[`import { ${key} as ${name} } from ${from};`, name]];
    if (key === 'default') named.push([`import ${name} from ${from};`, name]);
    const others = [[`import * as ${space} from ${from};`, space + access(key)]];
    if (this.mayAwait && module.file === 'main.mjs') {
      others.push([`const ${space} = await import(${from});`, space + access(key)]);
      if (mayCopy) {
        others.push(
          [`const { ${key}: ${name} } = await import(${from});`, name],
          [`const ${name} = await import(${from}).then(loaded => loaded${access(key)});`, name],
        );
      }
    }
    const [declaration, reference] = this.writer.pick(this.writer.chance(65) ? named : others);
    module.head.push(declaration);
    module.body = module.body.replaceAll(new RegExp(`${name}\\b`, 'g'), reference + (member ? access(member) : ''));
  }
}

/** Every module counts from the start, and in the bundler's own way, so that its new names meet existing ones. */
function withFinalNames(text) {
  const [names, counts] = [new Map(), new Map()];
  return text.replaceAll(FRESH_NAME, fresh => {
    if (!names.has(fresh)) {
      const base = fresh.slice(1, fresh.indexOf('_'));
      const count = counts.get(base) ?? 0;
      counts.set(base, count + 1);
      names.set(fresh, count === 0 ? base : `${base}$${count}`);
    }
    return names.get(fresh);
  });
}

export function linkModules(writer, mayAwait) {
  const linker = new Linker(writer, mayAwait);
  linker.link();
  const texts = linker.modules.map(({ file, head, body, tail }) => [file, [...head, body, ...tail, ''].join('\n')]);
  const files = {
    ...(texts.some(([, text]) => text.includes('./space.mjs')) && { 'space.mjs': SPACE }),
    ...linker.barrels,
    ...Object.fromEntries(texts.map(([file, text]) => [file, withFinalNames(text)])),
  };
  return { files, hasCycle: linker.hasCycle };
}
