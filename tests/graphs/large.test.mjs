import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rollup, virtual } from '../api/support.mjs';
import { build, buildAndRun, furl } from '../support/commands.mjs';
import { createProject } from '../support/project.mjs';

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
