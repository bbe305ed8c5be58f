import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { build, furl } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';
import { evaluate, library } from './support.mjs';

const preset = ['--preset', 'tsdx'];
const sources = {
  'package.json': { name: '@scope/Checks', main: 'dist/index.js', module: 'dist/checks.esm.js' },
  'src/index.js': `
    function invariant(isTrue, message = 'failed') { if (!isTrue) throw new Error(message); }
    function warning(isTrue, message) { if (!isTrue) console.log(message); }
    export const mode = () => (__DEV__ ? 'dev' : 'prod')
    export function check(value) {
      const half = value / 2
      warning(value > 10, 'a small value')
      invariant(half > 1, \`the value \${value} is too small\`)
    }
    export const unused = register('on load');
    function register(name) { globalThis.registered = name; }`,
};
const outcome = `(() => { const { mode, check } = require('.'); try { check(1); } catch (error) { return mode() + ': ' + error.message; } })()`;

test('development and production files stand behind a switch, and production has no messages', () => {
  const { project, names, files, stderr } = library(sources, [...preset, '-f', 'cjs,esm,umd,system']);
  const pair = format => [`checks.${format}.development.js`, `checks.${format}.production.min.js`];
  assert.deepEqual(names, [...pair('cjs'), 'checks.esm.js', ...pair('system'), ...pair('umd'), 'index.js']);
  assert.doesNotMatch(stderr, /warning\[/);
  assert.equal(evaluate(project, outcome), 'a small value\ndev: the value 1 is too small');
  assert.equal(evaluate(project, outcome, { env: { NODE_ENV: 'production' } }), 'prod: failed');
  assert.doesNotMatch(files['checks.cjs.production.min.js'], /small/);

  writeFiles(project, { 'app.js': `import { mode } from './dist/checks.esm.js'; console.log(mode());` });
  assert.equal(build(project, ['app.js', '--platform', 'browser', '--minify']).stdout.trim(), 'console.log("prod");');
});

test('--extractErrors gives each message a code that never changes', () => {
  const flags = [...preset, '--extractErrors', 'https://example.com/errors/'];
  const { project } = library(sources, flags);
  const inProduction = () => evaluate(project, outcome, { env: { NODE_ENV: 'production' } });
  assert.equal(inProduction(), 'prod: Error 0: see https://example.com/errors/0');
  writeFiles(project, { 'src/index.js': `${sources['src/index.js']}\nexport const other = value => invariant(value, 'a new message');` });
  build(project, ['lib', ...flags]);
  assert.equal(inProduction(), 'prod: Error 0: see https://example.com/errors/0');
  assert.deepEqual(JSON.parse(readFiles(project, 'errors')['codes.json']), { 0: 'the value %s is too small', 1: 'a new message' });
});

test('lodash becomes lodash-es in the ES module only', () => {
  const manifest = { name: 'p', dependencies: { lodash: '4' } };
  const { project, files, stderr } = library({ 'package.json': manifest, 'src/index.js': `export { default as kebab } from 'lodash/kebabCase';` }, preset, { packages: true });
  assert.match(files['p.esm.js'], /from 'lodash-es\/kebabCase'/);
  assert.equal(evaluate(project, `require('./dist').kebab('aB')`), 'a-b');
  assert.match(stderr, /npm install lodash-es/);
});

test('cleaning removes old output, but never sources or what a link points to', { skip: process.platform === 'win32' }, () => {
  const project = createProject({ ...sources, 'dist/old/file.js': '', 'notes/keep.txt': '' });
  fs.symlinkSync('../notes', path.join(project, 'dist/link'));
  build(project, ['lib', ...preset, '--noClean']);
  assert.ok(fs.existsSync(path.join(project, 'dist/old/file.js')));
  build(project, ['lib', ...preset]);
  assert.deepEqual(fs.readdirSync(path.join(project, 'dist')).filter(name => !name.startsWith('checks')), ['index.js']);
  assert.deepEqual(readFiles(project, 'notes'), { 'keep.txt': '' });

  writeFiles(project, { 'dist/source.js': 'export const a = 1;', 'dist/unrelated.js': '' });
  build(project, ['lib', ...preset, '--entry', 'dist/source.js']);
  assert.ok(fs.existsSync(path.join(project, 'dist/source.js')) && fs.existsSync(path.join(project, 'dist/unrelated.js')));
});

test('tsdx.config.js can add plugins and change the output', () => {
  const config = `module.exports = { rollup(config, options) {
    config.plugins.push({ name: 'word', transform: code => ({ code: code.replace('too small', 'too ' + options.format), map: null }) });
    config.output.banner = '/*! ' + options.env + ' */';
    return config;
  } };`;
  const { project, files } = library({ ...sources, 'tsdx.config.js': config }, preset);
  assert.equal(evaluate(project, outcome), 'a small value\ndev: the value 1 is too cjs');
  assert.equal(evaluate(project, outcome, { env: { NODE_ENV: 'production' } }), 'prod: failed');
  assert.match(files['checks.cjs.production.min.js'], /^\/\*! production \*\//);

  writeFiles(project, { 'tsdx.config.js': `module.exports = { rollup() { throw new Error('not today'); } };` });
  assert.match(furl(project, ['lib', ...preset]).stderr, /error\[TOOL_FAILED\]: tsdx\.config\.js failed: .*not today/);
});
