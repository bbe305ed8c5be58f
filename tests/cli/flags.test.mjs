import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { rollup as reference } from 'rollup';
import { build, furl, node } from '../support/commands.mjs';
import { createProject, readFiles, repositoryRoot } from '../support/project.mjs';

const program = {
  'main.js': `import * as lib from './lib.js'; import ext from 'ext'; export const value = [lib, ext, this]; export default () => import('ext');`,
  'lib.js': `export let a = 1; export function b() { a++; } unknown.property; pure();`,
};

const equivalents = [
  ['-f cjs -e ext --exports named --interop auto --no-strict --no-freeze', { format: 'cjs', exports: 'named', interop: 'auto', strict: false, freeze: false }],
  ['-f umd -n a.b -g ext:Ext --amd.id x --noConflict --extend', { format: 'umd', name: 'a.b', globals: { ext: 'Ext' }, amd: { id: 'x' }, noConflict: true, extend: true }],
  ['--format=system --external=ext --compact --banner /*b*/ --outro end()', { format: 'system', compact: true, banner: '/*b*/', outro: 'end()' }],
  ['-f amd -e ext --no-indent --paths ext=/ext.js --no-esModule', { format: 'amd', indent: false, paths: { ext: '/ext.js' }, esModule: false }],
  ['-e ext --generatedCode es2015 --no-generatedCode.constBindings', { generatedCode: { preset: 'es2015', constBindings: false } }],
  ['-e ext --treeshake smallest --treeshake.manualPureFunctions pure', {}, { treeshake: { preset: 'smallest', manualPureFunctions: ['pure'] } }],
  ['-e ext --no-treeshake --context window --output.footer //end', { footer: '//end' }, { treeshake: false, context: 'window' }],
];

for (const [flags, output, input] of equivalents) {
  test(`${flags} means what it does to Rollup`, async () => {
    const project = createProject(program);
    const bundle = await reference({ input: path.join(project, 'main.js'), external: ['ext'], logLevel: 'silent', ...input });
    assert.equal(build(project, ['main.js', ...flags.split(' ')]).stdout, (await bundle.generate(output)).output[0].code);
  });
}

test('a switch does not swallow the entry after it, and names can have hyphens', () => {
  const project = createProject({ 'main.js': `console.log('ran');` });
  build(project, ['--silent', '--sourcemap', 'main.js', '--entry-file-names', '[name].mjs', '--no-hoist-transitive-imports', '-d', 'out']);
  assert.deepEqual(Object.keys(readFiles(project, 'out')), ['main.mjs', 'main.mjs.map']);
  assert.equal(node(project, ['out/main.mjs']), 'ran\n');
});

test('entries can be named, and can follow --', () => {
  const project = createProject({ 'a.js': `console.log('a');`, '-b.js': `console.log('b');` });
  build(project, ['-d', 'out', '--', 'sub/first=a.js', '-b.js']);
  assert.equal(node(project, ['out/sub/first.js']) + node(project, ['out/-b.js']), 'a\nb\n');
});

test('standard input is the entry when there is no other, and can import files', () => {
  const project = createProject({ 'lib.js': 'export const answer = 42;' });
  for (const args of [[], ['-'], ['--stdin=js']]) {
    const { stdout } = build(project, args, { input: `import { answer } from './lib.js'; console.log(answer);` });
    assert.equal(node(project, ['-e', stdout]), '42\n');
  }
});

const mistakes = [
  [['main.js', '--formt', 'es'], /no flag --formt[^]*did you mean --format\?/],
  [['main.js', '--outfile', 'x.js'], /use --file instead/],
  [['main.js', '--namespaceToStringTag'], /use --generatedCode\.symbols instead/],
  [['main.js', '--experimentalCodeSplitting'], /code is split whenever/],
  [['main.js', '--treeshake.pureExternalModules'], /use --treeshake\.moduleSideEffects instead/],
  [['main.js', '-f', 'iief'], /--format cannot be "iief"[^]*did you mean "iife"\?/],
  [['main.js', '--treeshake', 'unknown'], /cannot be "unknown"[^]*"smallest", "recommended" or "safest"/],
  [['main.js', '--generatedCode', 'unknown'], /cannot be "unknown"[^]*"es5" or "es2015"/],
  [['main.js', '--experimentalMinChunkSize', 'big'], /cannot be "big"[^]*a number/],
  [['main.js', '-o', ''], /name of the output file or folder is empty/],
  [['main.js', '-o', 'out/'], /it is a folder[^]*dir option/],
  [['main.js', '--indent', '2'], /would put "2" before each line/],
  [['main.js', '--amd=1'], /--amd cannot be "1"/],
  [['main.js', '-o'], /--file needs a value/],
  [['main.js', '-format', 'es'], /did you mean --format\?/],
  [['main.js', '-g', 'react'], /takes pairs, and "react" is not one/],
  [['main.js', '-i', 'main.js'], /DUPLICATE_IMPORT_OPTIONS/],
  [['main.js', '-m'], /ONLY_INLINE_SOURCEMAPS[^]*--sourcemap inline/],
  [['main.js', '-w'], /add --file FILE or --dir FOLDER/],
  [['-f', 'es'], /nothing to bundle/],
  [['-c'], /no furl\.json, rollup\.config\.mjs/],
];

for (const [args, expected] of mistakes) {
  test(`furl ${args.join(' ')} says what is wrong`, () => {
    const { status, stdout, stderr } = furl(createProject({ 'main.js': 'run();' }), args, { input: '' });
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, expected);
  });
}

test('--version is that of the package, and --help has examples and flags', () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(repositoryRoot, 'package.json'), 'utf8'));
  assert.equal(build(repositoryRoot, ['-v']).stdout, `furl ${version}\n`);
  assert.match(build(repositoryRoot, ['--help']).stdout, /Examples[^]*-f, --format FORMAT[^]*--\[no-\]treeshake/);
});
