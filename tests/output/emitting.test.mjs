// Leaving code out, renaming it and wrapping it must not change what the rest means.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import vm from 'node:vm';
import { build, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const PRELUDE = `const ON = true, OFF = false, maybe = process.argv.length > 0, never = process.argv.length < 0;
const say = (...values) => console.log(JSON.stringify(values));
const holder = { who() { return this === holder; }, gone: 1 };\n`;

const PROGRAMS = {
  'folded callees and tags': `say((ON && holder.who)(), (OFF ? 0 : holder.who)(),
    (0, holder.who)\`\`, (ON && holder?.who)());
    function local() { const hidden = say; return [hidden, (ON && eval)('typeof hidden')]; } say(local());`,
  'folded operands of delete and typeof': `say(delete (ON && holder.gone), delete (OFF ? 0 : holder), holder.gone);
    try { say(typeof (ON && undeclared)); } catch (error) { say(error.name); }`,
  'folded anonymous functions': `const a = ON && function () {}, b = OFF ? 0 : () => {}, { c = (0, class {}) } = holder;
    say(a.name, b.name, c.name, { d: ON && (() => {}) }.d.name);`,
  'line breaks after return, throw and yield': `function* all() { yield ON && // one
      1; yield OFF || /* two
      */ 2; return ON ?
      // three
      3 + +never : 0; }
    const items = all(); say(items.next(), items.next(), items.next());
    try { throw OFF || // four
      4; } catch (error) { say(error); }`,
  'statements that come to start with other syntax': `ON && function () { say(1); }(); OFF || { a: say(2) };
    0, class { static { say(3); } }; let x; 0, { x } = { x: maybe }; say(x);
    const unused = { a: say(4) }, other = function () { say(5); }(); say((() => ON && { a: 1 })());`,
  'statements without semicolons': `function run() { if (never) return holder
      const unused = 1
      ;[1].forEach(say)
      if (never) return holder
      ON && [2].forEach(say)
      if (never) return holder
      else 1; say(3) }
    run()`,
  'tokens that come to meet': `say((function () { return(ON)&&maybe; })(), (function () { return!ON; })());
    for (var found = ON ? 'who' in holder : 0; found; found = false) say(found);`,
  'an else that could change owners': `if (never) if (maybe) say(1); else 1; else say(2);
    if (maybe) if (OFF) say(3); else if (never) say(4); else 1; else say(5);`,
  'vars of dead code': `if (OFF) { var a = 1; } if (maybe) if (ON) say(b); else var b = 2;
    function late() { c = maybe; say(c, d); return; var c; for (var d of []); } late(); a = maybe; say(a);`,
  'exported variables in patterns and loops': `export let { a, b: [b] } = { a: maybe, b: [2] }; a++;
    for (var i = 0, step = 1 + never; i < 2; i += step) say(i); for (var key in holder) say(key);
    if (never) var c = 1, d = 2; export var e = 5; var e; [e] = [e + 1]; say(a, b, c, d, e); export { i, key, c };`,
  'a var that is hoisted past its new name': `import { value as other } from './other.mjs';
    function hide() { { let value$1 = maybe; var value = never; say(value$1); } return [value, other]; } say(hide());`,
  'classes that use their namesakes': `import { Shape as Base, Point as Other } from './other.mjs';
    class Shape extends Base {} const Point = class { static other = Other; };
    say([Shape.name, Base.name, Point.name, Other.name], Point.other === Other, new Shape() instanceof Base);`,
  'a shorthand __proto__ that is renamed': `import { value as __proto__ } from './other.mjs';
    say(Object.keys({ __proto__ }));`,
  'text with line breaks': `say(\`a\n b\${\n\`c\nd\`}\n\`, 'e\\\n f');`,
};

const OTHER = 'export const value = process.argv.length > 0; export class Shape {} export const Point = class {};';
const SYSTEM = 'globalThis.System = { register: (_, declare) => declare((name, value) => value).execute() };';

for (const [name, program] of Object.entries(PROGRAMS)) {
  test(`${name} keep their meaning`, () => {
    const project = createProject({ 'main.mjs': PRELUDE + program, 'other.mjs': OTHER });
    const expected = node(project, ['main.mjs']);
    assert.notEqual(expected, '');
    for (const format of ['es', 'cjs', 'system']) {
      const file = format === 'es' ? 'out.mjs' : `${format}.cjs`;
      build(project, ['main.mjs', '--format', format, '--file', file, '--banner', format === 'system' ? SYSTEM : '//']);
      assert.equal(node(project, [file]), expected, format);
    }
  });
}

test('SystemJS hears of exports that loops and patterns assign', () => {
  const project = createProject({
    'main.js': `export let a, b; for (a of [1, 2]); [b] = [a + 1];
      for (var [c] = [4], d = 5; b < 0; ); export { c, d, d as e };`,
  });
  const exported = {};
  const hear = (name, value) => (Object.assign(exported, typeof name === 'string' ? { [name]: value } : name), value);
  const System = { register: (_, declare) => declare(hear).execute() };
  vm.runInNewContext(build(project, ['main.js', '--format', 'system']).stdout, { System });
  assert.deepEqual(exported, { a: 2, b: 3, c: 4, d: 5, e: 5 });
});

test('the argument of a rewritten import() is evaluated in its place', () => {
  const project = createProject({
    'main.js': `(async () => { let id = 'node:os'; const first = import(id); id = 'node:path';
      console.log('EOL' in await first, 'sep' in await import(await id)); })();`,
  });
  const flags = ['--format', 'cjs', '--no-dynamicImportInCjs', '--generatedCode', 'es2015', '--no-builtins'];
  build(project, ['main.js', ...flags, '--file', 'out.cjs']);
  assert.equal(node(project, ['out.cjs']), 'true true\n');
});

test('a script finds its assets after it has finished loading', () => {
  const project = createProject({
    'main.js': `export const address = () => new URL('./dot.svg', import.meta.url).href;`,
    'dot.svg': '<svg/>',
  });
  for (const format of ['iife', 'umd']) {
    build(project, ['main.js', '--platform', 'browser', '--format', format, '--name', 'Widget', '--dir', format]);
    const currentScript = { tagName: 'SCRIPT', src: 'https://site.example/out/main.js' };
    const page = { URL, document: { baseURI: 'https://site.example/shop/', currentScript } };
    vm.runInNewContext(readFiles(project, format)['main.js'], page);
    page.document.currentScript = null;
    assert.match(page.Widget.address(), /^https:\/\/site\.example\/out\/assets\/dot-/);
  }
});

test('a rename at the bottom of a very deep tree is made', () => {
  const project = createProject({
    'main.js': `import { value as other } from './other.js'; console.log(other${' + 1'.repeat(200_000)});`,
    'other.js': 'export const value = Math.random();',
  });
  assert.match(build(project, ['main.js', '--no-builtins']).stdout, /console\.log\(value \+ 1 /);
});

test('line breaks in an import path stay in it', () => {
  const id = 'a\r\n\u2028\u2029b';
  const project = createProject({ 'main.js': `import ${JSON.stringify(id)};` });
  const required = [];
  const { stdout } = build(project, ['main.js', '--format', 'cjs', '--no-builtins']);
  vm.runInNewContext(stdout, { require: path => required.push(path) });
  assert.deepEqual(required, [id]);
});
