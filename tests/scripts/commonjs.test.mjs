import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, test } from 'node:test';
import { build, buildAndRun, furl, node } from '../support/commands.mjs';
import { createProject, readFiles, repositoryRoot } from '../support/project.mjs';
import { seededRandom } from '../support/random.mjs';
import { Programs, once } from './cases.mjs';
import { likeNode, shaken } from './commonjs-programs.mjs';

const programs = once(() => new Programs({ ...likeNode, ...shaken }));
const unbundled = once(() => programs().run());
const bundled = once(() => programs().bundle());

describe('as in Node', () => {
  for (const name of Object.keys(likeNode)) {
    test(name, () => {
      assert.doesNotMatch(unbundled()[name].join('\n'), /^$|uncaught/);
      assert.deepEqual(bundled().printed[name], unbundled()[name]);
    });
  }

  test('without tree-shaking, minified, and for Node', () => {
    for (const flags of [['--no-treeshake'], ['--minify', '--keepNames'], ['--platform', 'node', '--target', 'es2017']]) assert.deepEqual(programs().bundle(flags).printed, unbundled());
  });
});

describe('tree-shaking', () => {
  for (const name of Object.keys(shaken)) {
    test(name, () => {
      assert.deepEqual(bundled().printed[name], unbundled()[name]);
      assert.doesNotMatch(bundled().code[name], /useless|commonJs|require[A-Z(]/);
    });
  }
});

function randomProgram(random) {
  const count = 2 + random(4);
  const pick = choices => choices[random(choices.length)];
  const files = {};
  for (let index = 0; index < count; index++) {
    const other = () => `require('./m${random(8) === 0 || index === count - 1 ? random(count) : index + 1 + random(count - index - 1)}.cjs')`;
    const key = () => pick(['a', 'b', 'f']);
    const kinds = [
      () => `exports.${key()} = ${random(100)};`,
      () => `exports.f = function () { return ${pick(['1', 'exports.a', 'this && this.b', 'exports.a = 7'])} };`,
      () => `module.exports = { a: ${random(100)}, b: 2, f() { return ${pick(['3', 'this.a'])} } };`,
      line => `const v${line} = ${other()}; function g${line}() { return v${line}.${key()} }\n//late console.log(g${line}() + '' === '' || typeof g${line}());`,
      line => `const { a: v${line} } = ${other()};\n//late console.log(v${line});`,
      () => `${other()};`,
      () => `module.exports = ${other()};`,
      () => `${other()}.a = ${random(100)};`,
      () => `console.log(${index}, ${other()}.a);`,
      () => `console.log(${index});`,
      line => `function call${line}() { const m = ${other()}; return typeof m.f === 'function' && m.f() }\n//late console.log(call${line}());`,
      () => `if (Math.random() < 2) exports.${key()} = 5;`,
    ];
    const usable = index === count - 1 && random(4) > 0 ? kinds.slice(0, 3) : kinds;
    const code = Array.from({ length: 1 + random(4) }, (_, line) => pick(usable)(line)).join('\n');
    files[`m${index}.cjs`] = `'use strict';\n${code}\n${[...code.matchAll(/\/\/late (.*)/g)].map(match => match[1]).join('\n')}`;
  }
  const read = () => `const m = require('./m${random(count)}.cjs'); console.log(m.a, typeof m.b, typeof m.f === 'function' && m.f(), m.a);`;
  return { 'main.cjs': `{ ${read()} } { ${read()} }`, ...files };
}

test('random graphs print the same bundled as unbundled', () => {
  const random = seededRandom(Number(process.env.SEED ?? 1));
  const sources = Object.fromEntries(Array.from({ length: 400 }, (_, index) => [index, randomProgram(random)]));
  const graphs = new Programs(sources);
  const [expected, actual] = [graphs.run(), graphs.bundle().printed];
  for (const name of Object.keys(sources)) assert.deepEqual(actual[name], expected[name], JSON.stringify(sources[name], null, 1).replaceAll('\\n', '\n'));
});

test('__esModule picks the default export, unless Node would import the file', () => {
  const directory = createProject({
    'main.js': `import a, { named } from './a.js'; import b from './b.js'; import c from './c.js'; import './node.mjs'; console.log(a, named, b, c);`,
    'node.mjs': `import a from './a.js'; console.log(a.default);`,
    'a.js': `exports.__esModule = true; exports.default = 'a'; exports.named = 1;`,
    'b.js': `Object.assign(exports, { __esModule: true, default: 'b' });`,
    'c.js': `exports.default = 'c';`,
  });
  assert.equal(buildAndRun(directory, 'main.js'), "a\na 1 b { default: 'c' }\n");
});

test('require takes ES modules, and ES modules may require', () => {
  const directory = createProject({
    'main.js': `import './first.js'; const a = require('./a.js'); export const b = require('./b.js').b; console.log(a.__esModule, a.default, a === require('./a.js'), b, require('./c.js'));`,
    'first.js': `console.log('first');`,
    'a.js': `export default 'a';`,
    'b.js': `export const b = 'b', useless = 1;`,
    'c.js': `const value = 'c'; export { value as 'module.exports' };`,
  });
  assert.equal(buildAndRun(directory, 'main.js'), 'first\ntrue a true b c\n');
  assert.doesNotMatch(readFiles(directory, 'out')['bundle.mjs'], /useless/);
});

test('externals can be required from every kind of output', () => {
  const directory = createProject({
    'main.js': `const a = require('a'); console.log(a(), a.b); if (process.argv[9]) require('absent'); const later = () => require('late'); console.log(later());`,
    'node_modules/a/index.js': `module.exports = () => 'a'; module.exports.b = 'b';`,
    'node_modules/late/index.js': `console.log('late'); module.exports = 1;`,
  });
  for (const [format, file] of [['es', 'out.mjs'], ['cjs', 'out.cjs']]) {
    build(directory, ['main.js', '-f', format, '-o', file, '--external', 'a,absent,late']);
    assert.equal(node(directory, [file]), 'a b\nlate\n1\n');
  }
});

test('an external is a global in a script, and each module can keep its own file', () => {
  const files = {
    'main.js': `import { a } from './a.js'; console.log(a());`,
    'a.js': `const outside = require('outside'); require('./a.css'); exports.a = () => outside.value + require('./b.js');`,
    'b.js': `console.log('b'); module.exports = 1;`,
    'a.css': 'a { color: red }',
    'node_modules/outside/index.js': 'exports.value = 1;',
  };
  const directory = createProject(files);
  build(directory, ['main.js', '-f', 'iife', '-o', 'script/out.js', '--external', 'outside', '--globals', 'outside:Outside']);
  assert.equal(node(directory, ['-e', `globalThis.Outside = { value: 2 }; require('./script/out.js')`]), 'b\n3\n');
  assert.match(readFiles(directory, 'script')['out.css'], /color: red/);
  build(directory, ['main.js', '-f', 'cjs', '-d', 'modules', '--preserveModules', '--external', 'outside']);
  assert.equal(node(directory, ['modules/main.js']), 'b\n2\n');
});

test('a CommonJS entry exports its module.exports, and knows when it is the main module', () => {
  const directory = createProject({ 'main.cjs': `#!/usr/bin/env node\nexports.a = 1; if (require.main === module) console.log('main', require('path').basename(__filename));` });
  for (const [format, file] of [['es', 'out.mjs'], ['cjs', 'out.cjs']]) {
    build(directory, ['main.cjs', '-f', format, '-o', file]);
    assert.equal(node(directory, [file]), `main ${file}\n`);
    assert.equal(node(directory, ['-e', `import('./${file}').then(all => console.log(all.default))`]), '{ a: 1 }\n');
  }
});

test('a require that cannot be bundled is warned of, with its position', () => {
  const directory = createProject({ 'main.js': `const name = './a';\nexports.a = () => require(name);\nexports.b = () => require('./gone');\ntry { require('optional') } catch {}` });
  const { stderr } = build(directory, ['main.js', '-o', 'out.js']);
  assert.match(stderr, /DYNAMIC_REQUIRE[^]*main\.js:2:19[^]*UNRESOLVED_IMPORT[^]*main\.js:3:27/);
  assert.doesNotMatch(stderr, /"optional"/);
});

test('a require that is reached by another way is warned of', () => {
  const lines = [`const load = require;
    load('./a');`, `['./a'].map(require);`, `require.call(null, './a');`, `module.require('a');`];
  const directory = createProject({ 'main.cjs': `${lines.join('\n')}\nmodule.require('fs');` });
  assert.equal(build(directory, ['main.cjs', '-o', 'out.js']).stderr.match(/main\.cjs:\d/g).length, lines.length);
});

test('a required external with a default and named exports has them all', () => {
  const directory = createProject({
    'main.cjs': `const a = require('a'), b = require('b'); console.log(a.red, a.default(), a(), b.red, b.default);`,
    'node_modules/a/package.json': { exports: './index.mjs' },
    'node_modules/a/index.mjs': `export default () => 'a'; export const red = 1;`,
    'node_modules/b/package.json': { exports: './index.mjs' },
    'node_modules/b/index.mjs': `export default 'b'; export const red = 2;`,
  });
  assert.equal(buildAndRun(directory, 'main.cjs', ['--external', 'a,b']), '1 a a 2 b\n');
});

test('define leaves a file its own module and exports', () => {
  const directory = createProject({
    'main.mjs': `import a from './a.cjs'; console.log(a, typeof module);`,
    'a.cjs': `if (typeof module === 'object') module.exports.a = module.hot; exports.b = 2;`,
  });
  const flags = ['module=1', 'exports=1', 'module.exports=1', 'module.hot=false'].flatMap(pair => ['--define', pair]);
  assert.equal(buildAndRun(directory, 'main.mjs', flags), '{ a: false, b: 2 } number\n');
});

test('browser fields replace what is required', () => {
  const directory = createProject({
    'main.js': `console.log(require('./server'), require('fs'), process.env.NODE_ENV, global === globalThis);`,
    'package.json': { browser: { './server.js': './client.js', fs: false } },
    'server.js': `module.exports = 'server';`,
    'client.js': `module.exports = 'client';`,
  });
  assert.equal(buildAndRun(directory, 'main.js', ['--platform', 'browser']), 'client {} production true\n');
});

test('importing a name that static exports lack is an error', () => {
  const directory = createProject({ 'main.js': `import { cirlce } from './a.js'; cirlce();`, 'a.js': `exports.circle = () => {};` });
  const { status, stderr } = furl(directory, ['main.js']);
  assert.equal(status, 1);
  assert.match(stderr, /MISSING_EXPORT[^]*"circle"/);
});

test('rebuilds from a cache give the same bundle, and plugins can ask about every module in it', async () => {
  const { rollup } = createRequire(import.meta.url)(repositoryRoot);
  const directory = createProject({
    'main.js': `import a from './a.cjs'; export { t } from './t'; console.log(a, (await import('./b.cjs')).default);`,
    'a.cjs': `console.log('a'); exports.b = require('./b.cjs');`,
    'b.cjs': `console.log('b'); module.exports = [2];`,
    't.ts': `export { T, t } from './u';`,
    'u.ts': `export type T = 1; export const t: T = 1;`,
  });
  const plugins = [{
    renderChunk(_, chunk) {
      for (const id of chunk.moduleIds) assert.equal(this.getModuleInfo(id).id, id);
    },
  }];
  let cache;
  for (const round of [1, 2]) {
    const bundle = await rollup({ input: path.join(directory, 'main.js'), builtins: true, cache, plugins });
    await bundle.write({ file: path.join(directory, `out${round}`, 'bundle.mjs'), inlineDynamicImports: true });
    cache = bundle.cache;
  }
  assert.deepEqual(readFiles(directory, 'out2'), readFiles(directory, 'out1'));
  assert.equal(node(directory, ['out2/bundle.mjs']), 'a\nb\n{ b: [ 2 ] } [ 2 ]\n');
});

test('what has no strict spelling is refused in a module, also one without imports', () => {
  const code = 'function next() { return arguments += 1 } console.log(next());';
  const directory = createProject({ 'a.mjs': code, 'a.ts': code, 'typed/a.js': code,
    'typed/package.json': { type: 'module' } });
  for (const file of ['a.mjs', 'a.ts', 'typed/a.js']) assert.match(furl(directory, [file]).stderr,
    /PARSE_ERROR[^]*:1:26/);
});

test('sloppy names are renamed in a plain script, and refused in a module', () => {
  const directory = createProject({ 'script.js': `function f(await, package) { return await + package } console.log(f(1, 2), f(3, 4));`, 'module.js': `var package;\nexport {};` });
  assert.equal(buildAndRun(directory, 'script.js', ['--no-builtins']), '3 7\n');
  assert.match(furl(directory, ['--no-builtins'], { input: 'function f(arguments) {}' }).stderr, /DUPLICATE_ARGUMENT_NAME/);
  assert.match(furl(directory, ['module.js']).stderr, /"package" is a reserved word[^]*module\.js:1:5/);
});
