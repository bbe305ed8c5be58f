import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { build, furl, furlCommand, node, run } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';
import { startCommand } from './support.mjs';

const onUnix = { skip: process.platform === 'win32' };

test('a failed build leaves earlier output as it was', () => {
  const project = createProject({ 'main.js': `console.log('first');` });
  build(project, ['main.js', '-d', 'out', '-m']);
  const before = readFiles(project, 'out');
  writeFiles(project, { 'main.js': 'console.log(' });
  assert.equal(furl(project, ['main.js', '-d', 'out', '-m']).status, 1);
  assert.deepEqual(readFiles(project, 'out'), before);
});

test('when one file cannot be written, none is replaced', () => {
  const project = createProject({ 'a.js': 'a();', 'b.js': 'b();', 'out/a.js': 'old', 'out/b.js/file': 'old' });
  const { status, stderr } = furl(project, ['a.js', 'b.js', '-d', 'out']);
  assert.equal(status, 1);
  assert.match(stderr, /WRITE_FAILED.*b\.js: it is a folder/);
  assert.deepEqual(readFiles(project, 'out'), { 'a.js': 'old', 'b.js/file': 'old' });
});

test('running out of space leaves earlier output, and nothing else', onUnix, () => {
  const project = createProject({ 'main.js': 'run();\n'.repeat(50_000), 'out/main.js': 'old' });
  // The runtime of a build that is not native needs a large file of its own unless this is off.
  const env = { DOTNET_EnableWriteXorExecute: '0' };
  const { status, stderr } = run('sh', ['-c', `trap '' XFSZ; ulimit -f 100; exec "$0" main.js -d out -m`, furlCommand], { cwd: project, env });
  assert.equal(status, 1);
  assert.match(stderr, /error\[WRITE_FAILED\]/);
  assert.deepEqual(readFiles(project, 'out'), { 'main.js': 'old' });
});

test('an input is never overwritten, under whatever name', onUnix, () => {
  const sources = { 'lib.js': 'lib();', 'main.js': `import './lib.js';` };
  const project = createProject();
  writeFiles(path.join(project, 'src'), sources);
  fs.symlinkSync('src', path.join(project, 'linked'));
  fs.symlinkSync('src/lib.js', path.join(project, 'link.js'));
  for (const flags of [['-d', 'src'], ['-o', 'src/lib.js'], ['-d', 'linked'], ['-o', 'link.js']]) {
    assert.match(furl(project, ['src/main.js', ...flags]).stderr, /error\[OUTPUT_OVERWRITES_INPUT\]/);
  }
  assert.deepEqual(readFiles(project, 'src'), sources);
});

test('furl.json is not overwritten', () => {
  const files = { 'furl.json': '{ "input": "main.js" }', 'main.js': 'run();' };
  const project = createProject(files);
  for (const flags of [['-d', 'out', '--report', 'furl.json'], ['-o', 'furl.json']]) {
    assert.match(furl(project, ['-c', ...flags]).stderr, /error\[OUTPUT_OVERWRITES_INPUT\]/);
  }
  assert.deepEqual(readFiles(project), files);
});

test('the temporary files of a killed build are removed, and those of a running one are not', onUnix, async t => {
  // The second output is a pipe that nobody reads, so the build stops with the first still under a temporary name.
  const project = createProject({ 'a.js': 'a();', 'b.js': 'b();', 'out/.furl-notes.tmp': '' });
  assert.equal(run('mkfifo', ['out/b.js'], { cwd: project }).status, 0);
  const temporaries = () => fs.readdirSync(path.join(project, 'out')).filter(name => name.endsWith('.tmp'));
  const { child, exited } = startCommand(t, project, furlCommand, ['a.js', 'b.js', '-d', 'out']);
  while (temporaries().length < 2 && child.exitCode === null) await setTimeout(10);
  build(project, ['a.js', '-d', 'out']);
  assert.equal(temporaries().length, 2);

  child.kill('SIGKILL');
  await exited;
  writeFiles(project, { 'out/.furl-0-1-old.tmp': '', 'out/.furl-0-1-new.tmp': '', 'out/.furl-1f2e.tmp': '' });
  fs.utimesSync(path.join(project, 'out/.furl-0-1-old.tmp'), 0, 0);
  build(project, ['a.js', '-d', 'out']);
  assert.deepEqual(temporaries().sort(), ['.furl-0-1-new.tmp', '.furl-notes.tmp']);
});

for (const flags of [[], ['-f', 'cjs'], ['--preserveModules'], ['--chunkFileNames', 'in\\[name].js']]) {
  test(`chunks load whose names have a backslash or a line separator: ${flags.join(' ')}`, onUnix, () => {
    const names = ['a\\b', 'c\u2028d', 'e\u2029f'];
    const project = createProject({
      'package.json': { type: flags.includes('cjs') ? 'commonjs' : 'module' },
      'main.js': `Promise.all([${names.map(name => `import(${JSON.stringify(`./${name}.js`)})`)}])
        .then(modules => console.log(modules.map(module => module.value).join()));`,
      'shared.js': 'export const ten = process.argv.length * 5;',
      ...Object.fromEntries(names.map((name, index) =>
        [`${name}.js`, `import { ten } from './shared.js'; export const value = ten + ${index};`])),
    });
    build(project, ['main.js', '-d', 'out', '-m', ...flags]);
    assert.equal(node(project, ['out/main.js']), '10,11,12\n');
  });
}

test('a name cannot leave the output folder', () => {
  const project = createProject({ 'main.js': 'run();' });
  for (const args of [['main.js', '--entryFileNames', 'a/../../escaped.js'], ['a/../../escaped=main.js']]) {
    assert.equal(furl(project, [...args, '-d', 'out']).status, 1);
  }
  assert.deepEqual(fs.readdirSync(project), ['main.js']);
});

test('a replaced file keeps its mode, and a link to it stays a link', onUnix, () => {
  const project = createProject({ 'main.js': `console.log('new');`, 'real.js': 'old' });
  fs.chmodSync(path.join(project, 'real.js'), 0o755);
  fs.symlinkSync('real.js', path.join(project, 'link.js'));
  build(project, ['main.js', '-o', 'link.js']);
  assert.ok(fs.lstatSync(path.join(project, 'link.js')).isSymbolicLink());
  assert.equal(fs.statSync(path.join(project, 'real.js')).mode & 0o777, 0o755);
  assert.equal(node(project, ['real.js']), 'new\n');
});

test('a named pipe is written to, not replaced', onUnix, () => {
  const project = createProject({ 'main.js': 'run();' });
  const { stdout } = run('sh', ['-c', 'mkfifo pipe; cat pipe & "$0" main.js -o pipe; wait', furlCommand], { cwd: project });
  assert.equal(stdout, 'run();\n');
  assert.ok(fs.statSync(path.join(project, 'pipe')).isFIFO());
});

test('a reader that stops early is no error', onUnix, () => {
  const project = createProject({ 'main.js': 'run();\n'.repeat(50_000) });
  const { stdout, stderr } = run('sh', ['-c', '"$0" main.js --silent | head -n 1', furlCommand], { cwd: project });
  assert.deepEqual([stdout, stderr], ['run();\n', '']);
});
