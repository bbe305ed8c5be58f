import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { startCommand } from '../cli/support.mjs';
import { build, furl, furlCommand } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';
import { evaluate, library, parsesAs } from './support.mjs';

const sum = 'export default async function sum(options) { return { ...options }.a + ((await options?.b) ?? 0); }';

test('a package with only a name gets four formats, each in its syntax, that all run', async () => {
  const { project, names, files, stderr } = library({ 'package.json': { name: '@scope/my-sum' }, 'src/index.js': sum }, ['--raw']);
  assert.deepEqual(names, ['my-sum.esm.mjs', 'my-sum.js', 'my-sum.modern.mjs', 'my-sum.umd.js']);
  assert.deepEqual(names.map(name => [parsesAs(2015, files[name]), parsesAs(2017, files[name])]), [[true, true], [true, true], [false, true], [true, true]]);
  const loaded = `[(await import('./dist/my-sum.esm.mjs')).default, (await import('./dist/my-sum.modern.mjs')).default, require('./dist/my-sum.js'), require('./dist/my-sum.umd.js')]`;
  assert.equal(evaluate(project, `(await Promise.all(${loaded}.map(sum => sum({ a: 1, b: 2 })))).join()`), '3,3,3,3');
  assert.equal(await runInNewContext(`${files['my-sum.umd.js']}\nmySum({ a: 1 })`), 1);

  const [, size, gzipped] = /my-sum\.modern\.mjs +(\d+) B +(\d+) B +\d+ B/.exec(stderr);
  assert.equal(Number(size), files['my-sum.modern.mjs'].length);
  assert.ok(Math.abs(gzipped - gzipSync(files['my-sum.modern.mjs']).length) <= 8);
});

const layouts = [
  [{ main: 'dist/a.js', module: 'dist/a.module.js', unpkg: 'dist/a.min.js', exports: './dist/a.mjs' }, [], 'a.js a.min.js a.mjs a.module.js'],
  [{ type: 'module', source: 'src/index.js', main: './dist/a.cjs', exports: { require: './dist/a.cjs', default: './dist/a.modern.js' } }, [], 'a.cjs a.esm.js a.modern.js a.umd.js'],
  [{ main: 'dist/a.umd.js' }, ['-f', 'umd,cjs'], 'a.js a.umd.js'],
  [{ main: 'src/index.js', publishConfig: { main: 'dist/published.js' } }, ['-f', 'cjs'], 'published.js'],
  [{ main: 'dist/cjs/index.js', module: 'dist/es/index.js' }, ['-f', 'cjs,es'], 'cjs/index.js es/index.js'],
  [{ main: 'dist/a.js', module: 'dist/a.m.js' }, ['src/*.js', '-f', 'cjs,esm'], 'a.js a.m.js lite.js lite.m.js'],
  [{ main: 'dist/a.js', 'jsnext:main': 'src/index.js', babel: { env: { test: { presets: ['absent'] } } } }, ['-f', 'esm'], 'a.esm.mjs'],
  [{}, ['-i', 'src/lite.js', '-o', 'dist/bundle.js', '--no-pkg-main', '-f', 'umd'], 'bundle.js'],
  [{}, ['build', '-f', 'iife', '--sourcemap', 'false'], 'p.js'],
];

for (const [fields, flags, expected] of layouts) {
  test(`${JSON.stringify(fields)} ${flags.join(' ')} gives ${expected}`, () => {
    const { names, stderr } = library({ 'package.json': { name: 'p', ...fields }, 'src/index.js': sum, 'src/lite.js': 'export const lite = 1;' }, flags);
    assert.equal(names.join(' '), expected);
    assert.doesNotMatch(stderr, /warning/);
  });
}

const withPackages = {
  'package.json': { name: 'p', dependencies: { 'a-dep': '1' }, peerDependencies: { peer: '1' }, devDependencies: { dev: '1' } },
  'src/index.js': `import a from 'a-dep/sub'; import b from 'peer'; import c from 'dev'; export const all = [a, b, c, process.env.NODE_ENV].join();`,
  'node_modules/a-dep/sub.js': `module.exports = 'dep';`,
  'node_modules/peer/index.js': `module.exports = 'peer';`,
  'node_modules/dev/index.js': `module.exports = 'dev';`,
};

for (const [flags, summary] of [
  [['--globals', 'peer=Peer'], /External: a-dep, peer\nInlined: dev\n.*global: p\n.*needs the globals: aDepSub \(a-dep\/sub\), Peer \(peer\)\n/],
  [['--external', 'none'], /\nInlined: a-dep, dev, peer\n.*global: p\nBuilt/],
  [['--external', 'd.v'], /External: dev, peer\nInlined: a-dep\n/],
]) {
  test(`with ${flags.join(' ')}, the summary says where each dependency went`, () => {
    const { project, stderr } = library(withPackages, flags);
    assert.match(stderr, summary);
    assert.equal(evaluate(project, `require('./dist/p.js').all`, { env: { NODE_ENV: 'mine' } }), 'dep,peer,dev,mine');
  });
}

test('--define, --alias and the JSX flags', () => {
  const { project } = library(
    {
      'package.json': { name: 'p' },
      'src/index.js': `import { level } from './level'; const DEBUG = true; const make = (tag, _, text) => tag + text, Part = 'part:';
        export default [KEY, COUNT + 1, DEBUG, first([7]), level, <>x</>];`,
      'src/level.js': `export const level = 'plain';`,
      'src/level-debug.js': `export const level = 'debug';`,
    },
    ['--define', `KEY=a"b,COUNT=2,DEBUG=false,@first=Math.max`, '--alias', './level=./level-debug', '--jsx', 'make', '--jsxFragment', 'Part', '-f', 'cjs'],
  );
  assert.equal(evaluate(project, `require('./dist/p.js').join()`), 'a"b,3,false,7,debug,part:x');
});

test('styles go to one file for each entry, or into strings', () => {
  const sources = {
    'package.json': { name: 'p' },
    'src/index.js': `import plain from './plain.css'; import scoped from './scoped.module.css'; export default [plain, scoped.box];`,
    'src/plain.css': 'a { color: red }',
    'src/scoped.module.css': '.box { top: 0 }',
  };
  const external = library({ ...sources, 'src/index.js': `import './plain.css'; export { default } from './scoped.module.css';` }, ['-f', 'modern,umd']);
  assert.deepEqual(external.names, ['p.css', 'p.modern.mjs', 'p.umd.js']);
  const name = evaluate(external.project, `require('./dist/p.umd.js').box`);
  assert.equal(external.files['p.css'], `a{color:red}.${name}{top:0}\n/*# sourceMappingURL=p.css.map */\n`);

  const inline = library(sources, ['-f', 'cjs', '--css', 'inline', '--css-modules', 'false']);
  assert.deepEqual(inline.names, ['p.js']);
  assert.equal(evaluate(inline.project, `require('./dist/p.js')[0]`), 'a{color:red}');
});

test('mangle.json renames properties, and keeps their names from build to build', () => {
  const { project } = library({ 'package.json': { name: 'p' }, 'mangle.json': { mangle: { regex: '^_' } }, 'src/index.js': 'export default { _old: 1, kept: 2 };' });
  const [short] = JSON.parse(evaluate(project, `JSON.stringify(Object.keys(require('./dist/p.js')))`));
  assert.ok(short.length <= 2);
  writeFiles(project, { 'src/index.js': 'export default { _new: 0, _old: 1, n: { _new: 0 } };' });
  build(project, ['lib']);
  assert.equal(evaluate(project, `require('./dist/p.js').${short}`), '1');
});

test('--workers bundles a worker that is named by a plain path', () => {
  const sources = { 'package.json': { name: 'p' }, 'src/index.js': `new Worker('./work.js', { type: 'module' });`, 'src/work.js': `postMessage('done');` };
  const { project } = library(sources, ['-f', 'modern', '--workers']);
  const url = evaluate(project, `await new Promise(done => { globalThis.Worker = function (url) { done(url.href); }; import('./dist/p.modern.mjs'); })`);
  assert.match(fs.readFileSync(new URL(url), 'utf8'), /^postMessage\("done"\)/);
});

test('Flow annotations are erased', () => {
  const { project } = library({ 'package.json': { name: 'p' }, 'src/index.js': `// @flow\ntype N = number;\nexport default (a: N): Array<N> => [a];` }, ['-f', 'cjs']);
  assert.equal(evaluate(project, `require('./dist/p.js')(1)`), '[ 1 ]');
});

test('--visualize lists the modules as text', { skip: process.platform === 'win32' }, () => {
  const { project } = library({ 'package.json': { name: 'p' }, 'src/index.js': `import './<script>.js';`, 'src/<script>.js': 'run();' }, ['--visualize']);
  assert.match(fs.readFileSync(path.join(project, 'stats.html'), 'utf8'), /"id":"src\/\\u003Cscript\\u003E\.js","size":6,/);
});

test("the project's Babel runs for its config, and for a browserslist that needs ES5", () => {
  const plugin = `module.exports = { plugins: [{ visitor: { StringLiteral(path) { if (path.node.value === 'before') path.node.value = 'after'; } } }] };`;
  const sources = {
    'package.json': { name: 'p', browserslist: ['last 1 chrome version', 'IE 11'] },
    'babel.config.js': plugin,
    'src/index.js': `import old from './old.cjs'; export class Box { text = 'before'; all = (...rest) => \`\${this.text}\${old}\${[...new Set(rest)]}\`; }`,
    'src/old.cjs': `const mark = '!'; if (Date.now()) module.exports = mark;`,
  };
  const { project, files } = library(sources, [], { packages: true });
  assert.deepEqual([parsesAs(5, files['p.js'], 'script'), parsesAs(5, files['p.umd.js'], 'script'), /class/.test(files['p.modern.mjs'])], [true, true, true]);
  assert.equal(evaluate(project, `new (require('./dist/p.js').Box)().all(1, 1, 2)`), 'after!1,2');
  assert.match(furl(createProject(sources), ['lib']).stderr, /babel\.config\.js needs packages[^]*npm install --save-dev @babel\/core/);
});

for (const [browserslist, needsBabel] of [['defaults', false], ['last 2 versions, not dead', false], ['last 2 versions', true], ['safari >= 9', true], ['>0.5%', false]]) {
  test(`the browserslist "${browserslist}" ${needsBabel ? 'needs' : 'does not need'} ES5`, () => {
    const { stderr } = furl(createProject({ 'package.json': { name: 'p', browserslist }, 'src/index.js': sum }), ['lib']);
    assert.match(stderr, needsBabel ? /@babel\/preset-env/ : /Built p/);
  });
}

for (const [args, files, expected] of [
  [[], {}, /no entry module[^]*"source"/],
  [['src/absent.js'], {}, /no file matches the entry "src\/absent\.js"/],
  [['--formt', 'cjs'], {}, /did you mean --format\?/],
  [['-f', 'amd'], {}, /--format cannot be "amd"/],
  [['-f', ''], {}, /--format cannot be ""/],
  [[], { 'package.json': '' }, /package\.json is empty/],
  [['--cwd', 'absent'], {}, /not a folder/],
  [['--external', '('], { 'index.js': sum }, /not a valid regular expression/],
  [[], { 'package.json': '{ "name": }' }, /package\.json:1:11/],
  [[], { 'package.json': { main: 'index.js' }, 'index.js': sum }, /OUTPUT_OVERWRITES_INPUT/],
]) {
  test(`furl lib ${args.join(' ')} in ${JSON.stringify(Object.keys(files))} says what is wrong`, () => {
    const { status, stderr } = furl(createProject(files), ['lib', ...args]);
    assert.equal(status, 1);
    assert.match(stderr, expected);
  });
}

test('furl lib watch follows sources and package.json, and runs its hooks', async t => {
  const project = createProject({ 'package.json': { name: 'p' }, 'src/index.js': 'export default 1;' });
  const hooks = ['--onFirstSuccess', 'echo first!', '--onSuccess', 'echo again!', '--onFailure', 'echo failed!'];
  const { until } = startCommand(t, project, furlCommand, ['lib', 'watch', '-f', 'cjs', ...hooks]);
  await until(/first!/);
  writeFiles(project, { 'src/index.js': 'export default (;' });
  await until(/failed!/);
  writeFiles(project, { 'src/index.js': 'export default 2;' });
  do await until(/again!/);
  while (evaluate(project, `require('./dist/p.js')`) !== '2');
  writeFiles(project, { 'package.json': { name: 'p', main: 'dist/renamed.js' } });
  await until(/dist\/renamed\.js/);
  assert.ok('renamed.js' in readFiles(project, 'dist'));
});
