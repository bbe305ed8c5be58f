import assert from 'node:assert/strict';
import { test } from 'node:test';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { parse } from 'acorn';
import { build, buildAndRun, furl, node } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';

const bundleOf = project => readFiles(project, 'out')['bundle.mjs'];

test('each part can be switched off', () => {
  const project = createProject({ 'main.js': 'function twice(amount) {\n  if (amount) {\n    console.log(amount * 2);\n  }\n}\ntwice(Date.now() && 2);\ntwice(0);' });
  const minified = flag => {
    assert.equal(buildAndRun(project, 'main.js', [flag]), '4\n');
    return bundleOf(project);
  };
  assert.match(minified('--minify'), /^function \w\((\w)\)\{\1&&console\.log\(\1\*2\)\}.*\n$/);
  assert.match(minified('--no-minify.mangle'), /^function twice\(amount\)\{amount&&/);
  assert.match(minified('--no-minify.compress'), /^function \w\(\w\)\{if\(\w\)\{/);
  assert.match(minified('--no-minify.whitespace'), /^function \w\(\w\) \{\n {2}\w && console/);
});

test('licence comments and the hashbang stay, and other comments go', () => {
  const project = createProject({
    'main.js': '#!/usr/bin/env node\n/*! first */\nimport "./other.js";\n// plain\nconsole.log(/* @license second */ "/*! text */");',
    'other.js': '/*! first */\n//! third\nconsole.log(1);',
  });
  assert.equal(buildAndRun(project, 'main.js', ['--minify', '--footer', '/*! last */']), '1\n/*! text */\n');
  assert.equal(bundleOf(project), '#!/usr/bin/env node\n/*! first */\n//! third\n/* @license second */\nconsole.log(1),console.log("/*! text */");\n/*! last */\n');
  buildAndRun(project, 'main.js', ['--no-minify.licenseComments']);
  assert.doesNotMatch(bundleOf(project), /first|second|third/);
});

test('a library keeps its annotations, so that an app can drop what it does not use', () => {
  const project = createProject({
    'lib.js': `const make = name => (console.log(name), { name });\nexport const a = /*#__PURE__*/ make('a'), b = /*#__PURE__*/ make('b');`,
    'main.js': `import { a } from './min/lib.js';\nconsole.log(a.name, /*#__PURE__*/ String(1));`,
  });
  build(project, ['lib.js', '--minify', '--dir', 'min']);
  assert.equal(buildAndRun(project, 'main.js', ['--minify']), 'a\na 1\n');
  assert.doesNotMatch(bundleOf(project), /PURE/);
});

test('the output has no syntax that its input lacks', () => {
  const project = createProject({
    'main.js': `function pick(a, b) { var text = 'a\\n\\n\\n\\nb'; try { b(); } catch (unused) {} return { e: a == null ? b : a, t: b == null ? void 0 : b.c, text: text }; }
      console.log(pick(null, 1).e, pick(2).e);`,
  });
  assert.equal(buildAndRun(project, 'main.js', ['--minify', '--format', 'iife']), '1 2\n');
  parse(bundleOf(project), { ecmaVersion: 5 });
});

test('with and sloppy declarations keep their meaning', () => {
  const intro = `function sloppy(value) { var other = 1; with ({ value: 2 }) { console.log(value, other); } arguments[0] = 3; { function inner() { return value; } } return inner(); }`;
  const project = createProject({ 'main.js': 'console.log(sloppy(1));' });
  build(project, ['main.js', '--minify', '--format', 'cjs', '--no-strict', '--intro', intro, '--file', 'out.cjs']);
  assert.equal(node(project, ['out.cjs']), '2 1\n3\n');
});

test('a sloppy function does not move into strict code', () => {
  const project = createProject({
    'main.js': `function assign() { return Object.freeze({}).a = 1; } const other = () => Object.freeze({}).b = 2;
      class Strict { run() { return assign(); } }
      console.log(new Strict().run(), [0].map(function () { 'use strict'; return other(); })[0]);`,
  });
  build(project, ['main.js', '--minify', '--no-treeshake', '--format', 'cjs', '--no-strict', '--file', 'out.cjs']);
  assert.equal(node(project, ['out.cjs']), '1 2\n');
});

test('Node still finds the named exports of CommonJS output', () => {
  const project = createProject({
    'main.js': `export const own = 1; export { live } from './dep.cjs'; export * from './star.cjs';`,
    'dep.cjs': 'exports.live = 2;',
    'star.cjs': 'exports.starred = 3;',
    'use.mjs': `import { own, live, starred } from './out.cjs'; console.log(own, live, starred);`,
  });
  build(project, ['main.js', '--minify', '--format', 'cjs', '--external', './dep.cjs,./star.cjs', '--file', 'out.cjs']);
  assert.equal(node(project, ['use.mjs']), '1 2 3\n');
});

test('source maps lead to the original places and names, also through lowering', () => {
  const source = `const prefix = '😀é';\nexport async function greet(person) {\n  await person?.ready;\n  console.warn(prefix, prefix, person.title ?? 'none');\n}`;
  const project = createProject({ 'main.js': source });
  for (const flags of [['--minify'], ['--target', 'es2015'], ['--minify', '--target', 'es2015']]) {
    build(project, ['main.js', '--sourcemap', '--dir', 'out', ...flags]);
    const files = readFiles(project, 'out');
    const originOf = (text, offset = 0) => {
      const lines = files['main.js'].slice(0, files['main.js'].indexOf(text) + offset).split('\n');
      const { line, column, name } = originalPositionFor(new TraceMap(files['main.js.map']), { line: lines.length, column: lines.at(-1).length });
      return [source.split('\n')[line - 1].slice(column, column + 5), line, name];
    };
    assert.deepEqual(originOf('warn'), ['warn(', 4, null]);
    assert.deepEqual(originOf('title'), ['title', 4, null]);
    if (flags[0] === '--minify') assert.deepEqual(originOf('.title', -1), ['perso', 4, 'person']);
  }
});

test('keepNames keeps the names that renaming and minifying would change', () => {
  const declarations = `export function run() {} export const arrow = () => {}; export class Shape {} export let later; later ??= function () {};
    export const { fallback = () => {} } = {}; export const unnamed = (0, () => {});`;
  const project = createProject({
    'a.mjs': `${declarations} export default function () {}`,
    'b.mjs': `console.log(run.name); ${declarations} export default () => {};`,
    'c.mjs': `${declarations} export default class {}`,
    'main.mjs': `import * as a from './a.mjs'; import * as b from './b.mjs'; import * as c from './c.mjs'; import { run as outer } from './c.mjs';
      function nested(Object) { const first = run.name; function run() { return outer; } return [first, run().name, (function run() { return outer; }).name]; }
      console.log([a, b, c].map(all => Object.values(all).map(value => value.name)).join(' '), nested().join());
      export { later, arrow } from './a.mjs';`,
  });
  const expected = node(project, ['main.mjs']);
  assert.equal(buildAndRun(project, 'main.mjs', ['--keepNames']), expected);
  assert.equal(buildAndRun(project, 'main.mjs', ['--keepNames', '--minify']), expected);
  build(project, ['main.mjs', '--keepNames', '--format', 'system', '--file', 'system.cjs']);
  const system = 'globalThis.System = { register: (_, declare) => declare((name, value) => value ?? name).execute() }; require("./system.cjs");';
  assert.equal(node(project, ['--eval', system]), expected);
});

test('a chunk that is not JavaScript is an error with a position', () => {
  const project = createProject({ 'main.js': 'console.log(1);' });
  const { status, stderr } = furl(project, ['main.js', '--minify', '--outro', 'let let = ;']);
  assert.equal(status, 1);
  assert.match(stderr, /MINIFY_ERROR[^]*main\.js:\d+:\d+[^]*outro/);
});

test('mangled properties agree between chunks, and with lowered code', () => {
  const project = createProject({
    'main.js': `class Base { _base() { return 1; } }
      class Store extends Base { _count = 1; _kept = 2; e = 3; async _sum() { return super._base() + this._count + this['_count'] + this.e; } }
      const store = new Store(), { _count, ...rest } = store;
      import('./lazy.js').then(async ({ _read }) => console.log(_read(store), _count, await store._sum(), '_count' in store, Object.keys(rest).join(), store[/*@__KEY__*/ '_count']));`,
    'lazy.js': 'export const _read = store => store._count;',
  });
  for (const flags of [[], ['--target', 'es2015']]) {
    assert.equal(buildAndRun(project, 'main.js', ['--minify.properties', '^_', '--minify.reserved', '_kept', ...flags]), '1 1 6 true _kept,e 1\n');
    assert.doesNotMatch(Object.values(readFiles(project, 'out')).join(), /_count|_sum|_base/);
  }
});

test(`a name cache in Microbundle's format keeps names between builds`, () => {
  const minify = { mangle: { properties: { regex: '^_', reserved: ['_public'] } } };
  const project = createProject({
    'mangle.json': { minify, props: { cname: 6, props: { $_old: 'o' } } },
    'main.js': 'console.log(JSON.stringify({ _old: 1, _new: 2, _public: 3 }));',
  });
  const flags = ['--minify.nameCache', 'mangle.json'];
  assert.equal(buildAndRun(project, 'main.js', flags), '{"o":1,"e":2,"_public":3}\n');
  assert.deepEqual(JSON.parse(readFiles(project)['mangle.json']), { minify, props: { cname: 6, props: { $_old: 'o', $_new: 'e' } } });
  writeFiles(project, { 'main.js': 'const a = { _first: 1 }; a._first++; console.log(JSON.stringify([a, { _new: 2, _old: 3 }, { o: 4 }]));' });
  assert.equal(buildAndRun(project, 'main.js', flags), '[{"t":2},{"e":2,"o":3},{"o":4}]\n');
  assert.match(build(project, ['main.js', ...flags]).stderr, /MANGLED_NAME_IN_USE/);
});

test('a bad pattern or cache is an error, and the cache is left alone', () => {
  const project = createProject({ 'main.js': 'console.log({ _a: 1 });', 'bad.json': '{"props": {"props": {"$_a": "a; b"}}}' });
  for (const [flags, message] of [
    [['--minify.properties', '('], /INVALID_OPTION.*"\("/],
    [['--minify.nameCache', 'new.json'], /INVALID_OPTION[^]*minify\.properties/],
    [['--minify.properties', '^_', '--minify.nameCache', 'bad.json'], /INVALID_NAME_CACHE.*bad\.json/],
    [['--minify.properties', '^_', '--minify.nameCache', '.'], /INVALID_NAME_CACHE.*cannot be read/],
  ]) {
    const { status, stderr } = furl(project, ['main.js', ...flags]);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
  assert.deepEqual(Object.keys(readFiles(project)), ['bad.json', 'main.js']);
});
