import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rollup, virtual } from '../api/support.mjs';
import { build, buildAndRun, furl } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const times = (count, write) => Array.from({ length: count }, (_, index) => write(index));
const sum = `const one = Number('1');\nconsole.log(${times(50_000, () => 'one').join(' + ')});`;
const brackets = `console.log(${'['.repeat(1e6)}${']'.repeat(1e6)});`;

test('a sum of 50,000 terms', () => {
  assert.equal(buildAndRun(createProject({ 'main.js': sum }), 'main.js', ['--sourcemap']), '50000\n');
});

test('thousands of else if', () => {
  const chain = count => `const n = Number('${count - 1}');\n${times(count, index => `if (n === ${index}) console.log(${index});`).join('\nelse ')}\n`;
  assert.equal(buildAndRun(createProject({ 'main.js': chain(2000) }), 'main.js'), '1999\n');
  // Node itself cannot parse a longer one.
  assert.equal(build(createProject({ 'main.js': chain(20_000) }), ['main.js']).stdout, chain(20_000));
});

test('a chain of 20,000 modules, each using the next', () => {
  const files = Object.fromEntries(times(20_000, index => [`m${index}.js`, `import { depth as next } from './m${index + 1}.js';\nexport const depth = next + 1;`]));
  const project = createProject({ ...files, 'm20000.js': 'export const depth = 0;', 'main.js': `import { depth } from './m0.js';\nif (depth > 0) console.log(depth);` });
  assert.equal(buildAndRun(project, 'main.js'), '20000\n');
});

test('4,000 modules that each import one name from a barrel of them all', () => {
  const parts = times(4000, index => [
    [`part${index}.js`, `export const part${index} = () => ${index}, unused${index} = 'dropped';`],
    [`user${index}.js`, `import { part${index} } from './index.js';
      globalThis.sum = (globalThis.sum ?? 0) + part${index}();`],
  ]);
  const project = createProject({
    ...Object.fromEntries(parts.flat()),
    'index.js': times(4000, index => `export * from './part${index}.js';`).join('\n'),
    'main.js': `${times(4000, index => `import './user${index}.js';`).join('\n')}\nconsole.log(globalThis.sum);`,
  });
  assert.equal(buildAndRun(project, 'main.js'), `${(3999 * 4000) / 2}\n`);
  assert.doesNotMatch(readFiles(project, 'out')['bundle.mjs'], /dropped/);
});

for (const [shape, choose] of Object.entries({
  'a condition': (before, index) => `steps.includes(${index}) ? ${before}.concat('+') : ${before}`,
  'a logical operator': (before, index) => `(steps.includes(${index}) && ${before}.concat('+')) || ${before}`,
  'a function': (before, index) =>
    `(() => { if (steps.includes(${index})) return ${before}.concat('+'); return ${before}; })()`,
})) {
  test(`200 constants, each chosen by ${shape} from two uses of the one before`, () => {
    const project = createProject({
      'main.js': `const steps = JSON.parse('[0, 7, 199]'), text0 = String(steps.length);
        ${times(200, index => `const text${index + 1} = ${choose(`text${index}`, index)};`).join('\n')}
        console.log(text200, text200.length);`,
    });
    assert.equal(buildAndRun(project, 'main.js'), '3+++ 4\n');
  });
}

test('a chain of 3,000 functions that pass an object on, of which the last reads and changes it', () => {
  const steps = times(3000, index => `function step${index}(state) { return step${index + 1}(state) + 1; }`);
  const project = createProject({
    'main.js': `${steps.join('\n')}
      function step3000(state) { state.isDone = true; return state.start; }
      const state = { start: 5, isDone: false };
      console.log(step0(state), state.isDone ? 'done' : 'waiting');`,
  });
  assert.equal(buildAndRun(project, 'main.js'), '3005 done\n');
});

test('8,000 CommonJS modules that require one helper', () => {
  const icon = index => [`icon${index}.cjs`, `exports.icon = require('./helper.cjs').make(${index});`];
  const uses = times(8000, index => `sum += require('./icon${index}.cjs').icon.id;`);
  const project = createProject({
    ...Object.fromEntries(times(8000, icon)),
    'helper.cjs': 'exports.make = id => ({ id });',
    'main.cjs': `let sum = 0;\n${uses.join('\n')}\nconsole.log(sum);`,
  });
  assert.equal(buildAndRun(project, 'main.cjs'), '31996000\n');
});

test('8,000 blocks of one namespace, each of which reads the one before', () => {
  const blocks = times(8000, index => `namespace Api { export const id${index + 1} = id${index} + 1; }`);
  const main = `namespace Api { export const id0 = 0; }\n${blocks.join('\n')}\nconsole.log(Api.id8000);`;
  assert.equal(buildAndRun(createProject({ 'main.ts': main }), 'main.ts'), '8000\n');
});

test('a file of 50 MB', () => {
  const rows = times(500_000, index => `{ id: ${index}, text: '${'x'.repeat(80)}' },`).join('\n');
  assert.equal(buildAndRun(createProject({ 'main.js': `const rows = [\n${rows}\n];\nconsole.log(rows.length);` }), 'main.js'), '500000\n');
});

test('a million brackets are refused with their position', () => {
  const { status, stderr } = furl(createProject({ 'main.js': brackets }), ['main.js']);
  assert.equal(status, 1);
  assert.match(stderr, /main\.js:1:\d+/);
  assert.doesNotMatch(stderr, / at Furl\./);
});

test('the Node addon survives the sum and the brackets', async () => {
  const bundle = await rollup({ input: 'main', plugins: [virtual({ main: sum })] });
  assert.equal((await bundle.generate({})).output[0].code, `${sum}\n`);
  await assert.rejects(rollup({ input: 'main', plugins: [virtual({ main: brackets })] }), { code: 'PARSE_ERROR' });
});
