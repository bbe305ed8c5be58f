// Prints the gzipped size of real packages from `furl --minify` and from Rollup with Terser, and runs each bundle.
// It fails if Furl's total is over 2% larger.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import replace from '@rollup/plugin-replace';
import { rollup } from 'rollup';
import { minify } from 'terser';
import { build, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const whole = name => `export * from '${name}';`;

// The entry, an expression over its exports `m`, and what that gives.
const workloads = {
  app: [
    `export { debounce, groupBy, sortBy } from 'lodash-es'; export { line, max, scaleLinear } from 'd3';
     export { addDays, format } from 'date-fns'; export { filter, map, of } from 'rxjs';`,
    `m.line()([[m.sortBy([2, 1])[0], m.scaleLinear([0, 2], [0, 8])(1)]]) + m.format(new Date(2020, 0, 1), 'MMMM')`, 'M1,4ZJanuary'],
  react: [`export { createElement } from 'react'; export { createRoot } from 'react-dom/client';`, `m.createElement('p').type + typeof m.createRoot`, 'pfunction'],
  three: [whole('three/src/Three.js'), 'new m.BoxGeometry().toNonIndexed().attributes.position.count', '36'],
  acorn: [whole('acorn'), `m.parse('for await (a of /b/v) c ??= 1', { ecmaVersion: 2025, sourceType: 'module' }).body[0].type`, 'ForOfStatement'],
  d3: [whole('d3'), `m.interpolateRgb('red', 'blue')(0.5) + m.format('~s')(1500)`, 'rgb(128, 0, 128)1.5k'],
  'date-fns': [whole('date-fns'), `m.formatDistance(m.parse('2020-03', 'yyyy-MM', 0), new Date(2020, 0))`, '2 months'],
  lodash: [`export { default } from 'lodash';`, `m.default([3, 1]).sortBy().map(m.default.template('<%= obj %>!')).join('')`, '1!3!'],
  'lodash-es': [whole('lodash-es'), `JSON.stringify(m.merge(m.cloneDeep({ a: [1] }), { b: m.camelCase('c d') }))`, '{"a":[1],"b":"cD"}'],
  'magic-string': [`export { default } from 'magic-string';`, `new m.default('a = 1').overwrite(0, 1, 'b').append(';')`, 'b = 1;'],
  rxjs: [whole('rxjs'), 'await m.lastValueFrom(m.range(1, 4).pipe(m.bufferCount(2), m.mergeAll(), m.toArray()))', '1,2,3,4'],
  terser: [whole('terser'), `(await m.minify('var a = 1 + 2;')).code`, 'var a=3;'],
  vue: [whole('vue'), `m.computed(() => m.reactive({ a: 20 }).a + 1).value + m.h('p').type`, '21p'],
  zod: [whole('zod'), `m.object({ a: m.string().email() }).safeParse({ a: 'b' }).error.issues[0].code`, 'invalid_format'],
};

async function withTerser(project) {
  const plugins = [
    replace({ 'process.env.NODE_ENV': '"production"', preventAssignment: true }),
    nodeResolve({ browser: true, exportConditions: ['production'] }),
    commonjs(),
  ];
  const bundle = await rollup({ input: path.join(project, 'main.js'), plugins, logLevel: 'silent' });
  return (await minify((await bundle.generate({})).output[0].code, { module: true })).code;
}

const gzipped = code => gzipSync(code, { level: 9 }).length;
const printRow = (name, ours, theirs) => console.log(`| ${name} | ${ours} | ${theirs} | ${(ours / theirs).toFixed(3)} |`);

test('minified bundles run, and are as small as those of Rollup and Terser', async () => {
  const total = { ours: 0, theirs: 0 };
  console.log('| Bundle | Furl | Rollup and Terser | Ratio |\n|---|--:|--:|--:|');
  for (const [name, [entry, expression, expected]] of Object.entries(workloads)) {
    const use = `import * as m from './out/main.mjs';\nconsole.log(String(${expression}));`;
    const project = createProject({ 'main.js': entry, 'use.mjs': use }, { packages: true });
    build(project, ['main.js', '--minify', '--platform', 'browser', '--file', 'out/main.mjs']);
    assert.equal(node(project, ['use.mjs']), `${expected}\n`, name);
    const [ours, theirs] = [gzipped(readFiles(project, 'out')['main.mjs']), gzipped(await withTerser(project))];
    printRow(name, ours, theirs);
    total.ours += ours;
    total.theirs += theirs;
  }

  printRow('Total', total.ours, total.theirs);
  assert.ok(total.ours <= total.theirs * 1.02);
});
