import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { build, furl, node, run } from '../support/commands.mjs';
import { createProject, readFiles, testPackages, writeFiles } from '../support/project.mjs';
import { evaluate, library } from './support.mjs';

const dual = name => ({
  import: { types: `./dist/${name}.d.mts`, default: `./dist/${name}.mjs` },
  require: { types: `./dist/${name}.d.cts`, default: `./dist/${name}.cjs` },
});

test('entries come from the exports map, share their state, and have declarations that a consumer can use', () => {
  const { project, names, stderr } = library(
    {
      'package.json': { name: 'p', exports: { '.': dual('index'), './count': dual('count'), './icons/*': dual('icons/*'), './package.json': './package.json' } },
      'tsconfig.json': { compilerOptions: { strict: true, types: [], lib: ['es2020'], paths: { '~/*': ['./src/*'] } }, include: ['src'] },
      'src/index.ts': `export { state, type State } from '~/state';`,
      'src/state.ts': `import type { Count } from './shapes'; export interface State { count: Count } export const state: State = { count: 0 };`,
      'src/shapes.d.ts': 'export type Count = number;',
      'src/count.ts': `import { state } from './state'; export default function count(): number { return ++state.count; }`,
      'src/icons/star.ts': `export const star: string = '*';`,
      'src/icons/star.test.ts': 'not even TypeScript',
    },
    [],
    { packages: true },
  );
  assert.doesNotMatch(stderr, /warning/);
  assert.deepEqual(names.filter(name => !/\.d\.|state-/.test(name)), ['count.cjs', 'count.mjs', 'icons/star.cjs', 'icons/star.mjs', 'index.cjs', 'index.mjs']);
  assert.equal(evaluate(project, `require('p/count')(), require('p').state.count, require('p/icons/star').star`), '1 1 *');
  assert.equal(evaluate(project, `(await import('p/count')).default(), (await import('p')).state.count`), '1 1');

  const uses = `const n: number = count() + state.count;\n// @ts-expect-error\nconst s: string = state.count;`;
  writeFiles(project, {
    'use/a.mts': `import count from 'p/count'; import { state } from 'p'; ${uses}`,
    'use/b.cts': `import count = require('p/count'); import { state } from 'p'; ${uses}`,
    'use/tsconfig.json': { compilerOptions: { strict: true, module: 'node16', noEmit: true, types: [], lib: ['es5'] } },
  });
  assert.equal(run(process.execPath, [path.join(testPackages, 'typescript/bin/tsc'), '-p', 'use'], { cwd: project }).stdout, '');
});

test('a type error has its place and stops the build, unless --transpileOnly is given', () => {
  const project = createProject(
    { 'package.json': { name: 'p', main: 'dist/p.js', types: 'dist/p.d.ts' }, 'tsconfig.json': { compilerOptions: { types: [], lib: ['es5'] } }, 'src/index.ts': `/* é */ export const wrong: number = 'text';` },
    { packages: true },
  );
  const { status, stderr } = furl(project, ['lib']);
  assert.equal(status, 1);
  assert.match(stderr, /error\[TS2322\]: .*\n {2}┌─ src\/index\.ts:1:22\n.*\n {2}│ {22}\^{5}\n[^]*--transpileOnly/);
  assert.ok(!fs.existsSync(path.join(project, 'dist')));
  build(project, ['lib', '--transpileOnly']);
  assert.equal(readFiles(project, 'dist')['p.d.ts'], `export * from "./index.js";\n`);
});

test('promised declarations need TypeScript', () => {
  const project = createProject({ 'package.json': { name: 'p', types: 'dist/index.d.ts' }, 'src/index.ts': 'export const a = 1;' });
  assert.match(furl(project, ['lib']).stderr, /error\[MISSING_PACKAGE\][^]*npm install --save-dev typescript/);
});

test('a command is built from its source and is executable, and a script written by hand is left alone', { skip: process.platform === 'win32' }, () => {
  const { project } = library({
    'package.json': { name: 'p', type: 'module', bin: { tool: './dist/cli.js', other: './bin/cli.js' } },
    'src/cli.js': `#!/usr/bin/env node\nimport { EOL } from 'os'; process.stdout.write('ran' + EOL);`,
    'bin/cli.js': '// by hand',
  });
  assert.equal(run(path.join(project, 'dist/cli.js'), []).stdout, 'ran\n');
  assert.equal(readFiles(project, 'bin')['cli.js'], '// by hand');
});

test('conditions choose the source and the mode', () => {
  const exports = { browser: './dist/browser.js', development: './dist/index.dev.js', default: './dist/index.js' };
  const { project } = library({
    'package.json': { name: 'p', type: 'module', exports },
    'src/index.js': 'export default process.env.NODE_ENV;',
    'src/browser.js': `export default 'browser';`,
  });
  const under = condition => evaluate(project, `(await import('p')).default`, { env: { NODE_OPTIONS: `--conditions=${condition}` } });
  assert.deepEqual(['browser', 'development', 'other'].map(under), ['browser', 'development', 'undefined']);
});

const components = {
  'package.json': { name: 'p', type: 'module', exports: { '.': { import: './dist/index.js' } }, peerDependencies: { react: '*' } },
  'src/index.js': `export * from './Button.jsx'; export * from './Card.jsx';`,
  'src/Button.jsx': `'use client'; import { memo } from 'react'; export const Button = memo(() => <button>the button</button>);`,
  'src/Card.jsx': `import React from 'react'; export const Card = React.forwardRef((props, ref) => <p ref={ref} {...props}>the card</p>);`,
};

test('an app that imports one component gets only that one', () => {
  const { project } = library(components, ['--jsxImportSource', 'react'], { packages: true });
  writeFiles(project, { 'app.js': `import { Button } from 'p'; import { renderToString } from 'react-dom/server'; import { createElement } from 'react'; console.log(renderToString(createElement(Button)));` });
  build(project, ['app.js', '-o', 'out.js', '-e', 'react,react/jsx-runtime,react-dom/server']);
  assert.doesNotMatch(fs.readFileSync(path.join(project, 'out.js'), 'utf8'), /the card/);
  assert.equal(node(project, ['out.js']), '<button>the button</button>\n');
});

test("--preserveModules writes a file for each module, and keeps 'use client'", () => {
  const { project, names, files } = library(components, ['--jsxImportSource', 'react', '--preserveModules'], { packages: true });
  assert.deepEqual(names.filter(name => !name.startsWith('_virtual')), ['Button.js', 'Card.js', 'index.js']);
  assert.match(files['Button.js'], /^["']use client["']/);
  assert.equal(evaluate(project, `Object.keys(await import('p')).join()`), 'Button,Card');
});

test('paths in package.json that are missing or have the wrong format are reported', () => {
  const exports = { '.': { require: './dist/index.js', import: './dist/index.mjs' }, './gone': './dist/gone.js', './old': './old.mjs', './bare': 'dist/index.mjs' };
  const project = createProject({ 'package.json': { name: 'p', type: 'module', exports }, 'src/index.js': 'export const a = 1;', 'old.mjs': 'module.exports = 1;' });
  const { status, stderr } = furl(project, ['lib', '--failAfterWarnings']);
  assert.equal(status, 1);
  assert.match(stderr, /exports\.require in package\.json leads to \.\/dist\/index\.js, which Node will run as an ES module[^]*\.cjs/);
  assert.match(stderr, /exports\["\.\/gone"\].*no such file/);
  assert.match(stderr, /exports\["\.\/old"\].*it is CommonJS/);
  assert.match(stderr, /exports\["\.\/bare"\].*start with \.\//);
});
