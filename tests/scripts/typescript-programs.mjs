const main = code => ({ 'main.ts': code });
const configured = (compilerOptions, code, more) => ({ 'main.ts': code, 'tsconfig.json': { compilerOptions: { target: 'esnext', ...compilerOptions } }, ...more });

const FIELDS = `
  class Base { set x(value: number) { console.log('setter', value) } static set y(value: number) { console.log('static setter', value) } }
  const key = 'computed';
  class A extends Base {
    x = 1
    bare?: string;
    declare declared: number;
    private readonly ['b' + key]: number = 2; // a comment
    'quoted key' = 3; 4 = 4;
    #hidden = this.x ?? 5;
    static y = 6;
    static z: number;
    constructor(public first: string, protected readonly second = 'second') { console.log('before'); super()
      console.log(this.#hidden) }
  }
  class B extends A {tail=() => this.first}
  class C { inner = class { value = 1 }; static own = 1 }
  console.log(Object.entries(new B('first')), Object.keys(A), new (new C().inner)().value, C.own);`;

const DECORATORS = `
  const log = (name: string): any => { console.log('evaluate', name); return (target: any, key: any, third: any) => { console.log('apply', name, typeof target, key, typeof third === 'object' ? Object.keys(third) : third) } };
  const extend = (target: any): any => class extends target { static tag = 'extended' };
  const double = (_: any, __: any, descriptor: any): any => ({ ...descriptor, value: (n: number) => descriptor.value(n) * 2 });
  @extend @log('class')
  export class A {
    static tag = 'own';
    static early = A.tag;
    @log('static') static s() {}
    @log('field') field = 1;
    @log('bare') bare!: string;
    @log('declared') declare declared: string;
    @log('getter') get g() { return A.tag }
    @double @log('method') m(@log('p0') n: number, @log('p1') @log('p1b') _?: string) { return n }
    @log('key') ['k' + 1]() {}
    constructor(@log('constructor') private dep?: string) {}
  }
  export default @log('default') abstract class { @log('last') last=1}
  namespace N { @extend export class B {} }
  const a = new A('dep');
  console.log(a.g, A.early, a.m(2), Object.keys(a), (N.B as any).tag);`;

/** Programs that must print the same bundled as compiled by TypeScript. */
export const likeTypeScript = {
  'annotations, casts and generics': main(`
    type Pair<in out T = {}> = readonly [first: T, second?: T]; interface I<T> extends Array<T> { (a: number): void; new <U>(): \`a\${T & string}b\` }
    type Deep<T> = T extends (infer U extends string)[] ? { -readonly [K in keyof U as \`get\${K & string}\`]+?: U[K] } : T extends () => infer R ? R : never;
    declare const ambient: unique symbol; declare function f(a: 1): void; declare module 'x' { export = y } declare global { var g: 1 }
    function over(a: string): string;
    function over(this: void, a: any, b?: number, ...rest: Array<Array<1>>): asserts a is typeof import('x').y { return a }
    let late!: (a: number) => void, made: abstract new () => object, nested: Map<string, Set<1>>= new Map<string, Set<1>>();
    const id = <const T,>(value: T): T => value, pair = async <T>({ a }: { a: T }, b = 1 as const): Promise<T> => a;
    const object = { method<T>(a?: T): T | undefined { return a }, get v(): number { return 1 } } satisfies object;
    try { throw 1 } catch (error: unknown) { console.log(<number>error, (error as any)!!, id<number>(2), (id<1>)(1), object?.method!<1>(1), over\`x\`) }
    for (const item: any of [1] as number[]) console.log(item, (() => <any>{ a: 1 })(), 1 +<any>+1, nested.size);`),
  'comparisons that look like generics': main(`
    const a = 1, b = 2, c = 3, f = (...all: unknown[]) => all;
    console.log(f(a < b, c > a), f(a < (b + 1), c > (a)), a < b || c > (a), a<b>=true as any, a < b >> 1, a << b > c, 1 + 2 as number * 3);`),
  'colons after parentheses': main(`
    const a = 1, b = 2;
    console.log(a ? (b) : c => 3, a ? (b): number => b : 0, (a ? v => (v) : v => 0)(4), a ? (b + 1) : (x: 1) => x);
    switch (a) { case (a): console.log('case') }`),
  'words that are keywords elsewhere': main(`
    let type = 1, namespace = 2, declare = 3, abstract = 4, module = 5, as = 6, satisfies = 7;
    type
    namespace
    type as number; declare = abstract
    class A { declare = 1; readonly; static static = 2; get?: 1; abstract() { return 3 } private
      x = 4; override readonly?: 1 }
    console.log(type, namespace, declare, module, as as 6, satisfies satisfies number, { ...new A() }, A.static);`),
  'line breaks where types were': main(`
    let a = [1] as number[]
    ;[a] = [[2]]
    let b: number
    (console.log)('call')
    const c = a
    type T = 1
    [3].forEach(n => console.log(n, c))
    if (b) type U = 1
    const f = (
      x: number
    ): {
      a: 1
    } => { return <
      any
    >x }
    class A { a = 1
      private ['b'] = 2
      get: number
      public *c() {} }
    console.log(f(4), Object.keys(new A()))`),
  'classes': main(`
    abstract class A<T> extends Array<T> implements Iterable<T>, Object {
      [key: string]: any
      abstract a: number; abstract b(): void; protected abstract get c(): 1
      optional?(): void
      m(): void; m(a?: 1) { return 'm' }
      constructor(); constructor(public p = 1, readonly q?: 2) { super() }
      static { console.log('static') }
    }
    class B extends A<1> { b() {} override m() { return super.m() + '!' } }
    console.log({ ...new B() }, new B().m(), Object.getOwnPropertyNames(A.prototype));`),
  'defined fields': configured({}, FIELDS),
  'assigned fields': configured({ useDefineForClassFields: false }, FIELDS),
  'assigned fields for an old target': configured({ target: 'es2021' }, FIELDS),
  'enums': main(`
    const enum C { A = -1, 'B-b', S = 'a' + \`b\${1}\` }
    console.log(C.A, C['B-b'].toFixed(1), C.S);
    const base = 10;
    enum E { A, B = A + 4, C, D = 1 << 3 | E.B, Same = 0, F = 0.5, S = 's', /** doc */ N = ~C, }
    enum R { A = 'ab'.length, B = A * base, F = E.B, R = 3, T = R }
    enum M { A } enum M { B = A + 1 } namespace M { export const parse = (name: string) => M[name] }
    function local() { enum E { X = 9 } return E }
    enum Empty {}
    console.log(E, R, M, M.parse('B'), local(), Empty);`),
  'namespaces': main(`
    namespace A.B.C { export let n = 1, unset: number; export function add() { n++; return { n } } }
    namespace A { export const { x, y: [z = 2] } = { x: 1, y: [] }; export class K {} export enum E { V } export import D = B.C; const hidden = 3; export namespace T { export type U = 1 } }
    namespace A { export enum E { W = 5 } export const sum = x + z + B.C.n + E.V, k = new K(); function f(x = 7) { return x } console.log(f()) }
    namespace Same { export const v = 1; const Same = 2; console.log(Same, v) }
    function g() {} module g { export const member = 1 }
    import add = A.B.C.add; import Unused = A.T;
    console.log(add(), A, g.member);`),
  'unused imports are left out': {
    'main.ts': `import Default, { Shape, value, type Other, shadowed } from './a.js'; import * as types from './b.js'; import type { T } from './b.js'; import {} from './b.js'; import './c.js';
      const f = (shadowed: Shape | types.T | typeof Default) => shadowed; console.log(f(value as any), { Shape: 1 }.Shape);`,
    'a.ts': `export interface Shape {} export type Other = 1; export const value = 1; export default interface D {}`,
    'b.ts': `console.log('b'); export type T = 1;`,
    'c.ts': `console.log('c'); type Local = 1; const kept = 1; export { type Local as A, Local, kept }; export default Local; export type * from './b.js';`,
  },
  'verbatim imports stay': configured({ verbatimModuleSyntax: true }, `import { type T } from './a.js'; import { unused } from './b.js'; import type { U } from './c.js';`, {
    'a.ts': `console.log('a'); export type T = 1;`,
    'b.ts': `console.log('b'); export const unused = 1;`,
    'c.ts': `console.log('c'); export type U = 1;`,
  }),
  'standard decorators, accessor and using': main(`
    const log = (_: unknown, context: DecoratorContext) => { context.addInitializer(() => console.log(context.kind, context.name)) };
    @log export class A { @log private accessor a: number = 1; @log static m<T>(): void {} @log f?: string; constructor(public p = 2) { console.log(this.a, this.p) } }
    { using resource: Disposable = { [Symbol.dispose]() { console.log('disposed') } }; new A() }`),
  'legacy decorators': configured({ experimentalDecorators: true }, DECORATORS),
  'legacy decorators with assigned fields': configured({ experimentalDecorators: true, useDefineForClassFields: false }, DECORATORS),
  'decorator metadata': configured({ experimentalDecorators: true, emitDecoratorMetadata: true }, `
    import { Service } from './service.js';
    (Reflect as any).metadata = (key: string, value: any) => () => { console.log(key, [value].flat().map(type => type?.name).join()) };
    const d: any = () => {}; enum E { A } interface I {}
    @d class A {
      @d a: string; @d b: number[]; @d c: 'x' | 'y'; @d e: E; @d f: (a: 1) => void; @d g: I; @d h = 1; @d i: string | number; @d j: [1]; @d k: { a: 1 | 2 };
      @d m(a: boolean, b?: Service, ...c: string[]): void {}
      @d async n() {}
      @d set s(value: bigint) {}
      constructor(service: Service, private other: any = 1) {}
    }
    delete (Reflect as any).metadata;`, { 'service.ts': `export class Service {}` }),
};

const RUNTIME = `const show = (kind) => (type, props, ...rest) => ({ kind, type: typeof type === 'function' ? type.name : type, props, rest });
  export const jsx = show('jsx'), jsxs = show('jsxs'), createElement = show('createElement'), Fragment = 'Fragment'; export default { createElement, Fragment };`;

export const sharedFiles = Object.fromEntries(['react', 'other'].flatMap(name => [
  [`node_modules/${name}/package.json`, { type: 'module', exports: { '.': './index.js', './jsx-runtime': './index.js' } }],
  [`node_modules/${name}/index.js`, RUNTIME.replace('({ kind,', `({ from: '${name}', kind,`)],
]));

const ELEMENTS = `
  const Box = () => {}, ui = { Box }, rest = { r: 1 }, jsx = 'taken', list = [1, 2];
  const print = (...all: unknown[]) => all.forEach(element => console.log(JSON.stringify(element)));
  print(
    <a />, <Box<string> a="1 &amp; 2\\n" b='"' c data-d={jsx as string} e:f={(1, 2)} g=<b /> {...rest} />, <ui.Box></ui.Box>, <x-y />, <></>,
    <a key="k" b={1}>one</a>, <a key={1 + 1} />, <a b key>{1}{2}</a>, <a {...rest} key="late">{1}</a>, <a key={<b key="inner" />} {...rest} />,
    <a>
      text on
        two lines&nbsp;{' '}
      {/* nothing */} <b> kept </b>
      {list.map(<T,>(n: T) => <i key={n}>{n // comment
      }</i>)}
      &#x1F600; &unknown; é
    </a>,
    <a>{...list}</a>,
  );`;

const tsx = (compilerOptions, head) => ({ 'main.tsx': head + ELEMENTS, 'tsconfig.json': { compilerOptions: { target: 'esnext', ...compilerOptions } } });

Object.assign(likeTypeScript, {
  'automatic JSX': tsx({ jsx: 'react-jsx' }, ''),
  'automatic JSX from another source': tsx({ jsx: 'react-jsx', jsxImportSource: 'other' }, ''),
  'classic JSX': tsx({ jsx: 'react' }, `import React from 'react';`),
  'classic JSX with a factory': tsx({ jsx: 'react', jsxFactory: 'h', jsxFragmentFactory: 'F' }, `import { createElement as h, Fragment as F } from 'other';`),
  'JSX pragmas for a factory': tsx({ jsx: 'react' }, `/** @jsx o.createElement\n @jsxFrag o.Fragment */ import * as o from 'other';`),
  'JSX pragmas for a source': tsx({ jsx: 'react' }, `/* @jsxImportSource other */ export {};`),
  'JSX pragmas for a runtime': tsx({ jsx: 'react-jsx' }, `/* @jsxRuntime classic */ import React from 'other';`),
});
