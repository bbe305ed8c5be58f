import assert from 'node:assert/strict';
import { test } from 'node:test';
import ts from 'typescript';
import { seededRandom } from '../support/random.mjs';
import { Programs, once } from './cases.mjs';

/** Compiles each `.ts` file to CommonJS, as a package's build would. */
function compiled(files, options = {}) {
  const compilerOptions = { module: 'commonjs', target: 'es2020', esModuleInterop: true, ...options };
  return Object.fromEntries(Object.entries(files).map(([name, code]) =>
    name.endsWith('.ts')
      ? [name.replace(/ts$/, 'js'), ts.transpileModule(code, { compilerOptions }).outputText]
      : [name, code]));
}

const shapes = 'export const PI = 3; export function area(r) { return PI * r * r } export function useless() {}';
const counter = 'export let count = 0; export function add() { count++ }';

const shaken = {
  'named re-exports': compiled({
    'main.mjs': `import { size } from './index.js'; console.log(size(2));`,
    'index.ts': `export { area as size, useless } from './shapes'; export { other } from './other';`,
    'shapes.ts': shapes,
    'other.ts': `export class other { useless() {} }`,
  }),
  'stars within stars': compiled({
    'main.mjs': `import { area } from './index.js'; console.log(area(2));`,
    'index.ts': `export * from './inner'; export * from './types';`,
    'inner.ts': `export * from './shapes';`,
    'types.ts': `export type Size = number;`,
    'shapes.ts': shapes,
  }),
  'a compiled user sees live values': compiled({
    'main.cjs': `require('./user');`,
    'user.ts': `import { count, add, area } from './index'; add(); console.log(count, area(1));`,
    'index.ts': `export * from './counter'; export { area, useless } from './shapes';`,
    'counter.ts': counter,
    'shapes.ts': shapes,
  }),
  'default exports': compiled({
    'main.cjs': `const { Button } = require('./index'); console.log(Button());`,
    'index.ts': `export { default as Button } from './button'; export { default as Other } from './other';`,
    'button.ts': `import label from './label'; export default function Button() { return label }`,
    'label.ts': `export default 'ok'; export const useless = 1;`,
    'other.ts': `export default function useless() {}`,
  }),
  'own exports and earlier stars win': compiled({
    'main.cjs': `const { a, b } = require('./index'); console.log(a, b);`,
    'index.ts': `export * from './first'; export * from './second'; export const a = 'own';`,
    'first.ts': `export const a = 'useless', b = 'first';`,
    'second.ts': `export const b = 'useless';`,
  }),
  'effects keep their order': compiled({
    'main.mjs': `import { b } from './index.js'; console.log(b);`,
    'index.ts': `export * from './a'; export { b } from './b'; export * from './c'; console.log('index');`,
    'a.ts': `console.log('a'); export const useless = 1;`,
    'b.ts': `console.log('b'); export const b = 2;`,
    'c.ts': `console.log('c'); export {};`,
  }),
  'a module behind it keeps its object, and is patched': compiled({
    'main.cjs': `const index = require('./index'); require('./counter').count = 4; console.log(index.count, index.PI);`,
    'index.ts': `export { count } from './counter'; export * from './shapes';`,
    'counter.ts': 'export let count = 0;',
    'shapes.ts': shapes,
  }),
  'behind a forwarding file': compiled({
    'main.cjs': `console.log(require('./front').area(2));`,
    'front.js': `module.exports = require('./index');`,
    'index.ts': `export * from './shapes';`,
    'shapes.ts': shapes,
  }),
};

const kept = {
  'the keys are listed': compiled({
    'main.cjs': `const all = require('./index'); all.add(); console.log(Object.keys(all), all.count);`,
    'index.ts': `export * from './counter'; export { area } from './shapes';`,
    'counter.ts': counter,
    'shapes.ts': shapes,
  }),
  'a module behind it is patched': compiled({
    'main.cjs': `const index = require('./index'); require('./shapes').PI = 4; console.log(index.PI, index.area(1));`,
    'index.ts': `export * from './shapes';`,
    'shapes.ts': shapes,
  }),
  'a method is called on it': compiled({
    'main.cjs': `console.log(require('./index').self());`,
    'index.ts': `export * from './self'; export const own = 1;`,
    'self.ts': `export function self() { return this.own }`,
  }),
  'a key comes after the star': compiled({
    'main.cjs': `const index = require('./index'); (0, index.add)(); console.log(index.late);`,
    'index.ts': `export * from './late';`,
    'late.js': `exports.add = () => { exports.late = 1 };`,
  }),
  'an older helper copies values': compiled({
    'main.cjs': `const index = require('./index'); (0, index.add)(); console.log(index.count);`,
    'index.js': `var __exportStar = (this && this.__exportStar) || function (m, e) { for (var p in m) e[p] = m[p] };
      Object.defineProperty(exports, '__esModule', { value: true });
      __exportStar(require('./counter'), exports);`,
    'counter.ts': counter,
  }),
  'a default import of a module that is not marked': compiled({
    'main.cjs': `console.log(require('./index').plain);`,
    'index.ts': `export { default as plain } from './plain';`,
    'plain.js': `exports.default = 1;`,
  }),
  'a cycle': compiled({
    'main.cjs': `console.log(require('./index').early, require('./index').area(1));`,
    'index.ts': `export * from './early'; export * from './shapes';`,
    'early.ts': `import { PI } from './index'; export const early = PI;`,
    'shapes.ts': shapes,
  }),
};

const programs = once(() => new Programs({ ...shaken, ...kept }));
const unbundled = once(() => programs().run());
const bundled = once(() => programs().bundle());

for (const name of Object.keys({ ...shaken, ...kept })) {
  test(`a compiled barrel is ${name in shaken ? 'shaken' : 'kept'}: ${name}`, () => {
    assert.doesNotMatch(unbundled()[name].join('\n'), /^$|uncaught/);
    assert.deepEqual(bundled().printed[name], unbundled()[name]);
    if (name in shaken) assert.doesNotMatch(bundled().code[name], /useless|commonJs|enumerable|__exportStar/);
  });
}

function randomProgram(random) {
  const count = 2 + random(4);
  const pick = choices => choices[random(choices.length)];
  const files = {};
  for (let index = 0; index < count; index++) {
    const other = () => `'./m${random(12) === 0 ? random(count) : index + 1 + random(count - index)}'`;
    const statements = ['a', 'b', 'f'].filter(() => random(2)).map(name => pick([
      () => `export let ${name} = ${random(100)}; export function set_${name}() { ${name} = 'set' }`,
      () => `export function ${name}() { return this && this.a }`,
      () => `export { ${pick(['a', 'b', 'f', 'default'])} as ${name} } from ${other()};`,
    ])());
    for (let extra = random(4); extra > 0; extra--) {
      const line = pick([`export * from ${other()};`, `export * from ${other()};`, `console.log(${index});`]);
      statements.splice(random(statements.length + 1), 0, line);
    }
    files[`m${index}.ts`] = `${statements.join('\n')}\n${pick(['export {};', `export default ${index};`])}`;
  }
  files[`m${count}.ts`] = `export let a = 1, b = 2; export function f() { return a++ } export default 3;`;
  const uses = Array.from({ length: 1 + random(3) }, () => `{ const m = require('./m${random(count)}'); ${pick([
    'console.log(m.a + "", typeof m.b);',
    'console.log(m.a + "", typeof m.b);',
    'if (typeof m.set_a === "function") (0, m.set_a)(); console.log(typeof m.a);',
    'if (typeof m.f === "function") console.log(typeof (0, m.f)(), typeof m.a);',
    'if (typeof m.f === "function") console.log(typeof m.f());',
    'console.log(Object.keys(m));',
    'try { m.b = "patched" } catch {} console.log(typeof m.b);',
  ]).replace('m.a + ""', 'typeof m.a === "function" || m.a')} }`);
  return compiled({ 'main.cjs': `'use strict';\n${uses.join('\n')}`, ...files });
}

test('random compiled barrels print the same bundled as unbundled', () => {
  const random = seededRandom(Number(process.env.SEED ?? 1));
  const sources = Object.fromEntries(Array.from({ length: 250 }, (_, index) => [index, randomProgram(random)]));
  const graphs = new Programs(sources);
  const [expected, { printed, code }] = [graphs.run(), graphs.bundle()];
  const running = Object.keys(sources).filter(name => !expected[name].join().includes('uncaught'));
  for (const name of running) {
    assert.deepEqual(printed[name], expected[name], Object.entries(sources[name]).join('\n\n'));
  }
  assert.ok(running.length > 200, `only ${running.length} programs ran`);
  assert.ok(
    running.some(name => sources[name]['m0.js'].includes('__exportStar') && !code[name].includes('__exportStar')));
});
