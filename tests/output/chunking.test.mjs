import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, buildAndRun, furl, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const range = count => Array.from({ length: count }, (_, index) => index);
const toModules = ['--dir', 'out', '--entryFileNames', '[name].mjs', '--chunkFileNames', '[name].mjs'];
const fileWith = (project, text) =>
  Object.entries(readFiles(project, 'out')).filter(([, code]) => code.includes(text)).map(([name]) => name).join();

test('a module stays with its importer only if every chain of dynamic imports has loaded it', () => {
  const project = createProject({
    'main.js': `import('./left.js'); import('./right.js');`,
    'left.js': `import './both.js'; import './one.js'; import('./end.js');`,
    'right.js': `import './both.js'; import('./end.js'); import('./right.js');`,
    'end.js': `import './both.js'; import './one.js'; import('./left.js'); import('./last.js');`,
    'last.js': `import './one.js'; import './end.js'; console.log('LAST');`,
    'both.js': `console.log('BOTH');`,
    'one.js': `console.log('ONE');`,
  });
  build(project, ['main.js', ...toModules]);
  assert.equal(fileWith(project, 'BOTH'), 'both.mjs');
  assert.equal(fileWith(project, 'ONE'), 'one.mjs');
  assert.equal(Object.keys(readFiles(project, 'out')).length, 7);
  assert.equal(node(project, ['out/main.mjs']), 'BOTH\nONE\nLAST\n');
});

test('a chunk that is awaited, even through another, never imports the chunk that waits', () => {
  const project = createProject({
    'main.js': `import { word } from './shared.js'; const page = import('./page.js');
      console.log(word, (await page).default);`,
    'page.js': `export default (await import('./part.js')).default;`,
    'part.js': `import { word } from './shared.js'; export default word + '!';`,
    'shared.js': `export const word = String('hello');`,
  });
  for (const size of ['1', '100000']) {
    assert.equal(buildAndRun(project, 'main.js', ['--experimentalMinChunkSize', size]), 'hello hello!\n');
  }
});

test('the effects behind a wide barrel run once and in order for each of its importers', () => {
  const [members, pages] = [range(300), range(12)];
  const project = createProject(Object.fromEntries([
    ['barrel.js', members.map(index => `export * from './member${index}.js';`).join('\n')],
    ...members.map(index => [`member${index}.js`,
      `export const value${index} = Number('${index}');
      ${index % 3 ? '' : `(globalThis.ran ??= []).push(${index});`}`]),
    ...pages.map(index => [`page${index}.js`,
      `import { value${index} } from './barrel.js'; console.log(value${index}, globalThis.ran.join());`]),
  ]));
  build(project, [...pages.map(index => `page${index}.js`), ...toModules]);
  for (const index of [0, 1, 11]) {
    assert.equal(node(project, [`out/page${index}.mjs`]), `${index} ${members.filter(member => member % 3 === 0)}\n`);
  }
});

test('long chains of static and of dynamic imports are split without deep recursion', () => {
  const count = 4000;
  const project = createProject(Object.fromEntries([
    ['main.js', `import { value } from './static0.js'; globalThis.total = value; import('./lazy0.js');`],
    ...range(count).map(index => [`static${index}.js`, index === count - 1 ? `export const value = Number('1');`
      : `import { value as rest } from './static${index + 1}.js'; export const value = rest + 1;`]),
    ...range(100).map(index => [`lazy${index}.js`, `import { value } from './static${count - 1}.js'; total += value;
      ${index === 99 ? 'console.log(total)' : `import('./lazy${index + 1}.js')`};`]),
  ]));
  assert.equal(buildAndRun(project, 'main.js'), `${count + 100}\n`);
  assert.equal(Object.keys(readFiles(project, 'out')).length, 1 + 100);
});

test('export names that are strings are refused only where the target would have to read one', () => {
  const project = createProject({
    'exports.js': `const size = 2; export { size as 'font-size' };`,
    'imports.js': `import { 'font-size' as size } from 'outside'; console.log(size);`,
    'passes.js': `export { 'font-size' as size } from 'outside';`,
    'inside.js': `import { 'font-size' as size } from './exports.js'; console.log(size);`,
  });
  for (const entry of ['exports.js', 'imports.js', 'passes.js']) {
    const { status, stderr } = furl(project, [entry, '--target', 'es2020', '--external', 'outside']);
    assert.equal(status, 1);
    assert.match(stderr, /UNSUPPORTED_SYNTAX[^]*font-size[^]*es2022/);
    assert.match(build(project, [entry, '--target', 'es2022', '--external', 'outside']).stdout, /"font-size"/);
    build(project, [entry, '--target', 'es2020', '--external', 'outside', '--format', 'cjs']);
  }
  assert.equal(buildAndRun(project, 'inside.js', ['--target', 'es2020']), '2\n');
});

test('an export named * is no namespace, in whichever file it comes from', () => {
  const project = createProject({
    'main.js': `import { '*' as star, '*source' as source } from './lib.js'; export { '*' } from './lib.js';
      console.log(star, source);`,
    'lib.js': `const star = String('star'), source = String('source'); export { star as '*', source as '*source' };`,
    'run.mjs': `console.log((await import('./es/main.mjs'))['*'], (await import('./cjs/main.cjs')).default['*']);`,
  });
  for (const [format, extension] of [['es', 'mjs'], ['cjs', 'cjs']]) {
    build(project, ['main.js', 'lib.js', '-f', format, '-d', format, '--entryFileNames', `[name].${extension}`]);
  }
  assert.equal(node(project, ['run.mjs']), 'star source\nstar source\nstar star\n');
});

test('each of many entries that only re-export shares a file with its own module alone', () => {
  const indices = range(150);
  const project = createProject(Object.fromEntries([
    ['all.js', indices.map(index => `import { value as v${index} } from './m${index}.js';
      console.log(v${index});`).join('')],
    ...indices.map(index => [`m${index}.js`, `export const value = 'value of ${index}.';`]),
    ...indices.map(index => [`only${index}.js`, `export { value } from './m${index}.js';`]),
  ]));
  build(project, ['all.js', ...indices.map(index => `only${index}.js`), ...toModules]);
  assert.equal(Object.keys(readFiles(project, 'out')).length, 1 + indices.length);
  for (const index of [0, 77, 149]) assert.equal(fileWith(project, `value of ${index}.`), `only${index}.mjs`);
  assert.equal(node(project, ['out/all.mjs']), indices.map(index => `value of ${index}.\n`).join(''));
});

test('a tag in preserved JSX stays a variable, whatever its module calls it', () => {
  const project = createProject({
    'main.js': `import { button as Button } from './button.js'; import Card from './card.js';
      import { link as Link } from 'outside'; import Icon from 'icon';
      console.log([<Button></Button>, <Card/>, <Link/>, <Icon/>].join());`,
    'button.js': `export const button = String('a button');`,
    'card.js': `const card = String('a card'); export default card;`,
    'node_modules/outside/index.js': `exports.link = 'a link';`,
    'node_modules/icon/index.js': `module.exports = 'an icon';`,
    'jsx.js': `globalThis.React = { createElement: tag => tag };`,
  });
  for (const [format, file] of [['es', 'bundle.mjs'], ['cjs', 'bundle.cjs']]) {
    const flags = ['--no-builtins', '--external', 'outside,icon', '--format', format];
    build(project, ['main.js', '--jsx', 'preserve', ...flags, '--file', 'preserved.js']);
    build(project, ['preserved.js', '--jsx.mode', 'classic', ...flags, '--file', file]);
    assert.equal(node(project, ['--require', './jsx.js', file]), 'a button,a card,a link,an icon\n');
  }
});
