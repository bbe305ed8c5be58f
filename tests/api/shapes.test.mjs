// What hooks are given has Rollup's fields, values and order, because plugins write it into manifests.
import assert from 'node:assert/strict';
import test from 'node:test';
import * as reference from 'rollup';
import { rollup, virtual } from './support.mjs';

const modules = {
  main: `import x from 'outside'; import('lazy'); export const a = 1; export * from 'shared'; export { q as default } from 'shared'; log(x);`,
  lazy: `import { q } from 'shared'; log(q, import.meta.url);`,
  shared: 'export const q = Math.random(), unused = 2;',
};

async function observe(bundler) {
  const seen = {};
  const note = (name, value) => void (seen[name] = JSON.stringify(value));
  const observer = {
    name: 'observer',
    buildStart() {
      note('reference ids', [this.emitFile({ type: 'asset', name: 'a.txt', source: 'x' }), this.emitFile({ type: 'asset', source: 'y' })]);
    },
    resolveId: (source, ...rest) => note(`resolveId ${source} ${rest[0]}`, rest),
    resolveDynamicImport: (...parameters) => note('resolveDynamicImport', parameters),
    transform(_, id, options) {
      note(`transform ${id}`, [options, this.getCombinedSourcemap(), Object.keys(this).toSorted()]);
    },
    buildEnd() {
      for (const id of this.getModuleIds()) note(`info ${id}`, { ...this.getModuleInfo(id), ast: null });
    },
    renderStart: options => note('output options', { ...options, plugins: null }),
    renderChunk: (_, chunk) => note(`renderChunk ${chunk.name}`, chunk),
    generateBundle(_, bundle) {
      note('bundle', bundle);
      // Furl places its own mappings, which tests/output/source-maps.test.mjs checks.
      seen.bundle = seen.bundle.replaceAll(/(?<="mappings\\?":\\?")[^"\\]+/g, '');
    },
  };
  const bundle = await bundler({ input: 'main', external: ['outside'], plugins: [observer, virtual(modules)] });
  await bundle.generate({
    sourcemap: true,
    assetFileNames: asset => note(`assetFileNames ${asset.source}`, asset) ?? '[name][extname]',
    chunkFileNames: chunk => note(`chunkFileNames ${chunk.name}`, chunk) ?? '[name]-[hash].js',
  });
  return seen;
}

test('hooks see what they see under Rollup', async () => {
  assert.deepEqual(await observe(rollup), await observe(reference.rollup));
});
