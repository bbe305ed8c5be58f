import { testSameLog } from './same.mjs';

const fails = 'const fails = run => { try { run(); return "ran"; } catch (error) { return error.name; } };';

const programs = {
  'getters and valueOf keep their order': `
    const o = { get a() { return log('a'); }, get b() { return log('b'); }, valueOf: () => log(1) };
    const first = o.a; log(o.b + first); o.a; o + 1; \`\${{ toString: () => log('s') }}\`;`,
  'eval sees the names around it': `
    const secret = 1; let counter = 0;
    function inner(given) { eval('counter += secret + given'); return counter; }
    log(inner(2), counter, (0, eval)('typeof secret'));
    const indirect = eval; log(indirect('typeof secret'));`,
  'a call keeps its this': `
    const o = { m() { return this === o; } };
    const m = o.m; log(m(), (0, o.m)(), (true && o.m)(), (o?.m)(), (1 ? o.m : 0)\`\`, (() => o.m)()());`,
  'variables are not read before they exist': `${fails}
    log(early(), fails(() => late), fails(() => { late; }), fails(() => ((a = (b, 1), b) => a)()));
    var value = 1; const late = 2;
    function early() { return value; }
    log(early(), fails(() => { const fixed = 1; fixed = 2; }), fails(() => typeof (0, missing)));`,
  'a var in a branch or a loop has no fixed value': `
    for (const on of [false, true]) { if (on) { var once = 5; } log(once); }
    const reads = [];
    for (const n of [1, 2]) { var each = n; const copy = each; reads.push(() => [each, copy]); }
    log(...reads.map(read => read()));`,
  'a value does not move into the scope of a loop': `const item = [log(1)]; item.push(2); { const list = item.slice(); for (const item of list) log(item); }`,
  'dead code still declares': `if (false) { var a = 1; } a = 2; log(a, later()); return; function later() { return b; } var b = 3;`,
  'a function with one use stays one function': `
    function listener() {} const list = [];
    for (const _ of [1, 2]) list.push(listener);
    const table = {}; const get = () => table;
    const counter = function self() { return self.n = (self.n ?? 0) + 1; }; const count = () => counter();
    log(list[0] === list[1], get() === get(), count(), count());`,
  'an inlined function has fresh variables': `
    function step(on) { var seen; if (on) seen = 1; log(seen); }
    for (const on of [true, false]) step(on);`,
  'a var and a caught error of one name': `try { throw 1; } catch (e) { var e = 2; log(e); } log(e);`,
  'numbers': `log(1e21, 1e-7, 0.00001, 123456789000, 0xff, -0, 0 * -1, 1e999, -1e999, 1 / 3, 5 % -2, -5 % 5, 1 << 33, -1 >>> 0, ~1.5, 1..toFixed(1), 1e3.toFixed(), (-1) ** 2, 2 ** -1, 10n);`,
  'strings': String.raw`log('\0' + '1', '"\'${'`'}\n\n\n\n$' + '{a}', '\ud83d' + '\ude00' === '😀', '\u2028\ufeff\x7f\x1b', '</script><!--', 1 + 2 + 'a' + 1 + 2, ${'`a${1}\\r${"b"}$${"{"}`'}, String.raw${'`\\u${1}`'});`,
  'tokens that would run together': `
    let a = 1, b = 2; const o = { a };
    log(a + +b, a - -b, a++ + ++b, a-- > b, a < !--b, a - - -b, a / /1/.lastIndex, /a/ instanceof RegExp, 1 - -1 * a, typeof /a/);
    for (let i = ('a' in o) ? 1 : 2; i < 2; i++) log(i);
    log(new (function () { return Date; }())(0).getTime(), new (o.b ??= Array)(2).length, (a ?? b) || 3, (() => ({ a }).a)());`,
  'an else stays with its if': `for (const a of [0, 1]) for (const b of [0, 1]) { if (a) { for (const c of [b]) if (c) break; } else for (;;) { log(a, b); break; } }`,
  'special keys': `
    const __proto__ = [], key = { ['__proto__']: 1, '01': 2, '1': 3, 1e999: 4 };
    log(Object.keys({ __proto__ }), Object.keys(key), key['01'], Array.isArray(Object.getPrototypeOf({ '__proto__': __proto__ })));
    class A { ['constructor']() { return 1; } get; set; static; 'a b' = 1; *g() {} } log(new A().constructor(), Object.keys(new A()));`,
  'a property table that escapes': `const a = { x: 1 }, b = { x: 1 }, c = { x: 1 }; a.x++; delete b.x; [c.x] = [5]; log(a.x, b.x, c.x);`,
  'a directive is neither made nor lost': `log(new Function('"use strict"; return this')(), (function () { ('use strict'); return 1; })());`,
  'an async generator awaits what it returns': `
    async function* g() { return undefined; } async function* h() {}
    await Promise.all([g().next().then(() => log('g')), h().next().then(() => log('h'))]);`,
  'this is not read before super': `${fails}
    class A extends Object { constructor() { const made = super(); log(this === made); } } new A();
    log(fails(() => new (class extends Object { constructor() { this; super(); } })()));`,
  'private names and labels': `
    class A { #long = 1; static has(o) { return #long in o; } inner() { const a = this; return new (class { #other = 2; sum() { return a.#long + this.#other; } })().sum(); } }
    outer: for (;;) { inner: for (;;) { (() => { again: for (;;) break again; })(); if (A.has(new A())) break outer; continue inner; } }
    log(new A().inner());`,
  'destructuring among arguments': `let a = 1, b; log(a += 1, ({ b } = { b: 2 }), b);`,
  'a value is not moved past what could tell': `${fails}
    let a = log(1), seen = 0; const o = { get p() { return log(++seen); }, m() { return this === o; } };
    const before = a; log(a++, before); const count = seen; log(o.p, count);
    const skipped = log('runs'); log(a < 0 && skipped); const unsent = log('too'); o.none?.(unsent);
    const key = o.p; log({ [{ toString: () => log('key') }]: key });
    const text = o.p; log(\`\${{ toString: () => log('s') }}\${text}\`);
    const method = o.m; log(method()); log(fails(() => { const copy = missing; return typeof copy; }));
    const first = /*@__PURE__*/ log('first'); log(/*@__PURE__*/ log('second'), first);`,
  'a test is not moved past what its branches share': `
    let run = () => 'old', target = { n: 0 }; const first = target;
    log((run = () => 'new') && log(1) ? run(1) : run(2));
    log(target = {}) ? target.n = 1 : target.n = 2; log(first.n, target.n);
    let set = 1; log(0) ? set ||= 2 : set ||= 3; log(log(0) ? set += 1 : set += 2);`,
  'a test that is also a result keeps its value': `
    for (const a of [0, 2, null, undefined]) for (const b of ['', 'b']) {
      log(!(!a || !b), !!a && b, a && true || b, (a || false) && b, a ? true : b, a ? b || 1 : 1);
      log(a ? 1 : b && 1, (a & 2) !== 0, (a ?? false) || b);
      log(a === null || b === undefined, a !== null && a !== undefined && b);
      log(a == null ? undefined : a.toFixed(), a === null ? b : a, b?.length);
    }`,
  'long runs of variables and functions do not nest': `const v0 = 0; ${Array.from({ length: 5000 }, (_, n) => `const v${n + 1} = [v${n}].length;`).join('')} log(v5000);
    ${Array.from({ length: 3000 }, (_, n) => `function f${n}(a, b) { return [b, b, a ? f${n + 1}(a, b) : a]; }`).join('')} function f3000() {} log(f0(log(0), log(1)));`,
  'long chains': `log(${'log(1) + '.repeat(3000)}1); const n = log(2999); ${Array.from({ length: 3000 }, (_, n) => `if (n === ${n}) return log(${n});`).join('\n')}`,
};

testSameLog(['--minify'], programs);
testSameLog(['--no-minify.mangle'], programs);
