import assert from 'node:assert/strict';
import path from 'node:path';
import { describe, test } from 'node:test';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import ts from 'typescript';
import { build, buildAndRun, furl } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';
import { Programs, once } from './cases.mjs';
import { likeTypeScript, sharedFiles } from './typescript-programs.mjs';

const programs = once(() => new Programs(likeTypeScript, { ...sharedFiles, 'package.json': { type: 'module' } }));
const bundled = once(() => programs().bundle());
const compiled = once(() => {
  for (const [name, files] of Object.entries(likeTypeScript)) {
    const compilerOptions = { target: 'es2022', module: 'esnext', ...files['tsconfig.json']?.compilerOptions };
    for (const [fileName, code] of Object.entries(files).filter(([file]) => /\.tsx?$/.test(file))) {
      const { outputText } = ts.transpileModule(code, { fileName, compilerOptions });
      writeFiles(path.join(programs().directory, 'tsc', programs().folders.get(name)), { [fileName.replace(/tsx?$/, 'js')]: outputText });
    }
  }
  return programs().run((_, folder) => `tsc/${folder}/main.js`);
});

describe('as with TypeScript', () => {
  for (const name of Object.keys(likeTypeScript)) {
    test(name, () => {
      assert.doesNotMatch(compiled()[name].join('\n'), /^$|uncaught/);
      assert.deepEqual(bundled().printed[name], compiled()[name]);
    });
  }
});

test('types are re-exported without the word "type"', () => {
  const directory = createProject({
    'main.ts': `import * as all from './index'; console.log(Object.keys(all)); export * from './index'; export { Shape as Outer } from './index';`,
    'index.ts': `export { Shape, area } from './middle'; import Default, { Size, unit } from './shapes'; export { Size, unit, Default };`,
    'middle.ts': `export * from './shapes'; export { Declared } from './ambient.d.ts';`,
    'ambient.d.ts': `export const value: 1; export class Declared {}`,
    'shapes.ts': `export interface Shape {} export type Size = 1; export const unit = 1; export function area() {} export default interface D {}`,
  });
  assert.equal(buildAndRun(directory, 'main.ts'), "[ 'area', 'unit' ]\n");
});

test('a type that is used as a value is a missing export', () => {
  const directory = createProject({ 'main.ts': `import { Shape } from './a';\nconst s: Shape = new Shape();`, 'a.ts': `export interface Shape {}` });
  const { status, stderr } = furl(directory, ['main.ts']);
  assert.equal(status, 1);
  assert.match(stderr, /MISSING_EXPORT[^]*main\.ts:1:10/);
});

test('metadata of an imported interface is Object', () => {
  const directory = createProject({
    'main.ts': `import { Request } from './a'; (Reflect as any).metadata = (_, type) => () => console.log(type.name); class A { @(() => {}) a: Request }`,
    'a.ts': `export interface Request {}`,
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
  });
  assert.equal(buildAndRun(directory, 'main.ts'), 'Object\n');
});

test('import = and export = work with .cts, .mts and plain CommonJS', () => {
  const directory = createProject({
    'main.mts': `import a from './a.cjs'; import b = require('./b.js'); import unused = require('./missing'); console.log(a(), b.value);`,
    'a.cts': `import { value } from './b.js'; import c = require('./c.js'); function a(): string { return value + c } export = a;`,
    'b.ts': `export const value: string = 'b';`,
    'c.js': `module.exports = 'c';`,
  });
  assert.equal(buildAndRun(directory, 'main.mts'), 'bc b\n');
});

test('enums of other files shake down to the members that are used', () => {
  const directory = createProject({
    'main.ts': `import { Level, Flag } from './a'; if (Level.Low === 0) console.log(Flag.On); else console.log('dead');`,
    'a.ts': `export const enum Level { Low, useless } export declare const enum Flag { On = 'on' } export enum Unused { useless }`,
  });
  assert.equal(buildAndRun(directory, 'main.ts'), 'on\n');
  assert.doesNotMatch(readFiles(directory, 'out')['bundle.mjs'], /useless|dead/);
});

test('source maps lead through every transform', () => {
  const files = {
    'main.tsx': `import { mark1 } from './a.cjs';\ninterface Gone {\n  a: 'é😀' }\nenum E { A = mark1('mark2') }\nclass A { private x: Array<'😀'> = mark1('mark3'); constructor(public y: 1) {} }\n` +
      `console.log(<a<1> key={'mark4'} b={FLAG as 1}>{'mark5'}</a>, E, new A(1));`,
    'a.cjs': `const b = require('./b.cjs');\nexports.mark1 = text => console.log(FLAG, b, 'mark6', text);`,
    'b.cjs': `if (!module.id) module.exports = 'mark7';`,
    'tsconfig.json': { compilerOptions: { useDefineForClassFields: false } },
  };
  const directory = createProject({ ...files, ...sharedFiles });
  build(directory, ['main.tsx', '-o', 'out/bundle.js', '--sourcemap', '--define', 'FLAG=123456789']);
  const output = readFiles(directory, 'out');
  const map = new TraceMap(output['bundle.js.map']);
  const marks = output['bundle.js'].split('\n').flatMap((text, line) => [...text.matchAll(/'mark\d'/g)].map(match => [match[0], line + 1, match.index]));
  assert.equal(marks.length, 6);
  for (const [mark, line, column] of marks) {
    const origin = originalPositionFor(map, { line, column });
    assert.equal(files[path.basename(origin.source)].split('\n')[origin.line - 1].slice(origin.column, origin.column + mark.length), mark);
  }
});

test('errors point at the TypeScript', () => {
  for (const [code, message] of [
    ['type A = 1;\nlet a: = 1;', /main\.ts:2:8/],
    ['interface A {\n  a: [1 }', /main\.ts:2:9/],
    ['class A {\n  m(@d a) {} }', /main\.ts:2:5[^]*experimentalDecorators/],
    ['type A = 1;\nlet a: A; let a: A;', /REDECLARATION_ERROR[^]*main\.ts:2:15/],
  ]) {
    const { status, stderr } = furl(createProject({ 'main.ts': code }), ['main.ts']);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
});

describe('JSX', () => {
  test('works in JavaScript and CommonJS with no configuration, and unused elements are dropped', () => {
    const directory = createProject({
      'main.jsx': `'use client';\nimport b from './b.js'; const unused = <useless />; console.log((<a>{b}</a>).props.children.type);`,
      'b.js': `module.exports = <b />;`,
      ...sharedFiles,
    });
    assert.equal(buildAndRun(directory, 'main.jsx'), 'b\n');
    assert.doesNotMatch(readFiles(directory, 'out')['bundle.mjs'], /useless/);
  });

  test('is preserved when the option or tsconfig.json says so', () => {
    const code = `import { Box as Renamed } from './box'; export const a = <Renamed<1> b={1 as 1}>text</Renamed>;`;
    for (const [flags, config] of [[['--jsx', 'preserve'], {}], [[], { jsx: 'preserve' }]]) {
      const directory = createProject({ 'main.tsx': code, 'box.ts': 'export const Box = () => {};', 'tsconfig.json': { compilerOptions: config } });
      assert.match(build(directory, ['main.tsx', ...flags]).stdout, /<Box b=\{1\}>text<\/Box>/);
    }
  });

  test('has positions for the development runtime', () => {
    const directory = createProject({
      'main.tsx': `\n  console.log(<a key="k">{1}{2}</a>);`,
      'tsconfig.json': { compilerOptions: { jsx: 'react-jsxdev' } },
      'node_modules/react/jsx-dev-runtime.js': `exports.jsxDEV = (...all) => JSON.stringify(all);`,
    });
    assert.equal(buildAndRun(directory, 'main.tsx'), '["a",{"children":[1,2]},"k",true,{"fileName":"main.tsx","lineNumber":2,"columnNumber":15}]\n');
  });
});
