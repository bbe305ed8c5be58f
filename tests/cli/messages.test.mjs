import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, furl } from '../support/commands.mjs';
import { createProject } from '../support/project.mjs';

const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test('an error says what, where and what to do', () => {
  const project = createProject({ 'src/main.js': `import { cirlce } from './shapes.js';\ncirlce();`, 'src/shapes.js': 'export function circle() {}' });
  const { status, stdout, stderr } = furl(project, ['src/main.js']);
  assert.deepEqual([status, stdout], [1, '']);
  const [headline, ...frame] = stderr.trimEnd().split('\n');
  assert.match(headline, /^error\[MISSING_EXPORT\]: .*shapes\.js.*"cirlce"/);
  assert.deepEqual(frame, ['  ┌─ src/main.js:1:10', `1 │ import { cirlce } from './shapes.js';`, '  │          ^^^^^^ did you mean "circle"?']);
});

test('the mark lines up after tabs and wide characters, and control characters are only shown', () => {
  const { stderr } = furl(createProject({ 'main.js': `\t'日本\x1b[31m'; @@\r\n` }), ['main.js']);
  assert.match(stderr, /\n1 │ {3}'日本␛\[31m'; @@\n {2}│ {16,17}\^/);
});

test('a minified line is cut around the error', () => {
  const { stderr } = furl(createProject({ 'main.js': `${'a();'.repeat(5000)})${'b();'.repeat(5000)}` }), ['main.js']);
  assert.match(stderr, /main\.js:1:20001\n1 │ ….{70}\).{80,90}…\n {2}│ {72}\^/);
});

const cycles = {
  'main.js': `${numbered(6, index => `import './${index}.js';`).join('')} eval('1');`,
  ...Object.fromEntries(numbered(6, index => [`${index}.js`, `import './main.js'; run(${index});`])),
};

test('warnings of one kind are grouped and cut short, unless a filter asks for them', () => {
  const project = createProject(cycles);
  const count = (text, code) => text.split(`warning[${code}]`).length - 1;
  const grouped = build(project, ['main.js']).stderr;
  assert.deepEqual([count(grouped, 'CIRCULAR_DEPENDENCY'), count(grouped, 'EVAL')], [3, 1]);
  assert.match(grouped, /… and 3 more; --filterLogs code:CIRCULAR_DEPENDENCY/);

  const filtered = build(project, ['main.js', '--filterLogs', 'code:CIRC*&!ids:*5.js*']).stderr;
  assert.deepEqual([count(filtered, 'CIRCULAR_DEPENDENCY'), count(filtered, 'EVAL')], [5, 0]);
});

test('--silent and --logLevel hide warnings, and --failAfterWarnings fails on those that are not filtered out', () => {
  const project = createProject(cycles);
  assert.equal(build(project, ['main.js', '--silent']).stderr, '');
  assert.doesNotMatch(build(project, ['main.js', '--logLevel', 'silent']).stderr, /warning/);
  const failed = furl(project, ['main.js', '--failAfterWarnings']);
  assert.equal(failed.status, 1);
  assert.match(failed.stderr, /error\[FAIL_AFTER_WARNINGS\]: the build gave 7 warnings/);
  build(project, ['main.js', '--failAfterWarnings'], { env: { ROLLUP_FILTER_LOGS: 'code:NONE' } });
});

const warnings = [
  ['EMPTY_BUNDLE', 'const unused = 1;', ['-d', 'out']],
  ['THIS_IS_UNDEFINED', 'export default this;', [], /1 │ export default this;/],
  ['MISSING_GLOBAL_NAME', `import a from 'ext'; a();`, ['-f', 'iife', '-e', 'ext'], /ext/],
  ['MIXED_EXPORTS', 'export default 1; export const a = 2;', ['-f', 'cjs']],
  ['UNUSED_EXTERNAL_IMPORT', `import a from 'ext'; run();`, ['-e', 'ext'], /ext/],
  ['UNRESOLVED_IMPORT', `import a from 'absent'; a();`, ['--no-builtins'], /absent/],
  ['CHUNK_INVALID', 'run();', ['--validate', '--outro', '/*']],
  ['FIRST_SIDE_EFFECT', 'const a = 1;\nrun();', ['--experimentalLogSideEffects'], /main\.js:2:1/],
  ['SEVERAL_FILES_ON_STDOUT', `import('./other.js');`, [], /--dir/],
];

for (const [code, source, flags, detail = /./] of warnings) {
  test(`${code} is shown`, () => {
    const { stderr } = build(createProject({ 'main.js': source, 'other.js': 'other();' }), ['main.js', ...flags]);
    assert.match(stderr, new RegExp(`(warning|info)\\[${code}\\]: \\S`));
    assert.match(stderr, detail);
  });
}

test('the summary has each file with its size, and the time; --perf adds the phases', () => {
  const project = createProject({ 'main.js': `console.log('${'x'.repeat(1500)}');` });
  const { stderr } = build(project, ['main.js', '-d', 'dist', '-m', '--perf']);
  assert.match(stderr, /^ {2}dist\/main\.js +1\.6 kB {2}map 1\.\d kB\nBuilt 2 files \(3\.\d kB\) from 1 module in [\d.]+ m?s\n/);
  assert.match(stderr, /phase +time +allocated\n[^]*write +[\d.]+ ms/);
});

test('colour follows NO_COLOR and FORCE_COLOR, and is off in a pipe', () => {
  const project = createProject();
  const isColored = env => furl(project, ['absent.js'], { env }).stderr.includes('\x1b[');
  assert.equal(isColored({ NO_COLOR: undefined }), false);
  assert.equal(isColored({ NO_COLOR: undefined, FORCE_COLOR: '1' }), true);
  assert.equal(isColored({ NO_COLOR: '1', FORCE_COLOR: '1' }), false);
});

test('the built-ins report the cycles and annotations of the project, and not those of its packages', () => {
  const pair = folder => ({
    [`${folder}/a.js`]: `import './b.js';\n/* @__PURE__ */ console.log;\nconsole.log(1);`,
    [`${folder}/b.js`]: `import './a.js';`,
  });
  const main = `import './node_modules/p/a.js';\nimport './own/a.js';`;
  const project = createProject({ ...pair('node_modules/p'), ...pair('own'), 'main.js': main });
  const { stderr } = furl(project, ['main.js', '--file', 'out.js']);
  assert.match(stderr, /CIRCULAR_DEPENDENCY.*own\/a\.js/);
  assert.match(stderr, /INVALID_ANNOTATION/);
  assert.doesNotMatch(stderr, /node_modules/);
  assert.match(furl(project, ['main.js', '--file', 'out.js', '--no-builtins']).stderr, /node_modules\/p\/b\.js/);
});

test('a position far into a file counts lines and wide characters', () => {
  const code = `console.log('${'é'.repeat(5000)}');\n\nconsole.log('${'😀'.repeat(3000)}', eval('1'));`;
  assert.match(furl(createProject({ 'main.mjs': code }), ['main.mjs', '--file', 'out.js']).stderr, /main\.mjs:3:6017/);
});
