// Node is the oracle for graphs of CommonJS modules, strict and sloppy, in the idioms that packages use. None assigns
// to a read-only property, where a bundle is known to differ.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Programs } from '../scripts/cases.mjs';
import { assertSameLines } from './same-lines.mjs';
import { chooser, seeds } from './seeds.mjs';

// Node also reports as unhandled what a CommonJS module throws while it is imported.
const SEE = `if (!globalThis.see) process.on('unhandledRejection', () => {});
globalThis.see ??= (label, read) => {
  const show = (value, depth) => Object(value) !== value ? String(value) : depth > 1 ? typeof value
    : typeof value + '{' + Object.keys(value).map(key => key + ':' + show(value[key], depth + 1)) + '}';
  try { console.log(label, show(read(), 0)); } catch (error) { console.log(label, error.name); }
};`;

function generateModule({ below, pick, some }, index, count) {
  const key = () => pick('a', 'b', 'f', 'default');
  const path = () =>
    `'./m${below(12) === 0 || index === count - 1 ? below(count) : index + 1 + below(count - index - 1)}.cjs'`;
  const other = () => (index === count - 1 && below(4) > 0 ? '({ a: 1 })' : `require(${path()})`);
  const target = () => pick('exports', 'exports', 'exports', 'module.exports', 'this', `module['exports']`);
  const value = () =>
    pick(
      below(100),
      below(100),
      `'text'`,
      '{ inner: 1 }',
      'function () { return exports.a; }',
      'function () { "use strict"; return this && this.b; }',
      '() => ++counter',
      'counter',
      other,
    );
  const literal = () =>
    `{ ${some(0, 3, () =>
      pick(
        () => `${key()}: ${value()}`,
        () => `${key()}: ${value()}`,
        'counter',
        'get b() { return counter; }, set b(_) {}',
        'f() { "use strict"; return this && this.a; }',
        () => `...${other()}`,
        `['a']: 5`,
        '__esModule: true',
      ),
    )} }`;
  const statement = line =>
    pick(
      () => `${target()}.${key()} = ${value()};`,
      () => `${target()}.${key()} = ${value()};`,
      () => `${target()}['${key()}'] = ${target()}.${key()} = ${pick('void 0', value)};`,
      () =>
        `module.exports = ${pick(literal, literal, other, 'function () { return 1; }', 'class { static a = 2; }')};`,
      () => `${pick('exports = module.exports', 'module.exports = exports', 'exports')} = ${literal()};`,
      () => `Object.defineProperty(exports, '__esModule', { value: true });`,
      () =>
        `Object.defineProperty(exports, 'g${index}_${line}',
          { enumerable: ${pick(true, false)}, get: () => counter });`,
      () => `Object.assign(${target()}, ${pick(literal, other)});`,
      () =>
        `var all${line} = ${other()}; for (var key in all${line})
          if (key !== '__esModule' && !/^g/.test(key)) exports[key] = all${line}[key];`,
      () => `delete ${target()}.${key()};`,
      () => `exports.${key()} ${pick('||= 4', '??= 5', '&&= 6')};`,
      () => `({ a: exports.${key()} } = { a: ${value()} });`,
      () => `var alias${line} = ${target()}; alias${line}.${key()} = ${value()};`,
      () => `(function (exports) { exports.${key()} = ${value()}; })(${pick('{}', 'exports', 'module.exports')});`,
      () => `(function (root, make) { if (typeof module === 'object' && module.exports) module.exports = make();
      else root.umd = make(); })(this, function () { return ${literal()}; });`,
      () => `var v${line} = ${other()}; later.push(() => v${line}.${key()});`,
      () => `var { ${key()}: v${line} = 'none' } = ${other()}; later.push(() => v${line});`,
      () => `var v${line} = ${other()}.${key()}; later.push(() => v${line});`,
      () =>
        `later.push(() => ${pick(
          other,
          () => `${other()}.f()`,
          () => `(0, ${other()}.f)()`,
          'exports.a',
          'module.loaded',
        )});`,
      () => `later.push(() => { ${pick('exports.a = 8', 'module.exports = { a: 9 }', 'counter++')}; });`,
      () => `${other()}${pick('', '', '.b = 3')};`,
      () => `${pick('if (counter > 5)', 'if (counter < 5)', 'if (false)', 'counter < 5 &&')} ${other()};`,
      () => `try { ${other()}; } catch (error) { see('caught', () => error.name); }`,
      () => `see('chosen', () => require(counter < 5 ? ${path()} : ${path()}));`,
      () =>
        `see('m${index}', () => ${pick('exports', 'module.exports', 'this === exports', 'typeof require', other)});`,
      () =>
        `see('m${index}', () => ${pick(
          () => `'a' in ${other()}`,
          () => `${other()} === ${other()}`,
        )});`,
      () =>
        below(4) === 0 ? pick('if (counter < 5) return;', 'if (counter < 5) throw new RangeError();') : 'counter++;',
    );
  // The header may not hide that a module does nothing before it requires.
  const body = some(1, 4, statement).join('\n');
  const header = [pick(`'use strict';`, ''), body.includes('counter') ? 'var counter = 0;' : ''];
  return [...header, body].filter(Boolean).join('\n');
}

function generate(seed) {
  const choices = chooser(seed);
  const { below, pick, some } = choices;
  const count = 2 + below(3);
  const modules = Array.from({ length: count }, (_, index) => [`m${index}.cjs`, generateModule(choices, index, count)]);
  const uses = name =>
    some(1, 2, () => `see('main', () => ${name}${pick('', '.a', '.b', '.default', '.f()')});`).join(' ');
  const isModule = below(3) === 0;
  const loads = some(1, 2, index =>
    isModule
      ? `import v${index} from './m${below(count)}.cjs';`
      : `const v${index} = require('./m${below(count)}.cjs');`,
  );
  const reads = loads.map((_, index) => uses(`v${index}`)).join('\n');
  const main = [...loads, reads, `for (const read of later.splice(0)) see('later', read);`, reads].join('\n');
  return { [isModule ? 'main.mjs' : 'main.cjs']: main, ...Object.fromEntries(modules) };
}

test('generated CommonJS prints the same bundled as in Node', t => {
  const sources = Object.fromEntries(seeds(400).map(seed => [seed, generate(seed)]));
  const programs = new Programs(sources, {}, { before: `${SEE} globalThis.later = [];` });
  const expected = programs.run();
  let lines = 0;
  for (const flags of [['--platform', 'node'], ['--minify']])
    lines += assertSameLines(programs.bundle(flags).printed, expected, sources);
  t.diagnostic(`${lines} lines compared`);
  assert.ok(lines > 6 * Object.keys(sources).length, `only ${lines} lines were compared`);
});
