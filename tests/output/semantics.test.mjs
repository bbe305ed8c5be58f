// Generated code that has to behave as the unbundled modules do, in the corners where that takes extra care.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, buildAndRun, node } from '../support/commands.mjs';
import { createProject } from '../support/project.mjs';

function afterRequiring(files, script, flags = []) {
  const project = createProject(files);
  build(project, [...flags, 'main.js', '--dir', 'out', '--format', 'cjs']);
  return node(project, ['-p', `const m = require('./out/main.js'); ${script}`]).trim();
}

for (const assignment of ['points += n', 'points++, points += n - 1', '[points] = [n]', '({ n: points } = { n })', 'for (points of [n]);']) {
  test(`every name of an exported variable follows \`${assignment}\``, () => {
    const files = { 'main.js': `let points = 0; export function award(n) { ${assignment} } export { points, points as total, points as all };` };
    assert.equal(afterRequiring(files, `m.award(7); [m.points, m.total, m.all].join()`), '7,7,7');
  });
}

test('another chunk sees changes to a variable with two names', () => {
  const files = {
    'score.js': `let points = 0; export const award = n => { points += n; }; export { points, points as total };`,
    'main.js': `import { award, points } from './score.js'; export const play = () => (award(3), points);`,
  };
  assert.equal(afterRequiring(files, 'm.play()', ['score.js']), '3');
});

test('an exported function that replaces itself stays live', () => {
  const files = { 'main.js': `export function state() { state = () => 'second'; return 'first'; }` };
  assert.equal(afterRequiring(files, '[m.state(), m.state()].join()'), 'first,second');
});

test('a preserved module can use its own namespace', () => {
  const files = { 'main.js': `import * as self from './main.js'; export const names = () => Object.keys(self).join();` };
  assert.equal(afterRequiring(files, 'm.names()', ['--preserveModules', '--exports', 'named']), 'names');
});

test('import.meta with a computed key is not taken for import.meta itself', () => {
  const files = { 'main.js': `export const read = key => import.meta[key];` };
  assert.match(afterRequiring(files, `m.read('url')`), /^file:.*main\.js$/);
});

test('the options of an import() use the final names of variables', () => {
  const project = createProject({
    'main.js': `import { load } from './load.js'; const options = String('unrelated'); console.log(await load('node:os'), options);`,
    'load.js': `const options = Object({}); export const load = id => import(id, options).then(os => typeof os.EOL);`,
  });
  assert.equal(buildAndRun(project, 'main.js'), 'string unrelated\n');
});

test('quotes in names and ids stay text', () => {
  const project = createProject({ 'main.js': `export const a = 1;` });
  const id = String.raw`it's a \ name`;
  for (const [flags, loader] of [[['--format', 'system', '--name', id], 'const System = { register: say };'], [['--format', 'amd', '--amd.id', id], 'const define = say;']]) {
    const { stdout } = build(project, ['main.js', ...flags]);
    assert.equal(node(project, ['-e', `const say = name => console.log(name); ${loader}\n${stdout}`]), `${id}\n`);
  }
});

test('the namespace of an inlined import() has what it re-exports from externals', () => {
  const project = createProject({
    'main.js': `import './paths.js'; const sep = String('own'); import('./paths.js').then(all => console.log(Object.values(all).map(value => typeof value).join(), all.sep === sep));`,
    'paths.js': `export { sep } from 'node:path'; export * as os from 'node:os'; console.log('ran');`,
  });
  for (const flags of [[], ['--inlineDynamicImports']]) assert.equal(buildAndRun(project, 'main.js', flags), 'ran\nobject,string false\n');
});

test('a namespace in a cycle can hold a variable that is set later', () => {
  const project = createProject({
    'main.js': `import { late, seen } from './late.js'; console.log(Object.values(seen).join(), late);`,
    'late.js': `export { seen } from './middle.js'; export const late = String('late');`,
    'middle.js': `import * as barrel from './barrel.js'; export const seen = Object(barrel);`,
    'barrel.js': `export { late } from './late.js';`,
  });
  assert.equal(buildAndRun(project, 'main.js'), 'late late\n');
});

test('a namespace has the exports of an external behind two `export *`', () => {
  const project = createProject({
    'main.js': `import * as all from './outer.js'; console.log(['own', 'join'].map(name => typeof all[name]).join());`,
    'outer.js': `export * from './inner.js';`,
    'inner.js': `export * from 'node:path'; export const own = 1;`,
  });
  assert.equal(buildAndRun(project, 'main.js'), 'number,function\n');
});

test('every kind of line break ends a #! line', () => {
  for (const lineBreak of ['\n', '\r\n', '\r', '\u2028']) {
    const project = createProject({ 'main.js': ['#!/usr/bin/env node', 'const unused = 1;', '// note', 'console.log(2);', ''].join(lineBreak) });
    assert.equal(buildAndRun(project, 'main.js'), '2\n', JSON.stringify(lineBreak));
  }
});
