import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import vm from 'node:vm';
import { rollup } from '../../dist/es/rollup.mjs';
import { SOURCES } from '../output/format-cases.mjs';
import { withPage } from '../support/browser.mjs';
import { build } from '../support/commands.mjs';
import { createProject, repositoryRoot } from '../support/project.mjs';

const site = createProject({
  'worker.mjs': `const { rollup } = await import('./dist/browser/furl.mjs');
    const bundle = await rollup({ input: 'a', plugins: [{ resolveId: id => id, load: () => 'export default 1 + 1;' }] });
    postMessage((await bundle.generate({})).output[0].code);`,
});
for (const folder of ['dist/browser', 'examples/playground']) fs.cpSync(path.join(repositoryRoot, folder), path.join(site, folder), { recursive: true });
build(path.join(site, 'examples/playground'), ['--config', 'furl.json']);

const STYLES = [{}, { compact: true, generatedCode: 'es2015' }, { minify: true, banner: '/*! é 𝒳 */' }];
const OUTPUTS = ['es', 'cjs', 'amd', 'system', 'iife', 'umd'].flatMap(format => STYLES.map(style => ({
  format,
  name: 'my.lib',
  globals: { ext: 'Ext' },
  exports: 'named',
  dir: '/out',
  sourcemap: true,
  inlineDynamicImports: format === 'iife' || format === 'umd',
  ...style,
})));

// Runs both here and in the page.
async function generateAll([sources, outputs], engine) {
  engine ??= (await import('furl-bundler/browser')).rollup;
  const files = Object.fromEntries(Object.entries(sources).map(([name, code]) => [`/src/${name}`, code]));
  const missing = async () => Promise.reject(new Error('missing'));
  const fs = {
    lstat: async file => (file in files ? { isFile: () => true, isSymbolicLink: () => false } : missing()),
    readdir: async () => Object.keys(sources),
    readFile: async file => files[file],
  };
  const bundle = await engine({ input: '/src/main.js', external: ['ext'], fs, onwarn() {} });
  const results = [];
  for (const options of outputs) results.push((await bundle.generate(options)).output.map(file => [file.fileName, file.code ?? file.source, file.map?.toUrl() ?? null]));
  return results;
}

test('the browser build', t => withPage(site, async page => {
  page.setDefaultTimeout(120_000);
  const status = text => page.getByRole('status').getByText(text).waitFor();
  const output = () => page.locator('#output pre').allTextContents();

  await t.test('the playground shows output as modules and the format change', async () => {
    await status('es,');
    assert.equal((await output()).length, 2);
    assert.doesNotMatch((await output())[0], /girth|: number/);
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

    await page.getByText('Add a module').click();
    await page.getByLabel('Code').last().fill(`export const text = '</pre><img src=x>';`);
    await page.getByLabel('Code').first().fill(`export { area } from './shapes';\nexport { text } from './module1.js';`);
    await page.getByLabel('Minify').check();
    await page.getByLabel('Format').selectOption('iife');
    await status('iife,');
    assert.equal(vm.runInNewContext(`${(await output())[0]}; bundle.area(1) + bundle.text`), `${Math.PI}</pre><img src=x>`);
    assert.equal(await page.locator('img').count(), 0);
  });

  await t.test('the playground shows errors, and recovers', async () => {
    await page.getByLabel('Code').last().fill('export const = 1;');
    await status('Failed');
    assert.match(await page.locator('.error').textContent(), /PARSE_ERROR.*module1\.js \(1:13\)/s);
    await page.getByLabel('Code').last().fill('export const text = 1;');
    await status('iife,');
    assert.equal(await page.locator('.error').count(), 0);
  });

  await t.test('its output equals the native engine\'s in every format', async () => {
    assert.deepEqual(await page.evaluate(generateAll, [SOURCES, OUTPUTS]), await generateAll([SOURCES, OUTPUTS], rollup));
  });

  await t.test('plugins get large and ill-formed text, and bad input is an error that the engine survives', async () => {
    const results = await page.evaluate(async () => {
      const { rollup } = await import('furl-bundler/browser');
      const attempt = code => rollup({ input: '/a.js', plugins: [{ resolveId: id => id, load: () => code, transform: { filter: { id: '**/*.js' }, handler: text => text } }] })
        .then(bundle => bundle.generate({}))
        .then(({ output }) => output[0].code.includes(code.slice(15)), error => error.code);
      const deep = `export default ${'['.repeat(20_000)}${']'.repeat(20_000)};`;
      return [await attempt(undefined), await attempt(deep), await attempt(`export default '${'é𝒳'.repeat(50_000)}';`), await attempt(`export default '\ud800';`)];
    });
    assert.deepEqual(results, ['NO_FS_IN_BROWSER', 'PARSE_ERROR', true, true]);
  });

  await t.test('it runs in a worker', async () => {
    const code = await page.evaluate(() => new Promise((resolve, reject) => {
      Object.assign(new Worker('/worker.mjs', { type: 'module' }), { onmessage: event => resolve(event.data), onerror: event => reject(new Error(event.message)) });
    }));
    assert.equal((await import(`data:text/javascript,${encodeURIComponent(code)}`)).default, 2);
  });
}, { page: 'examples/playground/' }));
