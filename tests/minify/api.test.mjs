import assert from 'node:assert/strict';
import { test } from 'node:test';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import MagicString from 'magic-string';
import { bundleOf } from '../api/support.mjs';

const main = 'export const read = async store => ({ ...store, _count: 2 })._count;';
const load = code => import(`data:text/javascript,${encodeURIComponent(code)}`);

test('target and minify work through the Rollup API, where external cannot claim the helpers', async () => {
  const { bundle } = await bundleOf({ main }, { target: 'es2015', external: id => id !== 'main' });
  const [{ code, imports }] = (await bundle.generate({ minify: { properties: /^_/ } })).output;
  assert.deepEqual(imports, []);
  assert.doesNotMatch(code, /async|\.\.\.|_count/);
  assert.equal(await (await load(code)).read({}), 2);
});

test('the minifier runs after renderChunk, and maps through it', async () => {
  const renderChunk = code => {
    const text = new MagicString(code).prepend('export const added = 1 + 2;\n');
    return { code: text.toString(), map: text.generateMap({ hires: true }) };
  };
  const { bundle } = await bundleOf({ main }, { plugins: [{ name: 'add', renderChunk }] });
  const [{ code, map }] = (await bundle.generate({ minify: true, sourcemap: true })).output;
  assert.equal((await load(code)).added, 3);
  assert.doesNotMatch(code, /\+/);
  const { line, column, name } = originalPositionFor(new TraceMap(map), { line: 1, column: code.indexOf('...') + 3 });
  assert.deepEqual([line, column, name], [1, main.indexOf('...') + 3, 'store']);
});
