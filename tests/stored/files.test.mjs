// released/ holds projects for the first release, with the mangle.json and errors/codes.json that it wrote. Every later
// release has to read them whole, so they never change.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, node } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';

const stored = name => readFiles(import.meta.dirname, 'released', name);

test('a released furl.json gives its outputs, with no warning', () => {
  const project = createProject(stored('application'));
  assert.doesNotMatch(build(project, []).stderr, /warning/);
  const output = readFiles(project, 'out');
  assert.deepEqual(Object.keys(output), [
    'app.mjs',
    'app.mjs.map',
    'chunks/parts.mjs',
    'chunks/parts.mjs.map',
    'counter.cjs',
  ]);
  assert.match(output['app.mjs'], /^\/\*! stored \*\//);
  assert.equal(node(project, ['out/app.mjs']), '1.0 b 3\n');
});

test('a released mangle.json keeps its names when a busier property joins them', () => {
  const files = stored('application');
  const project = createProject(files);
  const counter = files['src/parts/counter.ts'].replace('_count = 1;', '_added = 0; _count = 1;');
  writeFiles(project, { 'src/parts/counter.ts': counter.replace('return', 'this._added++, this._added++; return') });
  build(project, []);
  const [before, after] = [files, readFiles(project)].map(all => JSON.parse(all['mangle.json']).props.props);
  assert.deepEqual(after, { ...before, $_added: after.$_added });
  const keys = node(project, ['-p', `Object.keys(new (require('./out/counter.cjs').Counter)()).join()`]);
  assert.equal(keys, `${after.$_added},${before.$_count},${before.$_step}\n`);
});

test('a released errors/codes.json keeps its numbers when a message comes before them', () => {
  const files = stored('library');
  const source = files['src/index.js'].replace('  invariant(value > 0', `  invariant(value, 'no value');\n$&`);
  const project = createProject({ ...files, 'src/index.js': source });
  build(project, ['lib', '--preset', 'tsdx', '--extractErrors', 'https://example.com/']);
  const codes = JSON.parse(readFiles(project, 'errors')['codes.json']);
  assert.deepEqual(codes, { ...JSON.parse(files['errors/codes.json']), 2: 'no value' });
  const failure = `try { require('.').check(11); } catch (error) { console.log(error.message); }`;
  assert.match(node(project, ['-e', failure], { env: { NODE_ENV: 'production' } }), /example\.com\/0\n$/);
});
