import assert from 'node:assert/strict';
import path from 'node:path';
import test from 'node:test';
import { parseAst } from '../../dist/es/parseAst.mjs';
import { createProject, readFiles } from '../support/project.mjs';
import { bundleOf, evaluate, exportsOf, inDirectory, rejection, rollup } from './support.mjs';

const modules = { main: 'export const lazy = import("other");', other: 'export default 1;', plain: 'export default 2;' };

test('missing options are named', async () => {
  assert.match((await rejection(rollup())).message, /rollup\(\) needs an object/);
  assert.match((await rejection(rollup({}))).message, /"input"/);
  const { bundle } = await bundleOf(modules);
  assert.match((await rejection(bundle.generate())).message, /generate\(\) needs an object/);
  assert.match((await rejection(bundle.write({ format: 'es' }))).message, /"output\.file" or "output\.dir"/);
});

for (const [title, input, output, expected] of [
  ['an unknown format', 'plain', { format: 'vanilla' }, /output\.format.*vanilla.*cjs/],
  ['a file for several inputs', ['plain', 'other'], { file: 'x.js' }, /output\.dir/],
  ['a file for a dynamic import', 'main', { file: 'x.js' }, /output\.dir/],
  ['a file for named inputs', { name: 'plain' }, { file: 'x.js' }, /output\.dir/],
  ['a file for preserved modules', 'plain', { file: 'x.js', preserveModules: true }, /output\.dir/],
  ['one source map for several chunks', 'main', { dir: 'x', sourcemapFile: 'x.map' }, /sourcemapFile/],
]) {
  test(`${title} is refused`, async () => {
    const error = await rejection((await bundleOf(modules, { input })).bundle.generate(output));
    assert.equal(error.code, 'INVALID_OPTION');
    assert.match(error.message, expected);
  });
}

test('an AMD id for several chunks warns', async () => {
  const { bundle, logs } = await bundleOf(modules);
  await bundle.generate({ dir: 'x', format: 'amd', amd: { id: 'one' } });
  assert.deepEqual(logs.map(log => log.code), ['INVALID_OPTION']);
  assert.match(logs[0].message, /amd\.autoId/);
});

test('options of older Rollups are answered with today\'s', async () => {
  const { bundle, logs } = await bundleOf(modules, { entry: 'main', dest: 'x.js', experimentalCodeSplitting: true, treeshake: { pureExternalModules: true } });
  await bundle.generate({ namespaceToStringTag: true });
  assert.deepEqual(logs.map(log => log.code), ['UNKNOWN_OPTION', 'UNKNOWN_OPTION']);
  for (const advice of [/"entry" \(use "input"/, /"dest" \(use "output\.file"/, /Splitting" \(remove it/, /"treeshake\.moduleSideEffects"/]) {
    assert.match(logs[0].message, advice);
  }
  assert.match(logs[1].message, /generatedCode\.symbols/);
});

test('builtins: true adds resolution, TypeScript and JSON after the plugins', async () => {
  const directory = createProject({
    'main.ts': `import { name } from 'dependency'; import data from '~/data.json'; export const all: unknown[] = [name, data.size, MODE, PLUGIN];`,
    'src/data.json': { size: 3 },
    'node_modules/dependency/package.json': { exports: { browser: './browser.js', default: './node.js' } },
    'node_modules/dependency/browser.js': 'export const name = "browser";',
  });
  const plugins = [{ transform: code => code.replace('PLUGIN', '"plugin" as string') }];
  const options = { input: 'main.ts', plugins, builtins: true, platform: 'browser', alias: { '~': './src' }, define: { MODE: '"test"' } };
  const bundle = await inDirectory(directory, () => rollup(options));
  assert.deepEqual(await exportsOf(bundle), { all: ['browser', 3, 'test', 'plugin'] });
});

test('Furl\'s own options are checked', async () => {
  assert.match((await rejection(bundleOf(modules, { platform: 'browser' }))).message, /platform.*built-?ins/);
  assert.match((await rejection(bundleOf(modules, { builtins: true, platform: 'nod' }))).message, /did you mean "node"/);
});

test('write saves what generateBundle left, and returns it', async () => {
  const directory = createProject();
  const plugins = {
    generateBundle(_, files) {
      files['main.js'].code += '// changed\n';
      delete files['main.js.map'];
      this.emitFile({ type: 'asset', fileName: 'data/bytes.bin', source: new Uint8Array([104, 105]) });
    },
  };
  const { bundle } = await bundleOf(modules, { plugins });
  const { output } = await bundle.write({ dir: directory, chunkFileNames: '[name].js', sourcemap: 'hidden' });
  const written = readFiles(directory);
  assert.deepEqual(Object.keys(written), ['data/bytes.bin', 'main.js', 'other.js', 'other.js.map']);
  assert.deepEqual([written['main.js'], written['other.js'], written['data/bytes.bin']], [output[0].code, output[1].code, 'hi']);
  assert.match(written['main.js'], /changed/);
  assert.equal(written['other.js.map'], output[1].map.toString());
});

test('getTimings has the phases and the hooks', async () => {
  const { bundle } = await bundleOf(modules, { perf: true });
  await bundle.write({ dir: path.join(createProject(), 'dist') });
  const labels = Object.keys(bundle.getTimings());
  for (const label of ['# BUILD', '## shake', '# GENERATE', '## render', '# WRITE', '- plugin 0 (virtual) - load']) assert.ok(labels.includes(label), label);
});

test('a plugin\'s AST decides what is imported, and its foreign nodes are kept as written', async () => {
  const code = `import { one } from 'written'; /* é */ <% statement %> export const two = one + <%=1%>;`;
  const ast = parseAst(code.replace('<% statement %>', 'aStatementHere;').replace('<%=1%>', 'aValue'));
  ast.body[0].source.value = 'meant';
  ast.body[1].type = 'Template';
  ast.body[2].declaration.declarations[0].init.right.type = 'Template';
  const { bundle } = await bundleOf({ main: { code, ast }, meant: 'export const one = Math.abs(-1);' });
  const renderChunk = text => text.replace('<% statement %>', 'globalThis.wasKept = true;').replace('<%=1%>', '1');
  assert.deepEqual([await exportsOf(bundle, { plugins: [{ renderChunk }] }), globalThis.wasKept], [{ two: 2 }, true]);
});

test('target and minify work without the built-ins', async () => {
  const { bundle } = await bundleOf({ main: 'const longName = globalThis.nothing?.x ?? 4;\nexport default longName * longName;' }, { target: 'es2019' });
  const result = await bundle.generate({ minify: true });
  assert.doesNotMatch(result.output[0].code, /longName|\?\?/);
  assert.deepEqual(await evaluate(result), { default: 16 });
});

test('options that a plugin changes in buildStart and renderStart count', async () => {
  const plugins = {
    buildStart: options => void (options.input = ['plain']),
    renderStart: options => void Object.assign(options, { entryFileNames: 'renamed.js', banner: () => '// banner' }),
  };
  const result = await (await bundleOf(modules, { plugins })).bundle.generate({});
  assert.deepEqual([result.output[0].fileName, result.output[0].code.split('\n')[0]], ['renamed.js', '// banner']);
  assert.deepEqual(await evaluate(result), { default: 2 });
});
