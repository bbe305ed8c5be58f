import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bundleOf, exportsOf, rejection } from '../api/support.mjs';
import { Programs } from '../scripts/cases.mjs';
import { seededRandom } from '../support/random.mjs';

const NAMES = ['a', 'b', 'c', '*'];
const times = (count, write) => Array.from({ length: count }, (_, index) => write(index));

/** Modules that pass a few names around in every way, in cycles too, and a main module that prints each namespace. */
function randomGraph(random) {
  const count = 3 + random(5);
  const pick = choices => choices[random(choices.length)];
  const other = () => `'./m${random(count)}.mjs'`;
  const modules = times(count, index => {
    const own = NAMES.filter(() => random(3) === 0).map((name, at) => {
      const declared = `var v${at} = '${name}${index}'; export { v${at} as '${name}' };`;
      const passedOn = `export { '${pick(NAMES)}' as '${name}' } from ${other()};`;
      const imported = `import { '${name}' as v${at} } from ${other()}; export { v${at} as '${name}' };`;
      return pick([declared, declared, declared, passedOn, imported]);
    });
    return [`m${index}.mjs`, [...own, ...times(random(3), () => `export * from ${other()};`)].join('\n')];
  });
  const print = index =>
    `import * as m${index} from './m${index}.mjs'; console.log(Object.entries(m${index}).join(' '));`;
  return { 'main.mjs': times(count, print).join('\n'), ...Object.fromEntries(modules) };
}

test('random re-exports give the namespaces that Node gives', () => {
  const random = seededRandom(Number(process.env.SEED ?? 1));
  const sources = times(400, () => randomGraph(random));
  const expected = new Programs({ ...sources }).run();
  const valid = Object.entries(sources).filter(([name]) => !expected[name].join().includes('uncaught'));
  const { printed } = new Programs(Object.fromEntries(valid)).bundle(['--silent']);
  for (const [name, files] of valid) {
    assert.deepEqual(printed[name], expected[name], Object.entries(files).join('\n\n'));
  }
  assert.ok(valid.length > 80, `only ${valid.length} graphs link`);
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

test('a JSX factory is found in scope, and takes only its member of a bundled namespace', async () => {
  const { bundle } = await bundleOf({
    main: `import * as React from 'react'; export const made = <></>;`,
    react: `export const createElement = tag => [tag], Fragment = 'fragment', useless = 1;`,
  }, { jsx: { mode: 'classic' } });
  assert.deepEqual(await exportsOf(bundle), { made: ['fragment'] });
  assert.doesNotMatch((await bundle.generate({})).output[0].code, /useless/);
});
