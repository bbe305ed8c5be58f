// What the project's tsc accepts, `furl lib` accepts, and what it declares can be used without the sources.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { build, run } from '../support/commands.mjs';
import { createProject, readFiles, testPackages, writeFiles } from '../support/project.mjs';
import { evaluate, library } from './support.mjs';

const dual = name => ({ import: `./dist/${name}.js`, require: `./dist/${name}.cjs` });
const manifest = { name: 'p', type: 'module', exports: { '.': dual('index') } };
const base = { strict: true, types: [], lib: ['es5'], target: 'es2020', module: 'esnext', moduleResolution: 'bundler' };
const withTypeScript = (files, flags = []) => library({ 'package.json': manifest, ...files }, flags,
  { packages: true });

test('types are checked under the referenced project, with what that inherits', () => {
  const { project } = withTypeScript({
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.lib.json' }] },
    'tsconfig.lib.json': { extends: './configs/base.json' },
    'configs/base.json': { compilerOptions: { ...base, paths: { '@/*': ['${configDir}/src/*'] } },
      include: ['../src', '../types'] },
    'types/build.d.ts': 'declare const RELEASE: string;',
    'src/index.ts': `export { Stack } from '@/stack'; export const release = () => RELEASE;`,
    'src/stack.ts': 'export class Stack { size = this.items.length; constructor(private items: number[]) {} }',
  });
  assert.equal(evaluate(project, `new (require('p').Stack)([1, 2]).size`), '2');
});

test('syntax that only the module kind of the project allows is accepted', () => {
  const { project } = withTypeScript({
    'package.json': { name: 'p', exports: { require: './dist/index.js' } },
    'tsconfig.json': { compilerOptions: { ...base, module: 'commonjs', moduleResolution: 'node10' } },
    'src/index.ts': `import one = require('./one'); export const two = one + 1;`,
    'src/one.ts': 'export = 1;',
  });
  assert.equal(evaluate(project, `require('p').two`), '2');
});

test('a package follows the tsconfig.json of its monorepo, and declares only itself', () => {
  const project = createProject({
    'tsconfig.json': { compilerOptions: base, include: ['packages/*/src', 'types'] },
    'types/build.d.ts': 'declare const RELEASE: string | undefined;',
    'packages/a/package.json': { name: 'a', type: 'module', exports: './dist/index.js' },
    'packages/a/src/index.ts': 'export const release = () => RELEASE;',
    'packages/b/src/index.ts': 'export const wrong: number = "";',
  }, { packages: true });
  build(project, ['lib', '--cwd', 'packages/a']);
  const declarations = Object.entries(readFiles(project, 'packages/a/dist')).filter(([name]) => name.endsWith('.ts'));
  assert.deepEqual(declarations, [['index.d.ts', 'export declare const release: () => string | undefined;\n']]);
});

test('declarations of default exports beside types, and of data, are valid without the sources', () => {
  const entries = {
    declared: 'export interface Options<T> { width: T } export default function pad(width: number) { return width }',
    constant: `export * from './options'; const pad = (width: number) => width; export default pad;`,
    listed: `export { pad as default, type Options } from './pad';`,
  };
  const { project } = withTypeScript({
    'package.json': { ...manifest,
      exports: Object.fromEntries(['data', ...Object.keys(entries)].map(name => [`./${name}`, dual(name)])) },
    'tsconfig.json': { compilerOptions: { ...base, resolveJsonModule: true } },
    ...Object.fromEntries(Object.entries(entries).map(([name, code]) => [`src/${name}.ts`, code])),
    'src/options.ts': 'export interface Options<T> { width: T }',
    'src/pad.ts': `export type { Options } from './options'; export const pad = (width: number) => width;`,
    'src/data.ts': `export { default as all, list } from './data.json';
      export { default as names } from './a.module.css';`,
    'src/data.json': { 'a b': { c: null }, list: [1, 'two'] },
    'src/a.module.css': '.a { top: 0 }',
    'src/styles.d.ts': `declare module '*.css' { const names: Record<string, string>; export default names }`,
  });
  fs.rmSync(path.join(project, 'src'), { recursive: true });
  const uses = Object.keys(entries).map(name => `import ${name}, { type Options as ${name}Options } from 'p/${name}';
    const ${name}Value: ${name}Options<number> = { width: ${name}(1) };`).join('\n') + `
    import { all, list, names } from 'p/data'; const values: [null, string] = [all['a b'].c, names.a];
    // @ts-expect-error
    const numbers: number[] = list;`;
  writeFiles(project, {
    'use/a.mts': uses,
    'use/b.cts': uses,
    'use/tsconfig.json': { compilerOptions: { strict: true, module: 'node16', noEmit: true, types: [], lib: ['es5'] } },
  });
  assert.equal(run(process.execPath, [path.join(testPackages, 'typescript/bin/tsc'), '-p', 'use'],
    { cwd: project }).stdout, '');
});

test('a CommonJS file knows its folder and its name', () => {
  const { project } = library({
    'package.json': manifest,
    'src/index.js': 'const __dirname = import.meta.dirname; export const places = [__dirname, import.meta.filename];',
  }, ['--target', 'node']);
  assert.equal(evaluate(project, `require('p').places.join()`),
    [path.join(project, 'dist'), path.join(project, 'dist/index.cjs')].join());
});

test('headings in mangle.json are passed over, and stay', () => {
  const { project } = library({
    'package.json': manifest,
    'mangle.json': { minify: { mangle: { properties: { regex: '^_' } } },
      props: { props: { '-- counters --': '', $_total: 'q' } } },
    'src/index.js': 'export const make = () => ({ _total: 0, _new: 1 });',
  });
  assert.match(evaluate(project, `Object.keys(require('p').make()).join()`), /^q,\w$/);
  const { props } = JSON.parse(fs.readFileSync(path.join(project, 'mangle.json'), 'utf8')).props;
  assert.deepEqual(Object.keys(props), ['-- counters --', '$_total', '$_new']);
});
