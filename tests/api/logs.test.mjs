import assert from 'node:assert/strict';
import path from 'node:path';
import test from 'node:test';
import MagicString from 'magic-string';
import { parseAst } from '../../dist/es/parseAst.mjs';
import { createProject } from '../support/project.mjs';
import { bundleOf, exportsOf, rejection, rollup, virtual } from './support.mjs';

const codesOf = logs => logs.map(log => log.code);

test('calling a namespace warns, with the position', async () => {
  for (const [source, options] of [['lib', {}], ['outside', { external: ['outside'] }]]) {
    const { logs } = await bundleOf({ main: `import * as space from '${source}';\nspace();\nspace\`\`;`, lib: 'export const a = 1;' }, options);
    assert.deepEqual(logs.map(({ code, loc }) => [code, loc.line]), [['CANNOT_CALL_NAMESPACE', 2], ['CANNOT_CALL_NAMESPACE', 3]]);
  }
});

test('onwarn gets a warning that prints as its message, and the default handler', async t => {
  const printed = t.mock.method(console, 'warn', () => {});
  const seen = [];
  const onwarn = (warning, byDefault) => {
    seen.push(warning);
    byDefault(warning);
  };
  await rollup({ input: 'main', plugins: [virtual({ main: 'eval(x);' })], onwarn });
  assert.deepEqual(codesOf(seen), ['EVAL']);
  assert.match(String(seen[0]), /^main \(1:0\): .*eval/);
  assert.deepEqual(printed.mock.calls[0].arguments, [seen[0].message]);
});

test('a browser bundle that imports one of Node\'s modules warns', async () => {
  const { bundle, logs } = await bundleOf({ main: `import { format } from 'util'; format();` });
  await bundle.generate({ format: 'iife', globals: { util: 'util' } });
  assert.deepEqual(codesOf(logs), ['UNRESOLVED_IMPORT', 'MISSING_NODE_BUILTINS']);
  assert.deepEqual(logs[1].ids, ['util']);
});

test('a syntax error has its place, and reaches buildEnd and closeBundle', async () => {
  const told = [];
  const plugins = { buildEnd: error => told.push(error), closeBundle: error => told.push(error) };
  const error = await rejection(bundleOf({ main: '// 😀\n\tsome broken code' }, { plugins }));
  assert.deepEqual(told, [error, error]);
  assert.deepEqual([error.name, error.code, error.pos, error.cause.code], ['RollupError', 'PARSE_ERROR', 12, 'PARSE_ERROR']);
  assert.deepEqual(error.loc, { column: 6, file: 'main', line: 2 });
  assert.equal(error.frame, '1: // 😀\n2:   some broken code\n          ^');
  assert.ok(error.stack.startsWith(`RollupError: ${error.message}\n`));
});

test('when buildEnd fails after a failed build, the error tells of both', async () => {
  let closedWith;
  const plugin = {
    name: 'late',
    buildEnd() {
      this.error('second failure');
    },
    closeBundle: error => (closedWith = error),
  };
  const error = await rejection(bundleOf({ main: 'some broken code' }, { plugins: plugin }));
  assert.equal(closedWith, error);
  assert.deepEqual([error.code, error.id, error.pos], ['PARSE_ERROR', 'main', 5]);
  assert.match(error.message, /^main \(1:5\): .*\n.*\[plugin late\] second failure$/);
});

test('a position is traced through the maps of transforms', async () => {
  const plugins = {
    transform(code) {
      const edited = new MagicString(code).prepend('// one\n// two\n');
      return { code: edited.toString(), map: edited.generateMap({ hires: true }) };
    },
  };
  const { logs } = await bundleOf({ main: 'log(this);' }, { plugins });
  assert.deepEqual([logs[0].loc, logs[0].frame], [{ column: 4, file: 'main', line: 1 }, '1: log(this);\n       ^']);
});

test('whatever a hook throws or rejects with, the error names the plugin and the hook', async () => {
  const hooks = ['options', 'buildStart', 'resolveId', 'load', 'transform', 'moduleParsed', 'buildEnd', 'outputOptions', 'renderStart', 'renderChunk', 'generateBundle'];
  const values = [() => 'text', () => null, () => Object.freeze(new Error('frozen')), () => new DOMException('aborted', 'AbortError')];
  for (const hook of hooks) {
    for (const valueOf of values) {
      const failures = [
        () => {
          throw valueOf();
        },
        () => Promise.reject(valueOf()),
      ];
      for (const handler of hook === 'outputOptions' ? failures.slice(0, 1) : failures) {
        const plugins = { name: 'faulty', [hook]: { order: 'pre', handler } };
        const error = await rejection(bundleOf({ main: 'log();' }, { plugins }).then(({ bundle }) => bundle.generate({})));
        assert.deepEqual([error.code, error.plugin, error.hook], ['PLUGIN_ERROR', 'faulty', hook]);
      }
    }
  }
});

test('an import of a missing file says where it is and what was meant', async () => {
  const directory = createProject({ 'main.js': `\nimport './shapse.js';`, 'shapes.js': '' });
  const error = await rejection(rollup({ input: path.join(directory, 'main.js') }));
  assert.deepEqual([error.code, error.exporter, error.watchFiles], ['UNRESOLVED_IMPORT', './shapse.js', [path.join(directory, 'main.js')]]);
  assert.match(error.message, /main\.js \(2:7\): .*did you mean "\.\/shapes\.js"/);
});

test('of several broken files, the same one is reported every time', async () => {
  const files = { 'main.js': '' };
  for (let index = 0; index < 40; index++) {
    files['main.js'] += `import './${index}.js';`;
    files[`${index}.js`] = `${'log();\n'.repeat((40 - index) * 200)}broken code`;
  }
  const input = path.join(createProject(files), 'main.js');
  for (const plugins of [[], [{ transform: () => null }]]) {
    for (let run = 0; run < 3; run++) assert.equal(path.basename((await rejection(rollup({ input, plugins }))).id), '0.js');
  }
});

test('lone surrogates survive the way through the engine', async () => {
  const { bundle } = await bundleOf({ main: 'export const text = "\ud800é😀";' }, { plugins: { transform: code => `${code}\n` } });
  assert.match((await bundle.generate({ banner: '/* \udc00 */' })).output[0].code, /\udc00 \*\/[^]*"\ud800é😀"/);
  assert.equal(parseAst('"\ud800"').body[0].expression.value, '\ud800');
});

test('files in UTF-16, with a byte-order mark or with broken bytes are read as text', async () => {
  const directory = createProject({
    'main.js': `export { a } from './a.js'; export { b } from './b.js'; export { c } from './c.js';`,
    'a.js': Buffer.from('\ufeffexport const a = "é";', 'utf16le'),
    'b.js': '\ufeffexport const b = "é";',
    'c.js': Buffer.from('export const c = "é";', 'latin1'),
  });
  assert.deepEqual(await exportsOf(await rollup({ input: path.join(directory, 'main.js') })), { a: 'é', b: 'é', c: '\ufffd' });
});
