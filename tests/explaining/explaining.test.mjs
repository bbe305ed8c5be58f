import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { bundleOf } from '../api/support.mjs';
import { withPage } from '../support/browser.mjs';
import { build, furl } from '../support/commands.mjs';
import { createProject } from '../support/project.mjs';

const MARKUP = 'src/<script>alert(1)<!--.js';

const project = createProject({
  'src/main.js': `import { theme } from './theme.js';\nimport './setup.js';\nimport 'widgets';\nimport 'tiny';\nconsole.log(theme);\nexport { VERSION } from './version.js';\nimport('./lazy.js').then(console.log);`,
  'src/theme.js': `import { mix } from './colors/index.js';\nexport const theme = mix('red', 'blue');`,
  'src/colors/index.js': `export * from './mix.ts';`,
  'src/colors/mix.ts': `type Color = string;\nexport function mix(a: Color, b: Color) { return a + b; }\nexport function darken() {}`,
  'src/setup.js': `import './${path.basename(MARKUP)}';`,
  [MARKUP]: `\nglobalThis.markup = '</script>';`,
  'src/version.js': `export const VERSION = '1.0';`,
  'src/lazy.js': `export const page = 'lazy';`,
  'node_modules/tiny/index.js': `export {};\nconsole.log('tiny 2');`,
  'node_modules/widgets/index.js': `import 'tiny';`,
  'node_modules/widgets/node_modules/tiny/index.js': `export {};\nconsole.log('tiny 1');`,
});
const explain = (...flags) => build(project, ['src/main.js', '--dir', 'out', ...flags]).stderr;
const stepsFor = query => explain('--why', query).match(/because:\n((?: {2}\S+\.[jt]s\S* [a-z].*\n)+)/)[1].trim().split('\n  ');

test('--why follows uses and imports from an export to the side effect', () => {
  assert.deepEqual(stepsFor('mix'), [
    'src/colors/mix.ts:2:17 declares "mix"',
    `src/theme.js:1:10 imports it from "./colors/index.js"`,
    'src/theme.js:2:22 uses "mix"',
    'src/theme.js:2:1 is where that happens, declaring "theme"',
    `src/main.js:1:10 imports it from "./theme.js"`,
    'src/main.js:5:13 uses "theme"',
    'src/main.js:5:1 has a side effect: console.log(theme);',
    'src/main.js is an entry',
  ]);
});

test('--why explains modules with effects, exports of entries and dynamic imports', () => {
  assert.deepEqual(stepsFor(MARKUP).slice(0, 3), [
    `${MARKUP}:2:1 has a side effect: globalThis.markup = '</script>';`,
    `src/setup.js:1:1 imports ${MARKUP}`,
    'src/main.js:2:1 imports src/setup.js',
  ]);
  assert.equal(stepsFor('version.js').at(-1), 'src/main.js is an entry, and exports "VERSION"');
  assert.equal(stepsFor('src/lazy.js#page')[1], 'src/main.js:7:1 loads "page" with import()');
});

test('--why says what is dropped, and suggests a name for a slip', () => {
  assert.match(explain('--why', 'darken'), /"darken" of src\/colors\/mix\.ts is not in the bundle/);
  assert.match(explain('--why', 'thme'), /WHY_NOT_FOUND[^]*did you mean "theme"/);
});

test('--report lists packages and modules, and flags a package that is there twice', () => {
  const text = explain('--report');
  assert.match(text, /Packages\n.*%  \(this project\)\n.*22 B.*%  tiny \(/);
  assert.match(text, /tiny is bundled twice: .*node_modules\/tiny, .*node_modules\/tiny/);
});

test('--report FILE.json has the sizes of the files', () => {
  explain('--report', 'report.json');
  const { chunks, duplicates } = JSON.parse(fs.readFileSync(path.join(project, 'report.json'), 'utf8'));
  for (const { fileName, size } of chunks) assert.equal(size, fs.statSync(path.join(project, 'out', fileName)).size);
  assert.equal(chunks[0].modules.find(module => module.id === 'src/version.js').size, `const VERSION = '1.0';`.length);
  assert.deepEqual(duplicates[0].folders.toSorted(), ['node_modules/tiny', 'node_modules/widgets/node_modules/tiny']);
});

test('--report refuses a kind of file that it cannot write', () => {
  const { status, stderr } = furl(project, ['src/main.js', '--dir', 'out', '--report=sizes.csv']);
  assert.equal(status, 1);
  assert.match(stderr, /\.html or a \.json/);
});

test('the treemap searches, switches sizes and shows reasons, with markup in names as text', async () => {
  explain('--report', 'report.html');
  await withPage(project, async page => {
    assert.equal(await page.locator('script').count(), 2);
    await page.fill('#search', '<script>');
    assert.equal(await page.textContent('#summary'), '1 module, 32 B');
    await page.click('.module:not(.dimmed)');
    assert.equal(await page.textContent('#name'), MARKUP);
    assert.match(await page.textContent('#reasons'), /has a side effect: globalThis\.markup = '<\/script>';/);
    await page.check('[value=gzipSize]');
    assert.notEqual(await page.textContent('#summary'), '1 module, 32 B');
    assert.equal(await page.textContent('#duplicates'), 'tiny is bundled 2 times');
  }, { page: 'report.html' });
});

test('the JavaScript API logs both', async () => {
  const { bundle, logs } = await bundleOf({ main: 'export const answer = 42;' });
  await bundle.generate({ why: 'answer', report: true });
  assert.deepEqual(logs.map(log => log.code), ['WHY', 'REPORT']);
  assert.match(logs[0].message, /main is an entry, and exports "answer"/);
});
