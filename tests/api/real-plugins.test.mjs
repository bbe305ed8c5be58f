// Published plugins run unchanged, and give the same files as under Rollup.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { spawn } from 'node:child_process';
import test from 'node:test';
import alias from '@rollup/plugin-alias';
import { babel } from '@rollup/plugin-babel';
import buble from '@rollup/plugin-buble';
import commonjs from '@rollup/plugin-commonjs';
import dynamicImportVars from '@rollup/plugin-dynamic-import-vars';
import json from '@rollup/plugin-json';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import replace from '@rollup/plugin-replace';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import * as reference from 'rollup';
import cssOnly from 'rollup-plugin-css-only';
import { dts } from 'rollup-plugin-dts';
import nodeExternals from 'rollup-plugin-node-externals';
import sizes from 'rollup-plugin-sizes';
import typescript2 from 'rollup-plugin-typescript2';
import { visualizer } from 'rollup-plugin-visualizer';
import { createProject } from '../support/project.mjs';
import { assertNoLarger } from '../support/sizes.mjs';
import { assertSameOutput } from '../support/source-maps.mjs';
import { evaluate, inDirectory, projectWithFurl, rollup, textsOf } from './support.mjs';

/** Builds with both bundlers, compares all files and source maps, and returns Furl's output. */
function sameAsRollup(files, pluginsFor, input = 'main.js', compare = assertSameOutput) {
  const directory = createProject(files, { packages: true });
  return inDirectory(directory, async () => {
    const generate = async bundler => {
      const bundle = await bundler({ input, plugins: pluginsFor(directory), onwarn() {} });
      return bundle.generate({ dir: 'dist', sourcemap: true }).finally(() => bundle.close());
    };
    const result = await generate(rollup);
    compare(textsOf(result), textsOf(await generate(reference.rollup)));
    return result;
  });
}

const tsconfig = { compilerOptions: { target: 'es2020', module: 'esnext', moduleResolution: 'bundler', lib: ['es5'], types: [], skipLibCheck: true } };

test('node-resolve, commonjs, json and replace', async () => {
  const files = {
    'main.js': `
      import React from 'react';
      import chunk from 'lodash/chunk.js';
      import camelCase from 'lodash-es/camelCase.js';
      import cycle from './a.cjs';
      import { version } from './data.json';
      export const found = [React.createElement('b').type, chunk([1, 2, 3], 2), camelCase('a b'), cycle.read(), version];`,
    'a.cjs': `exports.name = 'a'; const b = require('./b.cjs'); exports.read = () => b() + require('./data.json').version;`,
    'b.cjs': `const a = require('./a.cjs'); module.exports = () => a.name;`,
    'data.json': { version: 3, unused: 'x' },
  };
  const production = () => replace({ preventAssignment: true, 'process.env.NODE_ENV': '"production"' });
  const plugins = () => [production(), nodeResolve(), commonjs(), json()];
  const result = await sameAsRollup(files, plugins, 'main.js', assertNoLarger);
  assert.deepEqual(await evaluate(result), { found: ['b', [[1, 2], [3]], 'aB', 'a3', 3] });
});

test('babel, with its helpers bundled', async () => {
  const files = { 'main.js': `class A { x = 1; get y() { return this?.x ?? 0; } }\nexport const y = new A().y + [...[1, 2]].length;` };
  const plugins = () => [babel({ babelHelpers: 'bundled', presets: ['@babel/preset-env'] })];
  const result = await sameAsRollup(files, plugins, 'main.js', assertNoLarger);
  assert.doesNotMatch(result.output[0].code, /class A/);
  assert.deepEqual(await evaluate(result), { y: 3 });
});

test('buble and terser', async () => {
  const files = { 'main.js': 'import { twice } from "./lib.js";\nexport const text = `${twice(21)}!`;', 'lib.js': 'export const twice = number => number * 2;' };
  assert.deepEqual(await evaluate(await sameAsRollup(files, () => [buble(), terser({ maxWorkers: 1 })])), { text: '42!' });
});

test('typescript, with declarations', async () => {
  const files = {
    'main.ts': `import { Size } from './size';\nexport const size: number = Size.Large;`,
    'size.ts': 'export enum Size { Small, Large }',
    'tsconfig.json': { compilerOptions: { ...tsconfig.compilerOptions, declaration: true, outDir: 'dist' } },
  };
  const result = await sameAsRollup(files, () => [typescript()], 'main.ts');
  assert.match(textsOf(result)['size.d.ts'], /declare enum Size/);
  assert.deepEqual(await evaluate(result), { size: 1 });
});

test('typescript2', async () => {
  const files = { 'main.ts': `import { half } from './half';\nexport const one = half(2);`, 'half.ts': 'export const half = (n: number) => n / 2;', 'tsconfig.json': tsconfig };
  const result = await sameAsRollup(files, () => [typescript2({ clean: true, include: ['**/*.ts'] })], 'main.ts');
  assert.deepEqual(await evaluate(result), { one: 1 });
});

test('dts, whose ASTs stand for text that is not JavaScript', async () => {
  const files = {
    'main.d.ts': `import * as all from './é'; import { Item as Inner } from './é';\nexport interface Item { é: Inner; box: all.Box<'😀'> }\ndeclare global { interface Window { item: Item } }`,
    'é.d.ts': 'export interface Item { inner: true }\nexport declare class Box<T> { value: T }\nexport type Unused = 1;',
  };
  const { code } = (await sameAsRollup(files, () => [dts()], 'main.d.ts')).output[0];
  assert.match(code, /interface Item { é: Item\$1; box: Box<'😀'> }/);
  assert.doesNotMatch(code, /Unused/);
});

test('alias and dynamic-import-vars', async () => {
  const files = {
    'main.js': 'import { language } from "@/settings.js";\nexport const { default: word } = await import(`./words/${language}.js`);',
    'src/settings.js': 'export const language = ["de"][Date.now() % 1];',
    'words/de.js': 'export default "Hallo";',
    'words/en.js': 'export default "Hello";',
  };
  const result = await sameAsRollup(files, directory => [alias({ entries: { '@': path.join(directory, 'src') } }), dynamicImportVars()]);
  assert.deepEqual(await evaluate(result), { word: 'Hallo' });
});

test('node-externals and css-only', async () => {
  const files = {
    'package.json': { dependencies: { rxjs: '7' } },
    'main.js': `import './a.css'; import './b.css'; import { of } from 'rxjs'; import { sep } from 'path'; export const kinds = [typeof of, typeof sep];`,
    'a.css': 'a { color: red }',
    'b.css': 'b { color: blue }',
  };
  const result = await sameAsRollup(files, () => [nodeExternals(), nodeResolve(), cssOnly({ output: 'bundle.css' })]);
  assert.deepEqual(result.output[0].imports, ['rxjs', 'node:path']);
  assert.match(textsOf(result)['bundle.css'], /red[^]*blue/);
  assert.deepEqual(await evaluate(result), { kinds: ['function', 'string'] });
});

test('visualizer and sizes see every module', async () => {
  const directory = createProject({ 'main.js': `export { default } from 'lodash-es/head.js';` }, { packages: true });
  const reports = [];
  const plugins = [nodeResolve(), visualizer({ template: 'raw-data', emitFile: true, filename: 'stats.json' }), sizes({ report: report => reports.push(report) })];
  const result = await inDirectory(directory, async () => (await rollup({ input: 'main.js', plugins })).generate({ dir: 'dist' }));
  const { nodeMetas, nodeParts } = JSON.parse(textsOf(result)['stats.json']);
  const head = Object.values(nodeMetas).find(({ id }) => id.endsWith('head.js'));
  assert.ok(nodeParts[head.moduleParts['main.js']].renderedLength > 100);
  assert.equal(head.importedBy.length, 1);
  assert.deepEqual(Object.keys(reports[0].data).toSorted(), ['app', 'lodash-es']);
  assert.equal((await evaluate(result)).default([7, 8]), 7);
});

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise(done => server.close(done));
  return port;
}

test('serve and livereload', async t => {
  const [port, reloadPort] = [await freePort(), await freePort()];
  const directory = projectWithFurl({
    'main.js': 'console.log("served");',
    'build.mjs': `
      import { rollup } from 'rollup';
      import livereload from 'rollup-plugin-livereload';
      import serve from 'rollup-plugin-serve';
      const plugins = [
        serve({ contentBase: 'dist', host: '127.0.0.1', port: ${port}, verbose: false }),
        livereload({ watch: 'dist', host: '127.0.0.1', port: ${reloadPort}, verbose: false }),
      ];
      await (await rollup({ input: 'main.js', plugins })).write({ dir: 'dist' });
      process.send('built');`,
  });
  fs.mkdirSync(path.join(directory, 'dist'));
  const child = spawn(process.execPath, ['build.mjs'], { cwd: directory, stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  t.after(() => child.kill('SIGKILL'));
  assert.equal((await Promise.race([once(child, 'message'), once(child, 'exit')]))[0], 'built');
  assert.match(await (await fetch(`http://127.0.0.1:${port}/main.js`)).text(), new RegExp(`:${reloadPort}/livereload\\.js[^]*served`));
  assert.match(await (await fetch(`http://127.0.0.1:${reloadPort}/livereload.js`)).text(), /LiveReload/);
});
