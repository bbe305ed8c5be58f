import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { transformSync } from 'esbuild';
import { withPage } from '../support/browser.mjs';
import { build, buildAndRun, furl } from '../support/commands.mjs';
import { createProject, readFiles, testPackages, writeFiles } from '../support/project.mjs';

const rules = (...names) => names.map(name => `.${name}{top:0}`).join('');
const sheets = (...names) => Object.fromEntries(names.map(name => [`${name}.css`, `.${path.basename(name)} { top: 0 }`]));

test('each entry gets its styles in execution order, lazy ones last', () => {
  const project = createProject({
    ...sheets('first', 'inner', 'last', 'lazy', 'dead', 'node_modules/ui/used', 'node_modules/ui/unused'),
    'main.js': `import './first.css';\nimport './inner.js';\nimport './last.css';\nimport { used } from 'ui';\nimport('./lazy.js');\nif (false) import('./dead.css');\nconsole.log(used());`,
    'other.js': `import './last.css';\nimport './inner.js';`,
    'inner.js': `import './inner.css';\nimport './first.css';`,
    'lazy.js': `import './lazy.css';\nconsole.log('lazy');`,
    'node_modules/ui/package.json': { sideEffects: false },
    'node_modules/ui/index.js': `export * from './used.js';\nexport * from './unused.js';`,
    'node_modules/ui/used.js': `import './used.css';\nexport const used = () => String(1);`,
    'node_modules/ui/unused.js': `import './unused.css';\nexport const unused = () => String(2);`,
  });
  assert.equal(buildAndRun(project, 'main.js'), '1\nlazy\n');
  build(project, ['main.js', 'other.js', '--dir', 'both', '--minify']);
  const files = readFiles(project, 'both');
  assert.equal(files['main.css'].trim(), rules('first', 'inner', 'last', 'used', 'lazy'));
  assert.equal(files['other.css'].trim(), rules('last', 'inner', 'first'));
});

test('a required sheet is extracted too', () => {
  const project = createProject({ ...sheets('a'), 'b.module.css': '.b { top: 0 }', 'main.cjs': `require('./a.css');\nconsole.log(require('./b.module.css').b);` });
  assert.equal(buildAndRun(project, 'main.cjs', ['--cssModuleNames', '[local]2', '--minify']), 'b2\n');
  assert.equal(readFiles(project, 'out')['bundle.css'].trim(), rules('a', 'b2'));
});

test('a sheet that is imported as text is not extracted', () => {
  const project = createProject({
    ...sheets('b'),
    'a.css': `@import 'b.css';\na { background: url(dot.png) }`,
    'dot.png': 'dot',
    'main.js': `import a from './a.css';\nimport b from './b.css?inline';\nimport raw from './b.css?raw';\nconsole.log([a, b, raw].join('|'));`,
  });
  assert.match(buildAndRun(project, 'main.js', ['--minify']), /^\.b{top:0}a{background:url\("file:.*\/out\/assets\/dot-[\w-]{8}\.png"\)}\|\.b{top:0}\|\.b { top: 0 }\n$/);
  assert.deepEqual(Object.keys(readFiles(project, 'out')).map(name => path.extname(name)), ['.png', '.mjs']);
});

test('a sheet can be the entry, and its assets are addressed from its own folder', () => {
  const project = createProject({ 'src/site.css': `a { content: 'é'; background: url("../a b.png#c") }`, 'a b.png': 'image' });
  build(project, ['src/site.css', '--dir', 'out', '--entryFileNames', 'css/[name].js', '--assetFileNames', '[name][extname]', '--minify']);
  assert.deepEqual(readFiles(project, 'out'), { 'a b.png': 'image', 'css/site.css': `@charset "UTF-8";a{content:'é';background:url("../a%20b.png#c")}\n` });
  build(project, ['src/site.css', '--file', 'single/all.css']);
  assert.match(readFiles(project, 'single')['all.css'], /content: 'é'/);
});

test('a hashed name follows the styles, not the script', () => {
  const project = createProject({ ...sheets('a'), 'main.js': `import './a.css';\nconsole.log(1);` });
  const names = out => (build(project, ['main.js', '--dir', out, '--entryFileNames', '[name]-[hash].js']), Object.keys(readFiles(project, out)));
  const before = names('before');
  writeFiles(project, { 'a.css': '.a { top: 1px }' });
  assert.deepEqual(names('after').filter(name => !before.includes(name)).map(name => name.replace(/-.{8}\./, '-HASH.')), ['main-HASH.css']);
});

for (const flags of [[], ['--minify']]) {
  test(`the source map leads to each declaration ${flags}`, () => {
    const project = createProject({
      'a.css': `@import 'sub/b.css';\n/* 😀 */ a { content: '😀'; color: red }`,
      'sub/b.css': `b {\n  margin: 1px;\n}\n/*# sourceMappingURL=b.css.map */`,
      'sub/b.css.map': { version: 3, sources: ['b.scss'], sourcesContent: ['\n\nb { margin: $one }'], mappings: 'AAEA;EAAI' },
      'main.js': `import './a.css';\nconsole.log(1);`,
    });
    build(project, ['main.js', '--dir', 'out', '--sourcemap', ...flags]);
    const { 'main.css': css, 'main.css.map': json } = readFiles(project, 'out');
    assert.deepEqual(css.match(/sourceMappingURL=\S+/g), ['sourceMappingURL=main.css.map']);
    const originOf = word => {
      const lines = css.slice(0, css.indexOf(word)).split('\n');
      const { source, line, column } = originalPositionFor(new TraceMap(json), { line: lines.length, column: lines.at(-1).length });
      return `${source}:${line}:${column}`;
    };
    assert.deepEqual([originOf('color'), originOf('margin')], ['../a.css:2:28', '../sub/b.scss:3:4']);
  });
}

test('names in CSS Modules differ by file and not by checkout', () => {
  const files = { 'a.module.css': '.box { top: 0 }', 'b.module.css': '.box { top: 1px }', 'main.js': `import a from './a.module.css';\nimport { box } from './b.module.css';\nconsole.log(a.box, box);` };
  const [printed, elsewhere] = [createProject(files), createProject(files)].map(project => buildAndRun(project, 'main.js'));
  assert.match(printed, /^box_(\w{6}) box_(?!\1)\w{6}\n$/);
  assert.equal(printed, elsewhere);
});

test('a composed class comes first, also through @import', () => {
  const project = createProject({
    'base.module.css': `@import 'site.css';\n.base { top: 0 }`,
    'a.module.css': `.a { composes: other from './other.module.css'; top: 0 }`,
    'other.module.css': '.other { top: 0 }',
    'site.css': `@import 'a.module.css';`,
    'main.js': `import { base } from './base.module.css';\nconsole.log(base);`,
  });
  assert.equal(buildAndRun(project, 'main.js', ['--cssModuleNames', '[local]', '--minify']), 'base\n');
  assert.equal(readFiles(project, 'out')['bundle.css'].trim(), rules('other', 'a', 'base'));
});

test('injected sheets and sheet objects style a page', async () => {
  const project = createProject({
    'index.html': '<p></p><script type="module" src="out/main.js"></script>',
    'base.module.css': '.base { color: rgb(1, 1, 1); top: 1px }',
    'a.module.css': `.a { composes: base from './base.module.css'; color: rgb(2, 2, 2); --text: '</style>' }`,
    'adopted.css': 'p { left: 3px }',
    'main.js': `import { a } from './a.module.css';\nimport sheet from './adopted.css' with { type: 'css' };\ndocument.adoptedStyleSheets = [sheet];\ndocument.querySelector('p').className = a;`,
  });
  build(project, ['main.js', '--dir', 'out', '--cssInject']);
  assert.deepEqual(Object.keys(readFiles(project, 'out')), ['main.js']);
  const style = await withPage(project, page => page.$eval('p', element => ['color', 'top', 'left'].map(name => getComputedStyle(element)[name])));
  assert.deepEqual(style, ['rgb(2, 2, 2)', '1px', '3px']);
});

test('bundled sheets give the colours that they give apart', async () => {
  const layers = (...names) => names.map((name, index) => `@layer ${name}
    { p { color: rgb(${index + 1}, 0, 0) } }`).join('');
  const cases = [
    ...['print', 'screen', 'supports(top: nowhere)',
      'supports(top: 0) screen'].map(when => `@import 'plain.css' layer(b) ${when}; ${layers('a', 'b')}`),
    `@layer a, b; @import url('/served.css') layer(b); ${layers('a')}`,
    `@layer b, a; @import url('/served.css') layer(b); ${layers('a')}`,
    `@import 'layered.css' layer(a); @import url('/served.css') layer(b);`,
    `@import 'layered.css'; @import url('/served.css') layer(x.b);`,
    `@import 'layered.css' layer(a) print; @import url('/served.css') layer(b); ${layers('a')}`,
    ...['rgb(10, 20, 30)', '#ffffff', 'a , b', '0.50px', '( a: b )'].flatMap(value => [
      `body { --a: ${value} } @container style(--a: ${value}) { p { color: green } }`,
      `body { --a: ${value} } p { color: if(style(--a: ${value}): green; else: red) }`,
    ]),
  ];
  const names = cases.map((_, index) => `case${index}.css`);
  const project = createProject({
    ...Object.fromEntries(names.map((name, index) => [name, cases[index]])),
    'index.html': '<!doctype html><p>',
    'plain.css': 'p { top: 0 }',
    'layered.css': layers('x.a'),
    'served.css': 'p { color: blue }',
  });
  build(project, [...names, '--dir', 'out']);
  build(project, [...names, '--dir', 'small', '--minify']);
  const [apart, ...bundled] = await withPage(project, page => page.evaluate(async sheetNames => {
    const colours = [[], [], []];
    for (const [index, folder] of ['.', 'out', 'small'].entries()) {
      for (const name of sheetNames) {
        const link = Object.assign(document.createElement('link'), { rel: 'stylesheet', href: `${folder}/${name}` });
        await new Promise(resolve => document.head.appendChild(link).addEventListener('load', resolve));
        colours[index].push(getComputedStyle(document.querySelector('p')).color);
        link.remove();
      }
    }
    return colours;
  }, names));
  assert.ok(apart.filter(colour => colour !== 'rgb(0, 0, 0)').length >= 14, apart.join());
  assert.deepEqual(bundled, [apart, apart]);
});

test('a CSS Module can scope an animation where it is used, and name a file by a value', () => {
  const project = createProject({
    'a.module.css': `@value file: './b.module.css'; @value accent from file; @keyframes own {}
      @keyframes global(open) {}
      .a { composes: b from file; color: accent;
        animation: global(own) 1s, own 2s, local(other) 3s, :global(open) 4s }`,
    'b.module.css': '@value accent: teal; .b { top: 0 }',
    'main.js': `import { a } from './a.module.css'; console.log(a);`,
  });
  assert.equal(buildAndRun(project, 'main.js', ['--cssModuleNames', 'x-[local]', '--minify']), 'x-a x-b\n');
  const expected = '@keyframes x-own{}@keyframes open{}.x-a{color:teal;animation:own 1s,x-own 2s,x-other 3s,open 4s}';
  assert.equal(readFiles(project, 'out')['bundle.css'].trim(), `.x-b{top:0}${expected}`);
});

test('Bootstrap means the same to an independent reader after minifying', () => {
  const original = fs.readFileSync(path.join(testPackages, 'bootstrap/dist/css/bootstrap.css'), 'utf8');
  const project = createProject({ 'site.css': original });
  build(project, ['site.css', '--dir', 'out', '--minify']);
  const minified = readFiles(project, 'out')['site.css'];
  // Around var() and in custom properties, esbuild keeps spaces that have no meaning.
  const normalized = css => transformSync(css, { loader: 'css', minify: true }).code.replace(/\s*([,*/])\s*/g, '$1').replace(/(--[\w-]+:) (?![;}])/g, '$1').split('}');
  assert.deepEqual(normalized(minified), normalized(original));
  assert.ok(minified.length < original.length * 0.85);
});

test('a mistake in an imported sheet is reported with its place', () => {
  const { status, stderr } = furl(createProject({ 'a.css': `@import 'b.css';`, 'b.css': 'a {}\nb { color: red', 'main.js': `import './a.css';` }), ['main.js', '--dir', 'out']);
  assert.equal(status, 1);
  assert.match(stderr, /never closed[^]*b\.css:2:3/);
});
