import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bundleOf, exportsOf, rejection } from '../api/support.mjs';
import { seededRandom } from '../support/random.mjs';

const NAMES = ['a', 'b', 'c', '*'];
const times = (count, write) => Array.from({ length: count }, (_, index) => write(index));

/** Modules that pass a few names around in every way, in cycles too. An export without `from` is a variable. */
function randomGraph(random) {
  const count = 3 + random(5);
  const exportOf = () => (random(5) < 3 ? {} : { from: random(count), name: NAMES[random(NAMES.length)] });
  return times(count, () => ({
    exports: new Map(NAMES.filter(() => random(3) === 0).map(name => [name, exportOf()])),
    stars: times(random(3), () => random(count)),
  }));
}

function codeOf({ exports, stars }, index) {
  const named = [...exports].map(([exported, { from, name }], at) => {
    if (from === undefined) return `var v${at} = '${exported}${index}'; export { v${at} as '${exported}' };`;
    if (at % 2) return `export { '${name}' as '${exported}' } from 'm${from}';`;
    return `import { '${name}' as v${at} } from 'm${from}'; export { v${at} as '${exported}' };`;
  });
  return [...named, ...stars.map(from => `export * from 'm${from}';`)].join('\n');
}

/** The values of all variables that a name leads to. V8 is no oracle: it misses ambiguities in cycles of stars. */
function valuesOf(graph, index, name, seen = new Set()) {
  if (seen.has(name + index)) return [];
  seen.add(name + index);
  const own = graph[index].exports.get(name);
  if (!own) return graph[index].stars.flatMap(from => valuesOf(graph, from, name, seen));
  return own.from === undefined ? [name + index] : valuesOf(graph, own.from, own.name, seen);
}

test('in random graphs of re-exports, a namespace has the names that lead to exactly one variable', async () => {
  const random = seededRandom(Number(process.env.SEED ?? 1));
  const links = graph => graph.every(({ exports }, index) =>
    [...exports.keys()].every(name => valuesOf(graph, index, name).length === 1));
  const graphs = times(1000, () => randomGraph(random)).filter(links);
  assert.ok(graphs.length > 200, `only ${graphs.length} graphs link`);
  const [modules, expected] = [{ main: '' }, {}];
  for (const [at, graph] of graphs.entries()) {
    for (const [index, module] of graph.entries()) {
      const id = `g${at}m${index}`;
      modules[id] = codeOf(module, index).replaceAll(`from 'm`, `from 'g${at}m`);
      modules.main += `export * as ${id} from '${id}';\n`;
      const found = NAMES.map(name => [name, ...valuesOf(graph, index, name)]);
      expected[id] = Object.fromEntries(found.filter(entry => entry.length === 2));
    }
  }
  const actual = await exportsOf((await bundleOf(modules)).bundle);
  for (const id of Object.keys(expected)) assert.deepEqual({ ...actual[id] }, expected[id], id);
});

test('a chain of 20,000 re-exports and stars', async () => {
  const step = index => [`m${index}`, `export ${index % 3 ? '*' : '{ value }'} from 'm${index + 1}';`];
  const modules = { ...Object.fromEntries(times(20_000, step)), m20000: 'export const value = 1;' };
  const { bundle } = await bundleOf({ ...modules, main: `export { value } from 'm0';` });
  assert.deepEqual(await exportsOf(bundle), { value: 1 });
});

test('an ambiguous name stays so behind another star, and the warning names where the ways part', async () => {
  const { bundle, logs } = await bundleOf({
    main: `export * from 'outer'; export const kept = 1;`,
    outer: `export * from 'inner';`,
    inner: `export * from 'left'; export * from 'right';`,
    left: 'export const x = 1;',
    right: 'export const x = 2;',
  });
  assert.deepEqual(await exportsOf(bundle), { kept: 1 });
  assert.deepEqual(logs.map(log => [log.code, log.reexporter, log.ids]),
    [['NAMESPACE_CONFLICT', 'inner', ['left', 'right']]]);
});

test('a re-export that leads nowhere is an error only where it is asked for', async () => {
  const modules = { barrel: `export { gone, here } from 'leaf';`, leaf: 'export const here = 1;' };
  const { bundle } = await bundleOf({ ...modules, main: `export { here } from 'barrel';` });
  assert.deepEqual(await exportsOf(bundle), { here: 1 });
  for (const main of [`export * from 'barrel';`, `import * as all from 'barrel'; console.log(all);`,
    `import('barrel').then(console.log);`]) {
    const { code, id, binding } = await rejection(bundleOf({ ...modules, main }));
    assert.deepEqual([code, id, binding], ['MISSING_EXPORT', 'barrel', 'gone']);
  }
});

test('a module without side effects runs if an entry passes on what it imports and exports again', async () => {
  const { bundle } = await bundleOf({
    main: `export { Select } from 'kit';`,
    kit: `import { Select } from 'select'; Select.Option = 1; export { Select };`,
    select: 'export const Select = {};',
  }, { treeshake: { moduleSideEffects: false } });
  assert.deepEqual(await exportsOf(bundle), { Select: { Option: 1 } });
});

test('deleting from a namespace throws when it runs', async () => {
  const { bundle } = await bundleOf({
    main: `import * as all from 'leaf';
      export let failure; try { delete all.a } catch (error) { failure = error.name }`,
    leaf: 'export const a = 1;',
  });
  assert.deepEqual(await exportsOf(bundle), { failure: 'TypeError' });
});

test('a function that uses this gets the namespace that it is called on', async () => {
  const { bundle } = await bundleOf({
    main: `import * as all from 'barrel';
      export const seen = [all.leaf.read(), all.leaf.default(), all.leaf.tag\`\`, all.alias()];`,
    barrel: `import { read } from 'leaf'; export * as leaf from 'leaf'; export const alias = read, value = 'barrel';`,
    leaf: `export const value = 'leaf';
      export function read() { return this.value }
      export const tag = function () { return (() => this.value)() };
      export default read;`,
  });
  assert.deepEqual(await exportsOf(bundle), { seen: ['leaf', 'leaf', 'leaf', 'barrel'] });
});

test('a JSX factory is found in scope, and takes only its member of a bundled namespace', async () => {
  const { bundle } = await bundleOf({
    main: `import * as React from 'react'; export const made = <></>;`,
    react: `export const createElement = tag => [tag], Fragment = 'fragment', useless = 1;`,
  }, { jsx: { mode: 'classic' } });
  assert.deepEqual(await exportsOf(bundle), { made: ['fragment'] });
  assert.doesNotMatch((await bundle.generate({})).output[0].code, /useless/);
});
