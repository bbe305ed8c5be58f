import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { test } from 'node:test';
import { build, furl, node, run } from '../support/commands.mjs';
import { createProject, readFiles, repositoryRoot } from '../support/project.mjs';
import { furlScript, rollup, rollupScript, saveAtomically, startCommand } from './support.mjs';

const require = createRequire(path.join(repositoryRoot, 'package.json'));
const main = { 'main.js': 'console.log(MESSAGE);' };
const replacing = value => `{ name: 'replace', transform: code => code.replace('MESSAGE', JSON.stringify(${value})) }`;

function printedBy(project, { status, stdout, stderr }) {
  assert.equal(status, 0, stderr);
  return node(project, ['-e', stdout]).trim();
}

const configs = {
  'rollup.config.mjs': `export default async flags => [{ input: 'main.js', plugins: [${replacing('flags.configWord + process.env.MARK')}] }];`,
  'rollup.config.cjs': `module.exports = Promise.resolve({ input: 'main.js', plugins: [${replacing(`'hello' + process.env.MARK`)}] });`,
  'rollup.config.ts': `import { word } from './word'; const mark: string = process.env.MARK!; export default { input: 'main.js', plugins: [${replacing('word + mark')}] };`,
};

for (const [name, text] of Object.entries(configs)) {
  test(`rollup -c runs ${name}`, () => {
    const project = createProject({ ...main, [name]: text, 'word.ts': `export const word: string = 'hello';` });
    assert.equal(printedBy(project, rollup(project, ['-c', '--configWord', 'hello', '--environment', 'MARK:!'])), 'hello!');
    assert.deepEqual(fs.readdirSync(project).sort(), ['main.js', name, 'word.ts']);
  });
}

test('the native command hands a JavaScript config to Node, or says what to install', () => {
  const project = createProject({ ...main, 'rollup.config.mjs': `export default { input: 'main.js', output: { file: 'out.js' }, plugins: [${replacing(`'hi'`)}] };` });
  assert.match(build(project, ['-c']).stderr, /out\.js +19 B\nBuilt 1 file/);
  assert.equal(node(project, ['out.js']), 'hi\n');
  const { status, stderr } = furl(project, ['-c'], { env: { PATH: '' } });
  assert.equal(status, 1);
  assert.match(stderr, /rollup\.config\.mjs needs Node\.js[^]*npm install/);
});

test('the built-ins are on for furl with flags, plugins or not, and off for rollup', () => {
  const project = createProject({ 'main.js': `import data from './data.json'; console.log(data.word, MESSAGE);`, 'data.json': { word: 'a' } });
  assert.equal(printedBy(project, run(process.execPath, [furlScript, 'main.js', '-p', replacing(`'b'`)], { cwd: project })), 'a b');
  assert.equal(printedBy(project, run(process.execPath, [furlScript, 'main.js', '--define', 'MESSAGE="c"'], { cwd: project })), 'a c');
  assert.match(rollup(project, ['main.js']).stderr, /\[!\] RollupError: .*data\.json/);
});

test('--plugin finds a package that can only be imported, and passes it options', () => {
  const project = createProject({
    ...main,
    'node_modules/rollup-plugin-say-it/package.json': { exports: { '.': { import: './index.mjs' } } },
    'node_modules/rollup-plugin-say-it/index.mjs': `export const sayIt = options => (${replacing('options.text')});`,
  });
  assert.equal(printedBy(project, rollup(project, ['main.js', '-p', `say-it={ text: 'a,b' }`])), 'a,b');
});

test('furl does not overwrite an input when a plugin takes the build to Node', () => {
  const project = createProject(main);
  const { status, stderr } = run(process.execPath, [furlScript, 'main.js', '-d', '.', '-p', replacing('1')], { cwd: project });
  assert.equal(status, 1);
  assert.match(stderr, /main\.js is an input of this build/);
  assert.deepEqual(readFiles(project), main);
});

test('a JavaScript config rewrites a source in place only under the rollup command', () => {
  const files = {
    ...main,
    'rollup.config.mjs': `export default { input: 'main.js', plugins: [${replacing('1')}] };`,
    'types.d.ts': 'export const value = MESSAGE;',
  };
  const project = createProject(files);
  const refused = [
    furl(project, ['-c', '-o', 'main.js']),
    furl(project, ['-c', '-o', 'rollup.config.mjs']),
    rollup(project, ['-c', '-d', '.', '--builtins']),
  ];
  for (const { stderr } of refused) assert.match(stderr, /is an input of this build/);
  assert.deepEqual(readFiles(project), files);

  build(project, ['-c', '-i', 'types.d.ts', '-o', 'types.d.ts']);
  assert.match(readFiles(project)['types.d.ts'], /value = 1/);
  assert.equal(rollup(project, ['-c', '-o', 'main.js']).status, 0);
  assert.equal(node(project, ['main.js']), '1\n');
});

test('a module can import standard input', () => {
  const project = createProject({ 'main.js': `import word from '-'; console.log(word);` });
  assert.equal(printedBy(project, rollup(project, ['main.js'], { input: `export default 'piped';` })), 'piped');
});

const failures = [
  [['main.js', '-p', 'absent'], {}, /"absent" is not installed\. Looked for @rollup\/plugin-absent, rollup-plugin-absent, absent/],
  [['main.js', '-p', 'two words'], {}, /"two words" does not name a plugin/],
  [['main.js', '-p', './my-plugin.js'], { 'my-plugin.js': 'exports.other = 1;' }, /must export a function.*"myPlugin"/],
  [['main.js', '-m'], {}, /--sourcemap inline/],
  [['main.js', '-i', 'main.js'], {}, /put --input before every entry/],
  [['main.js', '--failAfterWarnings'], { 'main.js': `eval('1');` }, /\(!\) main\.js \(1:0\)[^]*\[!\].*--failAfterWarnings/],
  [['-c', 'node:absent'], {}, /rollup-config-absent, absent/],
  [['-c'], { 'rollup.config.mjs': 'export const input = 1;' }, /rollup\.config\.mjs gives no options/],
  [['-c'], { 'rollup.config.js': 'module.exports = {};', 'package.json': { type: 'module' } }, /Rename it to end in \.cjs[^]*module is not defined/],
  [['-cw'], { 'rollup.config.mjs': `export default { input: 'main.js', watch: false };` }, /nothing to watch/],
  [['src/a.js', '-w', '-d', 'src'], { 'src/a.js': 'a();' }, /src\/a\.js is inside the output folder src/],
  [['main.js', '-p', `{ name: 'stuck', load: () => new Promise(() => {}) }`], {}, /stuck.*load/],
];

for (const [args, files, expected] of failures) {
  test(`rollup ${args.join(' ')} fails with a reason and no stack of Furl's`, () => {
    const { status, stderr } = rollup(createProject({ ...main, ...files }), args);
    assert.equal(status, 1);
    assert.match(stderr, expected);
    assert.ok(!stderr.includes(path.join(repositoryRoot, 'dist')), stderr);
  });
}

test('unknown and former options are warned of, and logs of plugins are shown', () => {
  const plugin = `{ name: 'talk', buildStart() { this.info('a note'); this.warn({ message: 'a warning', url: 'see-here' }); this.debug('hidden'); } }`;
  const project = createProject({ ...main, 'rollup.config.mjs': `export default { input: 'main.js', dest: 'x.js', plugins: [${plugin}] };` });
  const { status, stderr } = rollup(project, ['-c', '--formt', 'es']);
  assert.equal(status, 0);
  for (const expected of [/^\[plugin talk\] a note$/m, /^\(!\) \[plugin talk\] a warning\nsee-here$/m, /--formt; did you mean --format/, /dest.*output\.file/]) {
    assert.match(stderr, expected);
  }
  assert.doesNotMatch(stderr, /hidden/);
});

test('rollup --watch reloads its config, closes failed bundles, and lets plugins clean up at a signal', { skip: process.platform === 'win32' }, async t => {
  const plugin = `{ name: 'p', closeBundle() { console.error('bundle closed'); }, closeWatcher() { console.error('watcher closed'); } }`;
  const config = output => `export default { input: 'main.js', output: ${output}, plugins: [${plugin}] };`;
  const project = createProject({ ...main, 'rollup.config.mjs': config('{}') });
  const { child, until, exited } = startCommand(t, project, process.execPath, [rollupScript, '-cw']);
  await until(/\[!\].*output\.file[^]*bundle closed[^]*waiting for changes/);
  saveAtomically(path.join(project, 'rollup.config.mjs'), config(`{ dir: 'out' }`));
  await until(/watcher closed[^]*created out[^]*waiting for changes/);
  assert.deepEqual(Object.keys(readFiles(project, 'out')), ['main.js']);
  child.kill('SIGTERM');
  await until(/watcher closed/);
  assert.deepEqual(await exited, [null, 'SIGTERM']);
});

test('loadConfigFile merges flags and holds warnings back', async () => {
  const project = createProject({ 'config.mjs': `export default { input: 'a.js', external: /^x/, output: [{ file: 'a' }, { file: 'b', format: 'es' }] };` });
  const { options, warnings } = await require('furl-bundler/loadConfigFile').loadConfigFile(path.join(project, 'config.mjs'), { format: 'cjs', external: 'y,z', oops: 1 });
  assert.deepEqual(options[0].external, [/^x/, 'y', 'z']);
  assert.deepEqual(options[0].output.map(({ file, format }) => [file, format]), [['a', 'cjs'], ['b', 'cjs']]);
  assert.equal(warnings.count, 1);
});

test('getLogFilter combines conditions, negation, patterns and nested fields', () => {
  const passes = require('furl-bundler/getLogFilter').getLogFilter(['code:A*.z&!loc.line:1', 'ids:*"x"*']);
  const logs = [{ code: 'Ab.z' }, { code: 'Abcz' }, { code: 'A.z', loc: { line: 1 } }, { ids: ['w', 'x'] }];
  assert.deepEqual(logs.map(passes), [true, false, false, true]);
});

for (const chokidar of [{}, { usePolling: true, interval: 20 }]) {
  test(`watch() reports changes, errors and recovery with ${JSON.stringify(chokidar)}`, { timeout: 60_000 }, async t => {
    const project = createProject({ 'main.js': 'export default 1;' });
    const [input, file] = [path.join(project, 'main.js'), path.join(project, 'out.cjs')];
    const watcher = require('furl-bundler').watch({ input, output: { file, format: 'cjs' }, watch: { chokidar } });
    t.after(() => watcher.close());
    const seen = [];
    watcher.on('change', (id, { event }) => seen.push(`${event} ${path.basename(id)}`));
    watcher.on('event', event => seen.push(event.error?.code ?? event.code));
    const round = async edit => {
      seen.length = 0;
      if (edit) saveAtomically(input, edit);
      await new Promise(resolve => watcher.on('event', event => event.code === 'END' && resolve()));
      return seen.join();
    };
    assert.equal(await round(), 'START,BUNDLE_START,BUNDLE_END,END');
    assert.equal(await round('export nope;'), 'update main.js,START,BUNDLE_START,PARSE_ERROR,END');
    assert.equal(await round(`import './out.cjs';`), 'update main.js,START,BUNDLE_START,OUTPUT_OVERWRITES_INPUT,END');
    assert.equal(await round('export default 2;'), 'update main.js,START,BUNDLE_START,BUNDLE_END,END');
    assert.equal(require(file), 2);
  });
}
