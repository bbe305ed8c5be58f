import { parse } from 'acorn';
import { testSameLog } from '../minify/same.mjs';

const fails = 'const fails = run => { try { run(); return "ran"; } catch (error) { return error.name; } };';
const resource = `const dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose'), asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
  const open = (name, error) => ({ [dispose]() { log(name); if (error) throw error; } });`;

const programs = {
  'a private getter that reassigns the receiver of its call': `
    let current;
    class Step {
      constructor(label, next) { this.label = label; this.next = next; }
      get #action() { current = this.next; return function () { return this.label; }; }
      static run() { return [current.#action(), current.#action\`\`]; }
    }
    current = new Step(1, new Step(2, new Step(3))); log(Step.run());`,
  'continue after await, and spreading a Set': `const kept = []; for (const job of [1, 2, 1, 3]) { if (job === 2) { await null; continue; } kept.push(job); } log(...new Set(kept));`,
  'async functions keep this, arguments, super, length and timing': `
    class A { get x() { return this.y; } set x(v) { this.y = v; } m(v) { return v; } }
    class B extends A {
      constructor() { const start = async () => { super(); return [this.m(1), new.target === B, arguments[0]]; }; const done = start(); this.done = done; }
      async m(a, b = this.y) { super.x = 2; super.x++; return [super.m(a), super.x, await (async () => ({ arguments }).arguments.length)()]; }
    }
    const b = new B(7); log(await b.m(1), b.m.length, (await b.done).slice(1));
    const first = (async () => { await 0; log('a'); await Promise.resolve(); log('c'); })(); await 0; log('b'); await first;
    log(await (async ({ a }) => a)().catch(error => error.name));`,
  'async generators queue, delegate and clean up': `
    async function* inner() { try { log(yield 1); yield Promise.resolve(2); } finally { await 0; log('inner'); } }
    async function* outer() { try { yield* [Promise.resolve(0)]; yield* inner(); } finally { yield 'last'; } }
    const g = outer(); log(...await Promise.all([g.next(), g.next(), g.next('sent'), g.return(Promise.resolve(9)), g.next(), g.next()]));
    log(await outer().throw(5).catch(error => error), await outer().return(6));`,
  'for await closes its iterator': `
    const source = { [Symbol.asyncIterator]: () => ({ next: async () => ({ value: { a: 1, b: 2 } }), return: async () => { log('closed'); throw 'closing'; } }) };
    try { outer: for await (const { a, ...rest } of source) { for (;;) { log(rest); break outer; } } } catch (error) { log(error); }
    try { for await (const item of source) throw 'body'; } catch (error) { log(error); }
    let n; again: for await (n of [1, Promise.resolve(2)]) { log(n); continue again; }`,
  'object spread and rest': `
    const symbol = Symbol.for('s'), source = { a: 1, get b() { return 2; }, [symbol]: 3, ['__proto__']: 4 };
    const copy = { set a(v) { log('setter'); }, ...source, ...null, ...'xy', get c() { return this.a; }, __proto__: { d: 5 }, e() { return super.d; } };
    log(Object.keys(copy), copy[symbol], copy.e(), typeof Object.getOwnPropertyDescriptor(copy, 'c').get);
    const { a, [log('b')]: b, n: { ...inner } = { z: 1 }, ...rest } = { a: 1, b: 2, c: 3 }; log(a, b, inner, rest);
    let x, y; log(([{ x, ...y }] = [{ x: 1, w: 2 }]).length, x, y);
    try { throw { p: 1, q: 2 }; } catch ({ p, ...others }) { log(others); }
    const outer = 1; log((function ({ ...all }, v = outer) { var outer = 2, all; return [all, v]; })({ k: 1 }), ((...[first]) => first)(8));
    function* lazy({ ...all }) { yield all; } const given = { v: 1 }, started = lazy(given); given.v = 2; log(started.next().value);`,
  'operators evaluate their operands once': `
    const o = { n: 2, z: null, m() { return this === o; } }, get = () => log(o.n) && o;
    get()[log('n')] **= 3; get().z ??= 1; get().z &&= 5; get().z ||= log('never'); log(o.z, 2 ** 3 ** 2, BigInt(3) ** BigInt(40), 0 ?? 1);
    log(get()?.m(), get().m?.(), (get()?.m)(), o.none?.a.b.c, o.none?.(log('never')), delete o.none?.a, delete get()?.z, 'z' in o);
    let f; f ??= () => {}; log(f.name, ((a = get()?.n) => a)());
    const depth = node => node.next?.().count(depth(node.next())) ?? 0; log(depth({ next: () => ({ count: n => n + 1 }) }));`,
  'statements without semicolons': `
    let a = { b: () => log(1) }, c = a
    a.b?.()
    c = async () => {}
    [1].forEach(value => log(value))
    c &&= () => {}
    [2].forEach(value => log(value))
    class A { x = 1
      async ['m']() {} }
    log((function () { return(a)?.b })() === a.b, new A().x)`,
  'fields are defined, in order, in the scope of the class': `
    const name = 'outer';
    class A { set x(v) { log('setter'); } }
    class B extends A { x = log(1); [log('key')] = name; f = () => {}; t = new.target; constructor(name) { if (name) super(); else super(); log(this.key); } }
    class C { x = log('field'); constructor(a = log('parameter'), name) {} }
    const b = new B('inner'); new C(); log(b.x, b.f.name, b.t, B.length, C.length);`,
  'private members': `${fails}
    const make = () => class { #v = 1; static #count = 0; get #double() { return this.#v * 2; } #m() { return super.toString === Object.prototype.toString; }
      static read(o) { return o.#v; } static has(o) { return #v in o; } static next() { return ++this.#count; }
      run() { [this.#v] = [4]; this.#v **= 2; this.#v ??= 0; return [this.#v++, this?.#double, this.#m(), this.#m.name, fails(() => { this.#m = 1; })]; } };
    const [A, B] = [make(), make()];
    log(new A().run(), A.has(new B()), fails(() => A.read(new B())), fails(() => A.has(1)), A.next(), B.next(), Reflect.ownKeys(A.prototype), A.name);`,
  'static fields and blocks': `
    class A { static a = 1; }
    const B = class extends A { static b = super.a + 1; static { var hidden = this.b; log(hidden, this.name); } static c = () => this; };
    class C { static [await 'k'] = C.name; }
    log(B.c() === B, Reflect.ownKeys(B).sort(), C.k, typeof hidden);`,
  'newer literals': String.raw`
    const tag = strings => strings, site = () => tag${'`\\u${0}\\n`'};
    try { throw 1; } catch { log(1_000, 0xf_f, 12n * 2n, { 1n: 2 }, /a.[.]/s.test('a\n.'), /(?<=a)(?<b>b)/.exec('ab').groups.b, '${'\u2028'}',); }
    log(site() === site(), [...site()], [...site().raw]);`,
  'using disposes in reverse, also on errors': [`${resource}
    { using a = open('a'), none = null, b = open('b'); log('body'); }
    for (using each of [open(1), open(2)]) continue;
    try { using c = open('c', 'second'); throw 'first'; } catch (error) { log(error.name, error.error, error.suppressed); }
    try { using d = open('d'), bad = {}; } catch (error) { log(error.name); }
    await using e = { async [asyncDispose]() { await 0; log('e'); } }, f = open('f'); log('end');`,
  ['body', 'b', 'a', 1, 2, 'c', 'SuppressedError', 'second', 'first', 'd', 'TypeError', 'end', 'f', 'e']],
  'decorators run in the standard order': [`
    const note = label => (log('evaluate ' + label), (value, context) => {
      log([label, context.kind, context.name, context.static, context.private].join());
      context.addInitializer(() => log('initialize ' + label));
    });
    @note('class') class A { @note('field') a = log('value'); @note('outer') @note('inner') m() {} @note('static') static #s() {} }
    new A();`,
  ['evaluate class', 'evaluate field', 'evaluate outer', 'evaluate inner', 'evaluate static', 'static,method,#s,true,true', 'inner,method,m,false,false',
    'outer,method,m,false,false', 'field,field,a,false,false', 'class,class,A,,', 'initialize static', 'initialize class', 'initialize inner',
    'initialize outer', 'value', 'initialize field']],
  'decorators replace what they decorate': [`
    let access; const tools = { factor: 2, scale(method) { const { factor } = this; return function () { return method.call(this) * factor; }; } };
    const plus = n => () => value => value * 10 + n, expose = (_, context) => { access = context.access; context.metadata.seen = true; };
    const watch = ({ get }) => ({ get() { return get.call(this) + 1; }, init: value => value * 2 }), extend = Base => class extends Base { extra = 1; };
    @extend class A { @plus(1) @plus(2) a = 0; @expose #p = 5; @watch accessor b = 3; accessor c; @tools.scale #m() { return 4; } m() { return this.#m(); }
      static #own = A; static same() { return A.#own === A; } }
    const a = new A(); access.set(a, 6); a.c = 9;
    log(a.a, access.get(a), access.has({}), a.b, a.c, a.m(), a.extra, A.same(), A[Symbol.metadata ?? Symbol.for('Symbol.metadata')].seen);`,
  [12, 6, false, 7, 9, 8, 1, true, true]],
};

for (const [target, ecmaVersion, ...flags] of [['es2015', 2015], ['es2015', 2015, '--minify'], ['es2017', 2017], ['es2021', 2021], ['safari15', 2022]]) {
  const selected = flags.length === 0 ? programs : Object.fromEntries(Object.entries(programs).filter(([, program]) => !/(?<!error|context)\.name\b|decorat|note\(/.test(program)));
  testSameLog(['--target', target, ...flags], selected, code => void parse(code, { ecmaVersion, sourceType: 'module' }));
}
