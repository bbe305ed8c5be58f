import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parse } from 'acorn';
import { build, buildAndRun, furl, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

test('a target lowers only what it lacks', () => {
  const project = createProject({ 'main.js': 'export const f = async a => [a ** 2, a?.b, a ||= 1, class { static { a(); } }];' });
  for (const [target, kept] of [['es2015', ''], ['ES6', ''], ['es2016', '**'], ['node12', 'async a,**'], ['es2020', 'async a,**,?.'], ['safari15', 'async a,**,?.,||='],
    ['node18,ios13.4', 'async a,**,?.'], ['node18', 'async a,**,?.,||=,static {'], ['esnext', 'async a,**,?.,||=,static {']]) {
    const code = build(project, ['main.js', '--target', target]).stdout.replaceAll('/**', '');
    assert.equal(['async a', '**', '?.', '||=', 'static {'].filter(syntax => code.includes(syntax)).join(), kept, target);
  }
});

test('helpers appear once, and only those that are used', () => {
  const project = createProject({
    'main.js': `import { a } from './a.js';\nconst __async = 1;\n(async () => console.log(await a(), __async))();`,
    'a.js': 'export const a = async () => 2;\nexport class Unused { static all = []; #secret = 1; }\nexport async function* unused() { yield { ...a }; }',
  });
  assert.equal(buildAndRun(project, 'main.js', ['--target', 'es2015', '--no-builtins']), '2 1\n');
  assert.deepEqual(readFiles(project, 'out')['bundle.mjs'].match(/(?<=^function )__[a-z]+/gim), ['__wait', '__async']);
});

test('CommonJS, TypeScript, JSON and every wrapper respect the target', () => {
  const project = createProject({
    'main.ts': `import dep from './dep.cjs'; import early from './early.cjs'; import data from './data.json';
      export class Box { constructor(public size: number = data?.size) {} kind = 'box'; }
      import('./lazy.js').then(async lazy => console.log(await dep.get(), early.a, new Box().size, lazy.default, typeof import.meta.url));`,
    'dep.cjs': 'const { a, ...rest } = { a: 1, b: 2 };\nexports.get = async () => this.b ?? rest.b;',
    'early.cjs': 'module.exports = { ...{ a: 3 } };\nif (module.exports) return;\nmodule.exports = null;',
    'data.json': '{ "size": 4, "text": "\u2028" }',
    'lazy.js': 'export default 2 ** 3;',
  });
  for (const format of ['cjs', 'iife', 'umd', 'amd', 'system']) {
    build(project, ['main.ts', '--target', 'es2015', '--format', format, '--name', 'Lib', '--inlineDynamicImports', '--file', `${format}.cjs`]);
    parse(readFiles(project)[`${format}.cjs`], { ecmaVersion: 2015 });
  }
  assert.equal(node(project, ['cjs.cjs']), '2 3 4 8 string\n');
});

test('using at the top level disposes when the module has run, and keeps its exports', () => {
  const project = createProject({
    'main.js': `import Default, { value, read, Shape } from './module.js';\nconsole.log(value, read(), Shape.name, Default);`,
    'module.js': `using resource = { [Symbol.dispose ?? Symbol.for('Symbol.dispose')]: () => console.log('disposed') };
      import './other.js'; export const { value } = { value: 1 }; const hidden = 2; export function read() { return hidden; }
      export class Shape {} export default 3; console.log('ran');`,
    'other.js': `console.log('other');`,
  });
  assert.equal(buildAndRun(project, 'main.js', ['--target', 'node18']), 'other\nran\ndisposed\n1 2 Shape 3\n');
});

test('decorated classes can be exported in every way', () => {
  const project = createProject({
    'main.js': `import C, { A, B } from './classes.js'; import D from './anonymous.js';\nconsole.log(A.mark, B.mark, C.mark, D.mark);`,
    'mark.js': 'export const mark = (value, { name }) => { value.mark = name; };',
    'classes.js': `import { mark } from './mark.js';\n@mark export class A {}\nexport @mark class B {}\nexport default @mark class C {}`,
    'anonymous.js': `import { mark } from './mark.js';\n@mark export default class {}`,
  });
  assert.equal(buildAndRun(project, 'main.js', ['--target', 'es2022']), 'A B C default\n');
});

test('what cannot be lowered is reported at its place', () => {
  const project = createProject({ 'wait.ts': 'type A = 1;\nconst a: A = await 1;\nconsole.log(a);', 'big.js': 'async () => {};\nconsole.log(1n);' });
  const { status, stderr } = furl(project, ['wait.ts', '--target', 'es2020']);
  assert.equal(status, 1);
  assert.match(stderr, /UNSUPPORTED_SYNTAX[^]*wait\.ts:2:14[^]*es2022/);
  assert.match(build(project, ['big.js', '--target', 'es2015']).stderr, /UNSUPPORTED_AT_RUNTIME.*BigInt[^]*big\.js:2:13/);
});

test('the constructor of async functions can still be reached, and a test for it is warned of', () => {
  const project = createProject({
    'main.js': `const Async = Object.getPrototypeOf(async function () {}).constructor;
      const Other = (async () => { await 1 }).constructor, Generator = (async function* () {}).constructor;
      new Async('return await 1')().then(value => console.log(value, Async === Other, Generator.name));`,
    'test.js': `export const isAsync = value => value.constructor.name === 'AsyncFunction';`,
  });
  assert.equal(buildAndRun(project, 'main.js', ['--target', 'es2015']), '1 true AsyncGeneratorFunction\n');
  parse(readFiles(project, 'out')['bundle.mjs'], { ecmaVersion: 2015, sourceType: 'module' });
  assert.match(build(project, ['test.js', '--target', 'es2015']).stderr, /UNSUPPORTED_AT_RUNTIME[^]*test\.js:1:60/);
  assert.doesNotMatch(build(project, ['test.js', '--target', 'es2017']).stderr, /warning/);
});

test('a target that is unknown or too old is an error with a way out', () => {
  const project = createProject({ 'main.js': 'console.log(1);' });
  for (const [target, hint] of [['es5', /@rollup\/plugin-babel/], ['ie11', /@rollup\/plugin-babel/], ['node4', /@rollup\/plugin-babel/], ['es2099', /node18/], ['node', /node18/], ['mosaic1', /node18/]]) {
    const { status, stderr } = furl(project, ['main.js', '--target', target]);
    assert.equal(status, 1, target);
    assert.match(stderr, hint);
  }
});
