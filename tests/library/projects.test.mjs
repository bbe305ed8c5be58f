import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { build, furl } from '../support/commands.mjs';
import { createProject } from '../support/project.mjs';
import { evaluate } from './support.mjs';

test('a new library builds without warnings, and loads through import and require', () => {
  const parent = createProject({}, { packages: true });
  build(parent, ['lib', 'create', '@me/fresh']);
  const project = path.join(parent, 'fresh');
  build(project, ['lib', '--failAfterWarnings']);
  assert.equal(evaluate(project, `require('@me/fresh').greet('a'), (await import('@me/fresh')).greet('b')`), 'Hello, a! Hello, b!');
  assert.ok(fs.existsSync(path.join(project, '.gitignore')));
  assert.doesNotMatch(fs.readFileSync(path.join(project, 'package.json'), 'utf8'), /furl-bundler/, 'no registry has it');
  assert.match(furl(parent, ['lib', 'create', 'fresh']).stderr, /already exists/);
  assert.match(furl(parent, ['lib', 'create', '../"Up"']).stderr, /cannot be the name of an npm package/);
});

test('the React template renders', () => {
  const parent = createProject({}, { packages: true });
  build(parent, ['lib', 'create', 'view', '--template', 'react']);
  const project = path.join(parent, 'view');
  build(project, ['lib', '--no-generateTypes', '--transpileOnly']);
  assert.equal(evaluate(project, `require('react-dom/server').renderToStaticMarkup(require('view').Greeting({ name: 'a' }))`), '<p>Hello, a!</p>');
});

/** A package whose command prints its arguments and exits with 3. */
const echoing = name => ({
  [`node_modules/${name}/package.json`]: { bin: { [name]: 'bin.js' } },
  [`node_modules/${name}/bin.js`]: `console.log(JSON.stringify(process.argv.slice(2))); process.exit(3);`,
});

function argumentsOf(files, args) {
  const { status, stdout } = furl(createProject(files), ['lib', ...args]);
  assert.equal(status, 3);
  return JSON.parse(stdout);
}

test('test and lint forward their arguments as they are, add defaults, and pass the status on', () => {
  assert.deepEqual(argumentsOf(echoing('vitest'), ['test', '-t', 'a $b; c']), ['run', '-t', 'a $b; c', '--globals']);
  assert.deepEqual(argumentsOf({ ...echoing('jest'), 'jest.config.js': '' }, ['test', '--ci']), ['--ci']);
  const [flag, config] = argumentsOf({ ...echoing('jest'), 'package.json': { jest: { verbose: true } } }, ['test']);
  assert.deepEqual([flag, JSON.parse(config).globals, JSON.parse(config).verbose], ['--config', { __DEV__: true }, true]);
  assert.deepEqual(argumentsOf({ ...echoing('eslint'), 'eslint.config.js': '', 'src/a.js': '' }, ['lint', '--fix']), ['--fix', 'src']);
  assert.match(fs.readFileSync(argumentsOf(echoing('eslint'), ['lint'])[1], 'utf8'), /recommended/);
});

test('test and lint say what to install', () => {
  assert.match(furl(createProject(), ['lib', 'test']).stderr, /npm install --save-dev vitest/);
  assert.match(furl(createProject(), ['lib', 'lint']).stderr, /npm install --save-dev eslint/);
});
