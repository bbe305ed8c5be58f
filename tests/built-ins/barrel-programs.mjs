import { seededRandom } from '../support/random.mjs';

const times = (count, write) => Array.from({ length: count }, (_, index) => write(index));

/**
 * A package of modules that each import only later ones, and an entry that prints some of their exports. Barrels pass
 * names on in every way. A few modules are CommonJS, and a few names are missing or ambiguous.
 */
export function barrelProgram(seed) {
  const random = seededRandom(seed * 7919);
  const count = 8 + random(10);
  const modules = [];
  const pick = list => list[random(list.length)];
  const after = index => modules[index + 1 + random(count - index - 1)];
  for (let index = count - 1; index >= 0; index--) {
    const isBarrel = index < count - 3 && (index < 2 || random(2) === 0);
    modules[index] = { file: `m${index}.js`, lines: [], names: [], index };
    (isBarrel ? writeBarrel : writeLeaf)(modules[index]);
  }

  function writeLeaf(module) {
    const { index, lines, names } = module;
    names.push(`a${index}`, random(4) === 0 ? 'shared' : `b${index}`);
    if (random(6) === 0) {
      module.file = `m${index}.cjs`;
      lines.push(...names.map(name => `exports.${name} = '${name} of ${index}';`));
      return;
    }
    const used = times(index < count - 1 ? random(3) : 0, at => {
      const from = after(index);
      lines.push(`import { ${pick(from.names)} as used${at} } from './${from.file}';`);
      return ` + show(used${at})`;
    });
    lines.push('const show = value => JSON.stringify(value);');
    lines.push(...names.map(name => `export const ${name} = '${name} of ${index}'${used.join('')};`));
  }

  function writeBarrel({ index, lines, names }) {
    times(2 + random(4), at => {
      const [from, name, way] = [after(index), `r${index}_${at}`, random(12)];
      const source = `'./${from.file}'`;
      const isStar = way < 4 && !from.file.endsWith('.cjs');
      names.push(...(isStar ? from.names : [name]));
      if (isStar) lines.push(`export * from ${source}`);
      else if (way === 4 && !from.file.endsWith('.cjs')) lines.push(`export * as ${name} from ${source};`);
      else if (way === 5) lines.push(`import { ${pick(from.names)} as ${name} } from ${source}; export { ${name} };`);
      else if (way === 6) lines.push(`export const ${name} = '${name}';`);
      else lines.push(`export { ${pick(from.names)} as ${name} } from ${source};`);
    });
  }

  const main = times(1 + random(3), at => {
    const [from, way] = [modules[random(2)], random(12)];
    const [name, source] = [random(25) === 0 ? 'missing' : pick(from.names), `'pure/${from.file}'`];
    if (way === 0) return `import * as v${at} from ${source}; values.push(v${at}.${pick(from.names)});`;
    if (way === 1) return `values.push((await import(${source})).${pick(from.names)});`;
    return `import { ${name} as v${at} } from ${source}; values.push(v${at});`;
  });
  return {
    'package.json': { type: 'module' },
    'main.js': `export const values = [];\n${main.join('\n')}\n`,
    'node_modules/pure/package.json': { type: 'module', sideEffects: false },
    ...Object.fromEntries(modules.map(({ file, lines }) => [`node_modules/pure/${file}`, lines.join('\n')])),
  };
}
