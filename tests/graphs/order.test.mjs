import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const OUTPUT = ['--dir', 'out', '--entryFileNames', '[name].mjs', '--chunkFileNames', 'chunk-[name].mjs'];

const crossed = {
  'left.mjs': `console.log('left');`,
  'right.mjs': `console.log('right');`,
  'limits.mjs': `export const LIMIT = 3;`,
  'one.mjs': `import './left.mjs';\nimport './right.mjs';\nimport { LIMIT } from './limits.mjs';\nconsole.log('one', LIMIT);`,
  'two.mjs': `import './right.mjs';\nimport './left.mjs';\nconsole.log('two');`,
};

function assertSameAsUnbundled(files, entries, flags = []) {
  const project = createProject(files);
  build(project, [...entries, ...OUTPUT, '--strictExecutionOrder', ...flags]);
  for (const entry of entries) assert.equal(node(project, [`out/${entry}`]), node(project, [entry]));
  return readFiles(project, 'out');
}

test('entries that import two modules in opposite orders each keep their own', () => {
  const output = assertSameAsUnbundled(crossed, ['one.mjs', 'two.mjs']);
  assert.match(output['one.mjs'], /^const LIMIT = 3;$/m, 'a module without effects is not wrapped');
});

test('the order holds in CommonJS output too', () => {
  const project = createProject(crossed);
  build(project, ['one.mjs', 'two.mjs', '--dir', 'out', '--format', 'cjs', '--strictExecutionOrder']);
  assert.equal(node(project, ['out/two.js']), 'right\nleft\ntwo\n');
});

test('without the flag, reordered effects get a warning', () => {
  const { stderr } = build(createProject(crossed), ['one.mjs', 'two.mjs', ...OUTPUT]);
  assert.match(stderr, /REORDERED_MODULES.*two\.mjs is loaded, its chunks run left\.mjs before right\.mjs[^]*--strictExecutionOrder/);
});

test('a module that has already run is no cause for a warning', () => {
  const project = createProject({ ...crossed, 'one.mjs': `${crossed['one.mjs']}\nimport('./two.mjs');` });
  assert.doesNotMatch(build(project, ['one.mjs', ...OUTPUT]).stderr, /warning/);
});

test('output that is already in order does not change', () => {
  const project = createProject(crossed);
  assert.equal(build(project, ['one.mjs', '--strictExecutionOrder']).stdout, build(project, ['one.mjs']).stdout);
});

test('a top-level await holds up its importers and not its siblings', () => {
  assertSameAsUnbundled({
    'slow.mjs': `console.log('start');\nexport const ready = await new Promise(done => setTimeout(done, 5, 'ready'));`,
    'quick.mjs': `console.log('quick');`,
    'main.mjs': `import { ready } from './slow.mjs';\nimport './quick.mjs';\nconsole.log(ready);`,
  }, ['main.mjs']);
});

test('an inlined dynamic import runs when it is asked for, and its failure rejects every time', () => {
  assertSameAsUnbundled({
    'late.mjs': `console.log('late');\nexport default class Late {}`,
    'broken.mjs': `throw new Error('broken');`,
    'main.mjs': `console.log('first');
      console.log((await import('./late.mjs')).default.name);
      for (const attempt of [1, 2]) await import('./broken.mjs').catch(error => console.log(attempt, error.message));`,
  }, ['main.mjs'], ['--inlineDynamicImports']);
});

test('a package without side effects passes on a default export and a constant of modules that wait', () => {
  assertSameAsUnbundled({
    'main.mjs': `console.log('main');\nimport('./page.mjs');`,
    'page.mjs': `import table, { isOn } from './kit/index.mjs';\nconsole.log(table, isOn ? 'on' : 'off');`,
    'kit/package.json': { sideEffects: false },
    'kit/index.mjs': `import table from './table.mjs';\nexport default table;\nexport { isOn } from './flag.mjs';`,
    'kit/flag.mjs': `import { ON } from './table.mjs';\nexport const isOn = ON;`,
    'kit/table.mjs': `import { ready } from '../setup.mjs';\nexport const ON = true;\nexport default { ready };`,
    'setup.mjs': `console.log('setup');\nexport const ready = Date.now() > 0;`,
  }, ['main.mjs'], ['--inlineDynamicImports']);
});
