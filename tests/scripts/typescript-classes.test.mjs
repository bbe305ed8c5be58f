// Classes, decorators and metadata, each under every setting that changes how they are compiled. The oracle is a whole
// program compiled by TypeScript, which unlike `transpileModule` knows the types of other files.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import { buildAndRun } from '../support/commands.mjs';
import { createProject } from '../support/project.mjs';
import { Programs, once } from './cases.mjs';

const KEYS = `
  let count = 0, changing = 'before'; const fixed = 'fixed', next = (): any => 'key' + ++count;
  class Base { set key2(value: number) { console.log('setter', value) } }
  class A extends Base {
    static first = 1; [next()] = 1; [(next() as 'x')] = 2; [next()]() {} [next()]: string
    [changing as any] = 3; [fixed] = 4; [Symbol.toStringTag] = 'A'; static instance = new A();
  }
  class B {[next()]=5;[fixed]=6;constructor(public other = 7) {}}
  changing = 'after';
  const mixin = (name: any) => { return class { [name + '!'] = name } };
  const made: any[] = [A, A, B, mixin('a'), mixin('b')];
  for (const name of ['c', 'd']) { made.push(class { [name + '!'] = name }) }
  namespace N { export class C { [next()] = 8 } }
  console.log(count, Object.getOwnPropertyNames(A.prototype), Object.keys(A.instance), Object.keys(new N.C()));
  for (const each of made) console.log(Object.entries(new each()));`;

const ACCESSORS = `
  class A {
    #stored = 1; width = 10; accessor double = this.width * 2; private accessor #hidden: number = this.double + 1
    accessor 'quoted key' = this.#hidden; accessor bare: any; last = this['quoted key'] + this.#stored;
    static accessor shared = 5;
  }
  console.log(new A().double, new A().last, new A().bare, A.shared, Object.keys(new A()));`;

const ACCESSORS_AND_PARAMETERS = `
  class A { accessor double = this.width * 2; constructor(private width: number) {} }
  console.log(new A(4).double);`;

const STANDARD = `
  const plus = (_: any, context: any): any => context.kind === 'field' ? (n: number) => n + 1 : undefined;
  class Base { set a(value: number) { console.log('setter', value) } }
  class A extends Base { a = 1; b = 2; 'c d' = 3; @plus e = this.b * 10; f = this.e; @plus accessor g = this.f;
    h = this.g }
  console.log(Object.entries(new A()));`;

const LEGACY = `
  let count = 0; const next = (): any => 'key' + ++count;
  const log = (tag: string): any => (_: any, key: any, third: any) => { console.log(tag, key, typeof third) };
  namespace Names { export const one = 'one'; export class B { @log('inside') [one]() {} } }
  class A {
    @log('method') [next()]() {} @log('field') [next()] = 1; @log('bare') [next()]: string;
    @log('both') [next()](@log('parameter') value: any) {} @log('static') static [next()] = 2;
      @log('accessor') accessor plain = 3;
  }
  console.log(count, Object.getOwnPropertyNames(A.prototype).sort(), Object.entries(new A()), Object.keys(A));
  @log('class') class C { static #token = 'token'; @log(C.#token) a() {} b(@log(C.#token) value: any) {} }`;

const METADATA = {
  'main.ts': `
    import { Service, Shape, Level, Mixed, Id, Deep, Renamed, Ids } from './index.js';
    import Unloaded, { Options, Kind } from './unloaded.js';
    import * as all from './index.js';
    import { Row } from './rows.js';
    (Reflect as any).metadata = (key: string, type: any) => (_: any, name: any) => {
      console.log(name, key, [type].flat().map(each => each?.name).join());
    };
    const d: any = () => {};
    enum Both { A, B = 'b' } namespace N { export enum E { A = 'a' } } type Own = number; type Chained = Own | 1;
    class A {
      @d a: string | null; @d b: number | undefined; @d c?: Service | null; @d e: (string); @d f: (() => void) | null;
      @d g: Both; @d h: Both.B; @d i: N.E; @d j: Own; @d k: Chained; @d l: 'a|' /* | */ | "b'"; @d m: string & {};
      @d n: Shape; @d o: Level; @d p: Mixed; @d q: Id; @d r: Deep.Inner; @d s: Renamed; @d t: Ids; @d u: all.Level;
      @d v: Options; @d w: Kind; @d x: Row; @d y: Unloaded; @d z: null; @d aa: readonly string[]; @d ab: 1[];
      @d ac: keyof 'a'; @d ad: string | never; @d ae: Shape['size']; @d af: (string | number)[]; @d ag: [1, 2];
      @d is(value: unknown, ...rest: Array<string>): value is string { return true }
      @d check(value: unknown): asserts value is string {}
    }
    delete (Reflect as any).metadata;`,
  'index.ts': `export * from './shapes.js'; import { Service } from './shapes.js'; export { Service as Renamed };`,
  'shapes.ts': `export class Service {} export interface Shape { size: object } export enum Level { Low = 'low' }
    export enum Mixed { A, B = 'b' } export type Id = string; export type Ids = Id[];
    export namespace Deep { export enum Inner { A } }`,
  'unloaded.ts': `console.log('loaded'); export interface Options {} export const enum Kind { A }
    export default interface U {}`,
  'rows.d.ts': `export interface Row {}`,
};

const AMBIENT = `
  declare namespace Wire {
    const enum Op { Ping = 9, Pong } function send(a: { b: \`c\${1}\` }): void;
    namespace In.Ner { export const enum Text { A = 'a', Sum = Op.Pong + 1 } }
  }
  declare global { const enum Everywhere { One = 1 } }
  import Op = Wire.Op;
  enum Own { A = Wire.Op.Ping, B }
  namespace Settings {
    export declare let locale: string, other: number; export declare const fixed: number;
    export const describe = () => [locale, other = 2, fixed];
  }
  Settings.locale = 'nb';
  console.log(Wire.Op.Pong, Wire.In.Ner.Text['A'].length, Wire.In.Ner.Text.Sum, Op.Ping, Own.B, Everywhere.One);
  console.log(Settings.describe(), Object.keys(Settings));`;

const PRAGMAS = `
  const make = (tag: string, _: unknown) => tag;
  // @jsx pragmas are not needed here.
  /** @jsx other */
  console.log(<hr />);`;

const programs = {};
function add(name, code, ...settings) {
  const files = typeof code === 'string' ? { 'main.ts': `${code}\nexport {};` } : code;
  for (const options of settings) {
    const compilerOptions = { target: 'es2022', module: 'esnext', moduleResolution: 'bundler', types: [], ...options };
    programs[`${name} ${JSON.stringify(options)}`] = { ...files, 'tsconfig.json': { compilerOptions } };
  }
}

const fields = [{ target: 'es2020' }, { useDefineForClassFields: false }, {}];
const metadata = { experimentalDecorators: true, emitDecoratorMetadata: true };
add('computed keys', KEYS, ...fields);
add('accessors', ACCESSORS, ...fields);
add('accessors after parameter properties', ACCESSORS_AND_PARAMETERS, fields[0]);
add('standard decorators', STANDARD, ...fields);
add('legacy decorators', LEGACY, ...fields.slice(1).map(options => ({ ...options, experimentalDecorators: true })));
add('metadata', METADATA, metadata, { ...metadata, strict: true },
  { ...metadata, strict: true, strictNullChecks: false });
add('ambient declarations', AMBIENT, {});
add('comments that look like pragmas', { 'main.tsx': `${PRAGMAS}\nexport {};` }, { jsx: 'react', jsxFactory: 'make' });

const project = once(() => new Programs(programs, { 'package.json': { type: 'module' } }));
const compiled = once(() => {
  for (const [name, files] of Object.entries(programs)) {
    const folder = path.join(project().directory, project().folders.get(name));
    const json = { ...files['tsconfig.json'].compilerOptions, lib: ['es5'], outDir: `../tsc/${path.basename(folder)}` };
    const { options } = ts.convertCompilerOptionsFromJson(json, folder);
    ts.createProgram([path.join(folder, Object.keys(files)[0])], options).emit();
  }
  return project().run((_, folder) => `tsc/${folder}/main.js`);
});

for (const flags of [[], ['--target', 'es2017', '--minify', '--keepNames']]) {
  const bundled = once(() => project().bundle(flags).printed);
  for (const name of Object.keys(programs)) {
    test(`${name} ${flags.join(' ')}`, () => {
      assert.doesNotMatch(compiled()[name].join('\n'), /^$|uncaught/);
      assert.deepEqual(bundled()[name], compiled()[name]);
    });
  }
}

const assigning = { 'tsconfig.json': { compilerOptions: { useDefineForClassFields: false,
  experimentalDecorators: true } } };

test('properties are initialized after super(), wherever that stands', () => {
  const directory = createProject({
    'main.ts': `class A extends Object { b = this.a + 1;
      constructor(public a: number) { let made = super(); console.log(made === this, this.b) } }
      class B extends Object { b = 2;
        constructor(public a: number) { if (a) super(); else { super(1) } console.log(this.a, this.b) } }
      new A(1), new B(0), new B(1);`,
    ...assigning,
  });
  assert.equal(buildAndRun(directory, 'main.ts'), 'true 2\n0 2\n1 2\n');
});

test('each class that an arrow function makes has its own keys', () => {
  const directory = createProject({
    'main.ts': `const make = (name: any) => class { [name + '!'] = 1 };
      console.log([make('a'), make('b')].flatMap(each => Object.keys(new each())).join());`,
    ...assigning,
  });
  assert.equal(buildAndRun(directory, 'main.ts'), 'a!,b!\n');
});

test('a legacy decorator gets the shortened name of its member', () => {
  const directory = createProject({
    'main.ts': `const keys: string[] = []; const note: any = (_: any, key: string) => { keys.push(key) };
      class A { @note _one = 1; @note '_two'() {} }
      console.log(keys.map(key => key.length === 1 && key in new A()).join());`,
    ...assigning,
  });
  assert.equal(buildAndRun(directory, 'main.ts', ['--minify.properties', '^_']), 'true,true\n');
});

test('export = and import = work beside variables named module, exports and require', () => {
  const directory = createProject({
    'main.ts': `import a = require('./a'); import b = require('./b'); import c = require('./c');
      const require = (text: string) => text; console.log(a.module.title, b, c.d, require('own'));`,
    'a.ts': `const module = { title: 'a' }; export = { module };`,
    'b.ts': `import { module } from './names'; export = module;`,
    'c.ts': `const exports = { d: 'c' }; export = exports;`,
    'names.ts': `export const module = 'b';`,
  });
  assert.equal(buildAndRun(directory, 'main.ts'), 'a b c own\n');
});
