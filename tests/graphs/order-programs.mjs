import { seededRandom } from '../support/random.mjs';

// Programs whose point is the order in which modules run: cycles, re-exports, shared modules, dynamic imports, top-level
// await and CommonJS. Modules read each other through `var` and functions alone, so a cycle never throws.

/** Entries report through the globals `note` and `later`; the runner calls what `later` gets, one at a time, after the entry. */
export function orderProgram(seed) {
  const random = seededRandom(Math.imul(seed, 2246822519));
  const count = 3 + random(6);
  const [hasCycles, hasAwait] = [random(3) === 0, random(3) === 0];
  const files = {};
  for (let index = 0; index < count; index++) {
    const [head, body] = [[], []];
    const targets = new Set(Array.from({ length: random(4) }, () => (hasCycles && random(4) === 0 ? random(count) : index + 1 + random(count))));
    for (const target of targets) {
      if (target >= count || target === index) continue;
      const from = `'./m${target}.mjs'`;
      const [declaration, statement] = [
        [`import ${from};`],
        [`import { count as count${target} } from ${from};`, `note('m${index} sees', count${target});`],
        [`import { bump as bump${target} } from ${from};`, `bump${target}();`],
        [`import { count as count${target} } from ${from};`, `var copy = count${target};`],
        [`import * as space${target} from ${from};`, `later(() => note(Object.keys(space${target}).join(), space${target}.copy));`],
        [`export * from ${from};`],
        [`export { count as passed${target} } from ${from};`],
        [undefined, `later(() => import(${from}).then(loaded => note('m${index} loaded', loaded.count, loaded.copy, loaded.default)));`],
      ][random(8)];
      head.push(declaration);
      body.push(statement);
    }
    if (random(8) === 0) {
      files[`c${index}.cjs`] = `note('c${index}');\nexports.value = ${index};\n`;
      head.splice(random(head.length + 1), 0, `import legacy from './c${index}.cjs';`);
      body.push(`note(legacy.value);`);
    }
    if (!hasCycles && index + 1 < count && random(6) === 0) {
      Object.assign(files, forwardingPackage(random, index, `m${index + 1 + random(count - index - 1)}.mjs`));
      head.splice(random(head.length + 1), 0, `import table from './pure${index}-index.mjs';`);
      body.push(`note(table.count);`);
    }
    if (random(4) > 0 || index === 0) body.unshift(`note('m${index}');`);
    if (hasAwait && random(3) === 0) body.splice(random(body.length + 1), 0, `${'await 0; '.repeat(1 + random(3))}note('m${index} resumes');`);
    const [local, value] = [
      [`const local = ${index};`, 'local'],
      [`let { local, ...others } = { local: ${index} };`, 'local'],
      [`class Local { static value = ${index}; }`, 'Local.value + Local.name'],
      [`for (var local = 0; local < ${index}; local++);`, 'local'],
      [`const local = () => {};`, 'typeof local'],
    ][random(5)];
    files[`m${index}.mjs`] = [
      ...head,
      `export var count = ${index}, copy;`,
      'export function bump() { count = (count ?? 0) + 10; }',
      ...body,
      local,
      `export default ${value};\n`,
    ].filter(Boolean).join('\n');
  }
  const entries = [...new Set(['m0.mjs', `m${random(3)}.mjs`])];
  const variants = ['ordered chunks', 'ordered and minified', 'ordered manual chunks'];
  return { files, entries, variants: entries.length > 1 ? variants : [...variants, 'ordered bundle'] };
}

/** A package without side effects, whose index hands on a value that depends on a module with some. */
function forwardingPackage(random, index, dependency) {
  const from = `'./pure${index}-table.mjs'`;
  return {
    [`pure${index}-table.mjs`]: `import { bump } from './${dependency}';
const table = { count: typeof bump };
export ${random(2) ? 'default table' : '{ table as default }'};\n`,
    [`pure${index}-index.mjs`]: [
      `import table from ${from};\nexport default table;\n`,
      `import table from ${from};\nexport { table as default };\n`,
      `import * as space from ${from};\nexport default space.default;\n`,
      `export { default } from ${from};\n`,
    ][random(4)],
  };
}
