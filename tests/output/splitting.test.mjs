import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, buildAndRun, furl, node } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';

const range = count => Array.from({ length: count }, (_, index) => index);

/** Pages that clash in every name, and share code in overlapping groups. */
function site(pages) {
  return Object.fromEntries([
    ['main.js', `const pages = await Promise.all([${range(pages).map(page => `import('./pages/${page}/index.js')`)}]);
      console.log(pages.reduce((sum, page) => sum + page.value, 0));`],
    ...range(pages).map(page => [`pages/${page}/index.js`, `import { value as shared } from '../../shared/${page % 7}.js'; export const value = shared + ${page};`]),
    ...range(7).map(index => [`shared/${index}.js`, `export const value = Number('${index}');`]),
  ]);
}

test('hundreds of dynamic chunks with one name load and run', () => {
  const project = createProject(site(300));
  assert.equal(buildAndRun(project, 'main.js'), `${range(300).reduce((sum, page) => sum + page + (page % 7), 0)}\n`);
  assert.equal(Object.keys(readFiles(project, 'out')).length, 1 + 300 + 7);
});

test('output is the same in every run, folder and number of threads', () => {
  const [first, ...others] = ['1', '2', '8', '8'].map(threads => {
    const project = createProject(site(40));
    build(project, ['main.js', '--dir', 'out', '--sourcemap', '--sourcemapDebugIds'], { env: { DOTNET_PROCESSOR_COUNT: threads } });
    return readFiles(project, 'out');
  });
  assert.equal(Object.keys(first).length, 2 * (1 + 40 + 7));
  for (const other of others) assert.deepEqual(other, first);
});

test('a change renames the chunks that lead to it, and no others', () => {
  const namesAfter = change => {
    const project = createProject({ ...site(8), ...change });
    build(project, ['main.js', '--dir', 'out', '--entryFileNames', '[name]-[hash].js']);
    return Object.keys(readFiles(project, 'out'));
  };
  const before = namesAfter({});
  const renamed = namesAfter({ 'shared/0.js': `export const value = Number('9');` }).filter(name => !before.includes(name));
  assert.deepEqual(renamed.map(name => name.split('-')[0]), ['0', 'index', 'index', 'main']);
});

test('thousands of variables with one name stay apart', () => {
  const count = 5000;
  const project = createProject(Object.fromEntries([
    ['main.js', `${range(count).map(index => `import './${index}.js';`).join('')} console.log(globalThis.readers.filter((read, index) => read() === index).length);`],
    ...range(count).map(index => [`${index}.js`, `const value = Number('${index}'); (globalThis.readers ??= []).push(() => value);`]),
  ]));
  assert.equal(buildAndRun(project, 'main.js'), `${count}\n`);
});

test('entries share code and keep exactly their own exports', () => {
  const project = createProject({
    'a.js': `export { next } from './counter.js'; export const a = 1;`,
    'b.js': `import { next, secret } from './counter.js'; export const b = () => next() + secret();`,
    'counter.js': `let count = 0; export const next = () => ++count; export const secret = () => count * 10;`,
  });
  build(project, ['a.js', 'b.js', '--dir', 'out', '--format', 'cjs']);
  writeFiles(project, { 'run.cjs': `const a = require('./out/a.js'), b = require('./out/b.js'); console.log(a.next(), b.b(), Object.keys(a).sort().join());` });
  assert.equal(node(project, ['run.cjs']), '1 22 a,next\n');
});

test('what cannot be split or named is refused with a way out', () => {
  const project = createProject({ 'main.js': `import('./lazy.js'); export const a = 1;`, 'lazy.js': `console.log(1);`, 'waits.js': `await go();` });
  for (const [flags, expected] of [
    [['main.js', '--format', 'iife', '--dir', 'out'], /INVALID_OPTION[^]*inlineDynamicImports/],
    [['main.js', '--file', 'out/a.js'], /INVALID_OPTION[^]*output\.dir/],
    [['main.js', '--format', 'umd', '--inlineDynamicImports'], /MISSING_NAME_OPTION_FOR_IIFE_EXPORT[^]*output\.name/],
    [['main.js', '--dir', 'out', '--exports', 'default'], /INVALID_EXPORT_OPTION[^]*"a"/],
    [['main.js', '--dir', 'out', '--chunkFileNames', '[nam].js'], /VALIDATION_ERROR[^]*\[name\]/],
    [['main.js', '--dir', 'out', '--chunkFileNames', '[hash:30].js'], /VALIDATION_ERROR[^]*6 to 21/],
    [['main.js', '--dir', 'out', '--chunkFileNames', 'a/../../b.js'], /FILE_NAME_OUTSIDE_OUTPUT_DIRECTORY/],
    [['waits.js', '--format', 'cjs'], /INVALID_TLA_FORMAT[^]*es or system/],
  ]) {
    const { status, stderr } = furl(project, flags);
    assert.equal(status, 1, flags.join(' '));
    assert.match(stderr, expected);
  }
});
