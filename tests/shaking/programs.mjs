// Programs report through `note`. Whatever is called `dropped` must not reach the bundle.

/** Rollup is right about these, so the bundle must also equal its own. */
export const agreed = {
  'effects inside called functions': `function pure() { return dropped; } function loud() { note(1); } const dropped = 1; pure(); loud();`,
  'constructors': `class Dropped { constructor() { this.dropped = 1; } } class Loud { constructor() { note(1); } } new Dropped(); new Loud();`,
  'writes to dropped variables': `let dropped = 0; function count() { dropped = note(1); } count();`,
  'known values across modules': { 'main.mjs': `import { DEBUG } from './flags.mjs'; if (DEBUG) note('dropped'); else note(1);`, 'flags.mjs': 'export const DEBUG = 1 > 2;' },
  'a value that changes later': `let on = false; const turn = () => { on = true; }; turn(); note(on ? 'on' : 'off');`,
  'parameter values': `function greet(loud) { note(loud ? 'dropped' : 'quiet'); } greet(false); greet(false);`,
  'return values': `const never = () => false; note(never() && 'dropped');`,
  'unused arguments': `function first(a) { note(a); } first(1, 'dropped');`,
  'arguments that are read by position': `function count() { note(arguments.length); } count(1, 2);`,
  'object properties': `const config = { used: { deep: 1, dropped: 2 }, dropped: 3 }; note(config.used.deep);`,
  'properties that a function reads': `function show({ used }) { note(used); } show({ used: 1, dropped: 2 });`,
  'destructuring': `const { used, dropped } = { used: 1, dropped: 2 }; const [head] = [1, 2]; note(used, head);`,
  'unreachable code': `function early() { return note(1); note('dropped'); } early();`,
  'a dead branch that declares a var': `if (false) { var hoisted = 'dropped'; } note(hoisted);`,
  'labels and switches': `outer: for (const n of [1, 2]) { dropped: switch (n) { case 1: continue outer; case 2: note(n); break; case 3: } }`,
  'known globals': `const dropped = [Math.max(1, 2), new Map(), Symbol('s'), Object.keys({})]; note(1);`,
  'pure annotations': `const make = () => globalThis.made?.(); const dropped = /*#__PURE__*/ make(); note(1);`,
  'functions without side effects': `/*#__NO_SIDE_EFFECTS__*/ function dropped() { globalThis.made?.(); } dropped(); note(1);`,
  'getters': `const meter = { get level() { return note(1); }, get dropped() { return 1; } }; meter.level; meter.dropped;`,
  'try blocks': `try { Object.create(undefined); note('old'); } catch { note('threw'); }`,
  'optional chains': `const none = null; none?.(note('dropped')); note(1);`,
  'namespace members': { 'main.mjs': `import * as math from './math.mjs'; note(math.one, 'one' in math);`, 'math.mjs': 'export const one = 1, dropped = 2;' },
  'a dynamic import': { 'main.mjs': `const { one } = await import('./math.mjs'); note(one);`, 'math.mjs': 'export const one = 1, dropped = 2;' },
  'live bindings in a cycle': {
    'main.mjs': `import { count, bump } from './counter.mjs'; export const step = () => 2; bump(); note(count);`,
    'counter.mjs': `import { step } from './main.mjs'; export let count = 0; export function bump() { count += step(); }`,
  },
  'clashing and shadowed names': {
    'main.mjs': `import { value as other } from './other.mjs'; const value = 1; function sum(value$1) { return { value, other, total: value$1 + other }; } note(JSON.stringify(sum(note(5))));`,
    'other.mjs': 'export const value = note(2);',
  },
  'export * with a conflict': {
    'main.mjs': `import * as all from './all.mjs'; note(Object.keys(all));`,
    'all.mjs': `export * from './a.mjs'; export * from './b.mjs';`,
    'a.mjs': 'export const a = 1, dropped = 1;',
    'b.mjs': 'export const b = 1, dropped = 2;',
  },
  'arguments of a function that is replaced later': `let act = () => note(1); act(2);
    export const replace = () => { act = value => note(value); }; export const again = () => act(3);`,
  'an argument that a try block turns out to call': `function run(task) { if (ready) try { task(); } catch {} } let ready = false;
    run(() => { Math.abs(1); }); note(1); export const start = () => { ready = true; };`,
  'a default export of a variable that changes': { 'main.mjs': `import first, { bump } from './a.mjs'; bump(); note(first);`, 'a.mjs': 'let n = 1; export default n; export function bump() { n++; }' },
};

/** Rollup's bundles of these behave differently from their sources. */
export const mended = {
  'an import beside eval': {
    'main.mjs': `import flags from './flags.mjs'; eval(''); note(flags.off);`,
    'flags.mjs': 'export default { off: 0 };',
  },
  'a variable that only eval and dropped code use': `let flag = 0; eval('note(flag)'); flag;`,
  'a var that assigns to a catch parameter': `try { throw 1; } catch (caught) { var caught = 2; note(caught); }`,
  'a variable named Infinity': `const Infinity = 1; note(-(1 / 0), Infinity);`,
  'what throws although its result is unused': `
    const attempt = (task) => { try { globalThis.task = task; globalThis.task(); } catch (error) { note(error.name); } };
    attempt(() => { const {} = null; });
    attempt(() => { [late] = []; });
    attempt(() => { delete [].length; });
    attempt(() => { const frozen = {}; Object.freeze(frozen); frozen.a = 1; });
    attempt(() => { new (class extends Object { constructor() { super(this); } })(); });
    attempt(() => { new (class extends Object { constructor() {} })(); });
    attempt(() => { new (class extends Object { constructor() { super(); return 1; } })(); });
    let late;`,
  'valueOf in arithmetic': `const price = { valueOf() { return 2; } }; note(price + 1, -price);`,
  'valueOf found in the last round': `const item = { a: 1 }; item.a = item.a + { valueOf() { return 2; } }; note(item.a + { valueOf() { return 0; } });`,
  'toString in a computed key': `const key = { toString() { return 'a'; } }; note(({ a: 1 })[key]);`,
  'a field initializer': `class Counter { id = note(1); } new Counter();`,
  'a private getter': `class Meter { static get #level() { return note(1); } static poll() { Meter.#level; } } Meter.poll();`,
  'a thrown object': `const state = { ok: true }; function fail() { throw state; } try { fail(); } catch (caught) { caught.ok = false; } note(state.ok ? 'ok' : 'failed');`,
  'the result of a sequence': `const state = { n: 0 }; const get = () => state; (0, get)().n = 1; note(state.n ? 'set' : 'unset');`,
  'a replaced prototype': `const heir = {}; heir.__proto__ = { get level() { return note(1); } }; heir.level;`,
  'a getter read through this': `const meter = { get level() { return note(1); }, poll() { const { level } = this; } }; meter.poll();`,
  'objects that built-ins hand back': `const [a, b, c] = [0, 0, 0]; const x = { a }, y = { b }, z = { c };
    Object.values({ x })[0].a = 1; new Map([[1, y]]).get(1).b = 1; [0].fill(z)[0].c = 1; note(x.a ? 'x' : '', y.b ? 'y' : '', z.c ? 'z' : '');`,
  'a parameter that is 0 and -0': `function sign(n) { note(1 / n > 0 ? 'plus' : 'minus'); } sign(0); sign(-0);`,
  'a new name that an unused parameter has': {
    'main.mjs': `import { x as outer } from './x.mjs'; function f(x$1) { const x = note(1); note(outer, x); } f();`,
    'x.mjs': 'export const x = note(2);',
  },
  'an exported loop variable': `for (var i = 0; i < 2; i++); note(i); export { i };`,
};
