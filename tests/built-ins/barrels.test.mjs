import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { evaluate, rollup, textsOf } from '../api/support.mjs';
import { startCommand } from '../cli/support.mjs';
import { build, buildAndRun, furl, furlCommand, node } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';
import { barrelProgram } from './barrel-programs.mjs';

const BROKEN = 'export const = ;';

/** A project with a package, `pure`, that is free of side effects. */
function projectWith(main, files, sideEffects = false) {
  return createProject({
    'package.json': { type: 'module' },
    'main.js': main,
    'node_modules/pure/package.json': { type: 'module', sideEffects },
    ...Object.fromEntries(Object.entries(files).map(([name, code]) => [`node_modules/pure/${name}`, code])),
  });
}

/** A plugin with a say in loading makes Furl load every module. */
async function generate(project, { isEager, ...output }) {
  const plugins = isEager ? [{ name: 'looks', transform: () => null }] : [];
  const bundle = await rollup({ input: path.join(project, 'main.js'), builtins: true, plugins, onLog() {} });
  return { loaded: bundle.watchFiles.length, result: await bundle.generate({ sourcemap: true, ...output }) };
}

test('a barrel loads only what is asked of it', () => {
  const project = projectWith(`import { a, c } from 'pure'; console.log(a, c);`, {
    'index.js': `export { a } from './a.js'; export { b } from './b.js'; export * from './inner.js';
      export { gone } from './gone.js';`,
    'inner.js': `export { default as c } from './c.js'\nexport { b as d } from './b.js'\n;[].length`,
    'a.js': `export const a = 'a';`,
    'b.js': BROKEN,
    'c.js': `export default 'c';`,
  });
  assert.equal(buildAndRun(project, 'main.js'), 'a c\n');
});

const twoNames = {
  'index.js': `export { a } from './a.js'; export { b } from './b.js'; export const own = 1;`,
  'a.js': 'export const a = 1;',
  'b.js': BROKEN,
};
for (const [what, main, { flags = [], sideEffects } = {}] of [
  ['a namespace', `import * as all from 'pure'; console.log(all.a);`],
  ['a dynamic import', `import('pure').then(console.log);`],
  ["an entry's star", `export * from 'pure';`],
  ['require', `import './user.cjs';`],
  ['an export of its own', `import { own } from 'pure'; console.log(own);`],
  ['a barrel with side effects', `import { a } from 'pure'; console.log(a);`, { sideEffects: true }],
  ['a build without tree-shaking', `import { a } from 'pure'; console.log(a);`, { flags: ['--no-treeshake'] }],
]) {
  test(`${what} loads all of a barrel`, () => {
    const project = projectWith(main, twoNames, sideEffects);
    writeFiles(project, { 'user.cjs': `console.log(require('pure'));` });
    assert.match(furl(project, ['main.js', '--dir', 'out', ...flags]).stderr, /PARSE_ERROR[^]*b\.js/);
  });
}

test('a misspelt name is told the nearest among all that the barrel has', () => {
  const project = projectWith(`import { cirlce } from 'pure'; console.log(cirlce);`, {
    'index.js': `export * from './shapes.js';`,
    'shapes.js': `export { circle } from './circle.js';`,
    'circle.js': 'export const circle = 1;',
  });
  assert.match(furl(project, ['main.js']).stderr, /MISSING_EXPORT[^]*did you mean "circle"/);
});

test('a cycle is entered where the unused re-export enters it', () => {
  const project = projectWith(`import { Base } from 'pure'; console.log(Base.derived().name);`, {
    'index.js': `export { unused } from './unused.js'; export { Base } from './base.js';`,
    'unused.js': `import { Derived } from './derived.js'; export const unused = Derived;`,
    'derived.js': `import { Base } from './base.js'; export class Derived extends Base {}`,
    'base.js': `import { Derived } from './derived.js'; export class Base { static derived() { return Derived; } }`,
  });
  assert.equal(node(project, ['main.js']), 'Derived\n');
  assert.equal(buildAndRun(project, 'main.js'), 'Derived\n');
});

test('style sheets keep the order that unused re-exports give them', () => {
  const project = projectWith(`import { a, b } from 'pure'; console.log(a, b);`, {
    'index.js': `export { unused } from './unused.js'; export { a } from './a.js'; export { b } from './b.js';`,
    'unused.js': `export { b as unused } from './b.js';`,
    'a.js': `import './a.css'; export const a = {};`,
    'b.js': `import './b.css'; export const b = {};`,
    'a.css': '.a { top: 0 }',
    'b.css': '.b { top: 0 }',
  }, ['*.css']);
  build(project, ['main.js', '--dir', 'out']);
  assert.match(readFiles(project, 'out')['main.css'], /\.b[^]*\.a/);
});

test('the workers and assets of unused modules are left out, with plugins too', async () => {
  const starts = name => `export const ${name} = () => [
    new Worker(new URL('./${name}-worker.js', import.meta.url), { type: 'module' }),
    new URL('./${name}.png', import.meta.url)];`;
  const project = projectWith(`export { a } from 'pure';`, {
    'index.js': `export { b } from './b.js'; export { a } from './a.js'; export { c } from './c.js';`,
    'a.js': starts('a'),
    'b.js': starts('b'),
    'c.js': `export const c = 'only for the worker';`,
    'a-worker.js': `import { c } from './index.js'; postMessage(c);`,
    'b-worker.js': 'postMessage(2);',
    'a.png': 'a'.repeat(9000),
    'b.png': 'b'.repeat(9000),
  });
  const lazy = textsOf((await generate(project, {})).result);
  assert.deepEqual(textsOf((await generate(project, { isEager: true })).result), lazy);
  assert.match(Object.values(lazy).join(), /only for the worker/);
  assert.deepEqual(Object.keys(lazy).filter(name => /\bb[-.]/.test(name.replace(/-[\w$-]{8}\./, '.'))), []);
});

test('under --watch, a name that is newly asked for is loaded', async t => {
  const project = projectWith(`import { a } from 'pure'; console.log(a);`, {
    ...twoNames,
    'b.js': 'export const b = [2];',
  });
  const running = startCommand(t, project, furlCommand, ['main.js', '--dir', 'out', '--watch']);
  await running.until(/Watching for changes/);
  for (const name of ['b', 'a']) {
    writeFiles(project, { 'main.js': `import { ${name} } from 'pure'; console.log(${name});` });
    build(project, ['main.js', '--dir', 'cold']);
    do await running.until(/Watching for changes/);
    while (readFiles(project, 'out')['main.js'] !== readFiles(project, 'cold')['main.js']);
  }
  assert.equal(node(project, ['out/main.js']), '1\n');
});

test('generated barrels do what they do in Node, in the same bytes however much is loaded', async () => {
  const seeds = Number(process.env.BARREL_SEEDS ?? 80);
  const outputs = [{}, { strictExecutionOrder: true }, { preserveModules: true }];
  const valuesOf = exports => JSON.stringify(exports.values);
  const counts = { run: 0, spared: 0, refused: 0 };
  for (let seed = 1; seed <= seeds; seed++) {
    const project = createProject(barrelProgram(seed));
    const output = outputs[seed % outputs.length];
    const expected = await import(pathToFileURL(path.join(project, 'main.js'))).then(valuesOf, () => undefined);
    const [lazy, eager] = await Promise.all([false, true].map(isEager =>
      generate(project, { ...output, isEager }).catch(error => ({ error: `${error.code} ${error.message}` }))));
    assert.equal(lazy.error, eager.error, `seed ${seed}`);
    if (lazy.error) {
      assert.match(lazy.error, /^MISSING_EXPORT/, `seed ${seed}`);
      assert.equal(expected, undefined, `seed ${seed}: ${lazy.error}`);
      counts.refused++;
      continue;
    }
    assert.deepEqual(textsOf(lazy.result), textsOf(eager.result), `seed ${seed}`);
    // Node also refuses a broken re-export that nothing uses.
    if (expected === undefined || output.preserveModules) continue;
    assert.equal(valuesOf(await evaluate(lazy.result)), expected, `seed ${seed}`);
    counts.run++;
    counts.spared += lazy.loaded < eager.loaded ? 1 : 0;
  }
  assert.ok(counts.run > seeds / 3 && counts.spared > seeds / 10 && counts.refused > 0, JSON.stringify(counts));
});
