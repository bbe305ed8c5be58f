// TypeScript's own output is the oracle, under each of the options that change what a program does.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import ts from 'typescript';
import { Programs } from '../scripts/cases.mjs';
import { assertSameLines } from './same-lines.mjs';
import { seeds } from './seeds.mjs';
import { generateProgram, PRELUDE } from './typescript-programs.mjs';

function optionsFor(seed) {
  const isLegacy = seed % 2 === 0;
  return {
    target: ['es2022', 'es2020'][(seed >> 1) % 2],
    useDefineForClassFields: [undefined, true, false][seed % 3],
    experimentalDecorators: isLegacy,
    emitDecoratorMetadata: isLegacy && seed % 5 > 0,
    strictNullChecks: seed % 7 > 2,
    preserveConstEnums: seed % 11 === 0 || undefined,
  };
}

const legacy = { target: 'es2020', experimentalDecorators: true, emitDecoratorMetadata: true };

// Too rare for a quick run to meet.
const RARE = {
  'assigned fields with standard decorators': [
    { target: 'es2020' },
    `
    class Base { set shared(value) { console.log('setter', value); } }
    class A extends Base { @standard('a') shared = this.given; constructor(public given = 1) { super(); } }
    class B extends Base { @standard('b') shared = 2; constructor() { try { super(); } finally {} } }
    attempt(() => [new A(7), new B()]);`,
  ],
  'a variable that two blocks export': [
    legacy,
    `
    namespace N { export var a = 1; } namespace N { export var a = 2; a++; } attempt(() => N);`,
  ],
  'conditional types and intersections': [
    legacy,
    `
    class A { @legacy('a') m(a: 1 extends 2 ? string : 'b', b: unknown & number, c: never & string) {} }`,
  ],
  'computed keys of static fields': [
    legacy,
    `
    class A extends Object { static a = note('a', 1); static [note('b', 'b')] = 2; }
    class B { [note('c', 'c')] = 1; static [note('d', 'd')] = 2; }
    attempt(() => [{ ...A }, { ...B }, new B()]);`,
  ],
};

function filesFor(options, source) {
  const compilerOptions = { module: 'esnext', ...options };
  const { outputText, diagnostics } = ts.transpileModule(source, { compilerOptions, reportDiagnostics: true });
  assert.deepEqual(
    diagnostics.map(({ messageText }) => messageText),
    [],
    source,
  );
  return { 'main.ts': source, 'tsconfig.json': JSON.stringify({ compilerOptions }), 'expected.mjs': outputText };
}

test('generated TypeScript prints what it prints when tsc compiles it', t => {
  const generated = seeds(300).map(seed => [seed, [optionsFor(seed), generateProgram(seed, optionsFor(seed))]]);
  const files = Object.fromEntries(
    [...generated, ...Object.entries(RARE)].map(([name, each]) => [name, filesFor(...each)]),
  );
  const shown = Object.fromEntries(Object.entries(files).map(([seed, { 'expected.mjs': _, ...rest }]) => [seed, rest]));
  const programs = new Programs(files, {}, { before: PRELUDE });
  const expected = programs.run((_, folder) => `${folder}/expected.mjs`);
  let lines = 0;
  for (const flags of [[], ['--target', 'es2017']])
    lines += assertSameLines(programs.bundle(flags).printed, expected, shown);
  t.diagnostic(`${lines} lines compared`);
  assert.ok(lines > 10 * Object.keys(files).length, `only ${lines} lines were compared`);
});
