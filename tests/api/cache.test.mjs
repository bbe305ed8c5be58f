import assert from 'node:assert/strict';
import path from 'node:path';
import test from 'node:test';
import MagicString from 'magic-string';
import { createProject, writeFiles } from '../support/project.mjs';
import { bundleOf, evaluate, exportsOf, rollup, textsOf } from './support.mjs';

const throughJson = cache => JSON.parse(JSON.stringify(cache));

for (const [title, pass] of [['as it is', cache => cache], ['through JSON', throughJson]]) {
  test(`a cache passed ${title} gives the same files, and only changed modules are transformed`, async () => {
    const modules = { main: 'export { a } from "a"; export { b } from "b";', a: 'export const a = NUMBER;', b: 'export const b = 1;' };
    const transformed = [];
    let metas;
    const plugins = {
      name: 'numbers',
      transform(code, id) {
        transformed.push(id);
        this.emitFile({ type: 'asset', fileName: `${id}.txt`, source: code });
        const edited = new MagicString(code).replace('NUMBER', '42');
        return { code: edited.toString(), map: edited.generateDecodedMap({ hires: true }), meta: { length: code.length } };
      },
      buildEnd() {
        metas = ['a', 'b'].map(id => this.getModuleInfo(id).meta);
      },
    };
    const first = await bundleOf(modules, { plugins });
    modules.b = 'export const b = 200;';
    transformed.length = 0;
    const second = await bundleOf(modules, { plugins, cache: pass(first.bundle.cache) });
    assert.deepEqual(transformed, ['b']);
    assert.deepEqual(metas, [{ length: 24 }, { length: 21 }]);
    const rebuilt = await second.bundle.generate({ sourcemap: true });
    assert.deepEqual(textsOf(rebuilt), textsOf(await (await bundleOf(modules, { plugins })).bundle.generate({ sourcemap: true })));
    assert.deepEqual(await evaluate(rebuilt), { a: 42, b: 200 });
  });
}

test('with no plugins, a rebuild sees edits and new files', async () => {
  const directory = createProject({ 'main.js': 'export { value } from "./value";', 'value.js': 'export const value = 1;' });
  const build = cache => rollup({ input: path.join(directory, 'main.js'), cache });
  const first = await build();
  writeFiles(directory, { 'value.js': 'export const value = 2;' });
  const second = await build(first.cache);
  writeFiles(directory, { 'value.mjs': 'export const value = 3;' });
  const third = await build(second.cache);
  assert.deepEqual([await exportsOf(first), await exportsOf(second), await exportsOf(third)], [{ value: 1 }, { value: 2 }, { value: 3 }]);
});

test('a cache from a build with other built-in options is not taken at its word', async () => {
  const input = path.join(createProject({ 'main.js': 'export const mode = MODE;' }), 'main.js');
  const first = await rollup({ input, builtins: true, define: { MODE: '1' } });
  assert.deepEqual(await exportsOf(await rollup({ input, builtins: true, define: { MODE: '2' }, cache: first.cache })), { mode: 2 });
});
