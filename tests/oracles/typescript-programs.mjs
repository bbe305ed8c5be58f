// Programs of classes, enums and namespaces that report the order in which things run, and what they end up holding.
// They leave out what tsc itself refuses, or compiles differently from one target to the next: static fields without a
// value, `this` in static code under legacy decorators, a defined field that reads a parameter property, decorated
// parameters under a computed key, and, among standard decorators, the order of computed keys and undecorated fields
// without a value.
import { chooser } from './seeds.mjs';

export const PRELUDE = `
  globalThis.note = (label, value) => (console.log(label), value);
  globalThis.show = (value, depth = 0) => Object(value) !== value ? String(value)
    : depth > 2 || (depth > 0 && typeof value === 'function') ? typeof value
    : '{' + Object.keys(value).map(key => key + ':' + show(value[key], depth + 1)) + '}';
  globalThis.attempt = read => { try { console.log(show(read())); } catch (error) { console.log(error.name); } };
  const nameOf = type => (Array.isArray(type) ? '[' + type.map(nameOf) + ']' : type?.label ?? type?.name);
  Reflect.metadata = (key, type) => () => console.log(key, nameOf(type));
  globalThis.legacy = label => note('make ' + label, (target, key, third) => {
    console.log('apply', label, typeof target, key,
      typeof third === 'object' ? Object.keys(third).sort().join() : third);
  });
  globalThis.standard = label => note('make ' + label, (value, { kind, name, static: isStatic, addInitializer }) => {
    console.log('apply', label, kind, name, isStatic, typeof value);
    addInitializer(() => console.log('initialize', label));
    const initial = given => note('initial ' + label, show(given) + label);
    return kind === 'field' ? initial : kind === 'accessor' ? { init: initial } : undefined;
  });`;

const TYPES = `enum Numbers { One = 1 } enum Texts { A = 'a' } class Known { static label = 'Known' } interface Shape {}
type Alias = string; namespace Space { export class Inner { static label = 'Inner' } export enum Kind { A } }`;

function classProgram({ below, pick, some }, { experimentalDecorators: isLegacy, useDefineForClassFields }) {
  let [count, isStatic] = [0, false];
  const simple = () =>
    pick(
      'string',
      'number',
      'boolean',
      'any',
      'unknown',
      'Known',
      'Shape',
      'Alias',
      'Numbers',
      'Texts',
      'Space.Inner',
      'Space.Kind',
      `'a'`,
      '-1',
      'true',
      'bigint',
      'symbol',
      'object',
      'null',
      'undefined',
      'never',
      '`a${string}`',
      'string[]',
      '[number]',
      'readonly Known[]',
      '(() => void)',
      '(new () => Known)',
      '{ a: 1 }',
      'keyof Shape',
      'typeof Known',
      'Numbers.One',
      `Known['x']`,
      '(string)',
    );
  const type = () =>
    pick(
      simple,
      simple,
      () => `${simple()} | ${simple()}`,
      () => `${simple()} & ${simple()}`,
      () => `${simple()} | null`,
      () => `Shape extends Known ? ${simple()} : ${simple()}`,
    );
  const typed = () =>
    pick(
      '',
      () => `: ${type()}`,
      () => `: ${type()}`,
    );
  const decorators = () =>
    some(0, pick(0, 1, 2), () => `@${isLegacy ? 'legacy' : 'standard'}('d${++count}') `).join('');
  const given = useDefineForClassFields ? 'this.other' : 'this.given';
  const value = () => `note('v${++count}', ${isLegacy && isStatic ? count : pick(count, count, given, 'this.shared')})`;
  const parameter = name => `${isLegacy ? decorators() : ''}${name}${typed()}`;
  const member = index => {
    isStatic = below(3) === 0;
    const computed = isLegacy ? `[note('k${index}', 'm${index}')]` : `[String('m${index}')]`;
    const name = pick(`m${index}`, `m${index}`, `'m ${index}'`, computed, index === 0 ? 'shared' : `${index}`);
    const parameters = () => some(0, name === computed ? 0 : 2, at => parameter(`p${at}`));
    const head = () => `${decorators()}${pick('', '', 'private ', 'public ')}${isStatic ? 'static ' : ''}`;
    return pick(
      () => `${head()}${pick('', 'readonly ')}${name}${typed()} = ${value()};`,
      () => `${head()}${name}${typed()} = ${value()};`,
      () => `${isLegacy ? decorators() : `@standard('d${++count}') `}${name}${pick('', '?')}${typed()};`,
      () => `${head()}accessor ${name.replace('shared', 'm0')}${typed()} = ${value()};`,
      () =>
        `${head()}${pick('', 'async ')}${name}(${parameters()})${typed()} {}`,
      () => `${head()}get ${name}()${typed()} { return 1; }`,
      () => `${head()}set ${name}(value${typed()}) {}`,
      () => `${isLegacy ? '' : decorators()}${isStatic ? 'static ' : ''}#m${index} = ${value()};`,
      () => `declare m${index}: ${type()};`,
      () => `static { console.log('block', ${isLegacy ? 1 : 'show(this)'}); }`,
    );
  };
  const isDerived = below(2) === 0;
  const property = () => `${isLegacy ? decorators() : ''}${pick('', 'public ', 'private readonly ')}given${typed()}`;
  const start = isDerived ? pick('super();', `console.log('before'); super();`) : '';
  const constructor = pick('', () => `constructor(${property()}) { ${start} console.log('body', show(this)); }`);
  const members = some(1, 4, member);
  members.splice(below(members.length + 1), 0, constructor);
  const body = `${isDerived ? 'extends Base ' : ''}{\n  ${members.filter(Boolean).join('\n  ')}\n}`;
  const declaration = pick(
    () => `${decorators()}class A ${body}`,
    () => `${decorators()}export class A ${body}`,
    () => `${decorators()}export default class A ${body}`,
    () => `namespace N { ${decorators()}export class A ${body} }\nconst A = N.A;`,
    () => `function make() { ${decorators()}class A ${body} return A; }\nconst A = (make(), make());`,
  );
  return `${isLegacy ? TYPES : ''}\nclass Base { set shared(value) { console.log('setter', value); } }
${declaration}
attempt(() => A); attempt(() => new A(7)); attempt(() => Object.getOwnPropertyNames(A.prototype).sort());`;
}

function enumDeclaration({ pick, some }, name, known, modifier) {
  const number = () =>
    pick(
      1,
      7,
      '-2',
      '0x10',
      '1.5',
      ...known
        .filter(member => !member.endsWith('text'))
        .flatMap(member => [member, `${name}.${member}`, `${name}['${member}']`]),
    );
  const constant = () =>
    pick(
      number,
      () => `~${number()}`,
      () => `(${number()}) ${pick('+', '-', '*', '/', '%', '**', '<<', '>>>', '|', '^')} ${number()}`,
    );
  let followsNumber = known.length === 0;
  const members = some(1, 4, () => {
    const kind = pick('number', 'number', followsNumber ? 'next' : 'number', 'text', modifier ? 'number' : 'computed');
    const member = `${name}${known.length}_${kind}`;
    const text = {
      number: constant,
      next: () => '',
      text: () => pick(`'t'`, '`t${1 + 1}`', `'t' + ${number()}`),
      computed: () => `note('e', ${number()})`,
    }[kind]();
    // Only a constant can be counted on from.
    followsNumber = (kind === 'number' || kind === 'next') && !known.some(earlier => earlier.endsWith('computed'));
    known.push(member);
    return text === '' ? member : `${member} = ${text}`;
  });
  return `${modifier}enum ${name} { ${members.join(', ')} }`;
}

function enumProgram(choices) {
  const [known, modifier] = [[], choices.pick('', '', 'const ')];
  const declarations = choices.some(1, 2, () => enumDeclaration(choices, 'E', known, modifier));
  const reads = known.map(member => `attempt(() => E.${member});`);
  const code = [...declarations, ...reads, modifier ? '' : 'attempt(() => E);'].join('\n');
  return choices.pick(
    code,
    `{ ${code} }`,
    `(function () { ${code} })();`,
    `namespace N { ${code.replaceAll(/^(const )?enum/gm, 'export $&')} }`,
  );
}

function namespaceProgram({ pick, some }) {
  let count = 0;
  const block = (name, depth) => {
    const free = ['a', 'b', 'c', 'N'].filter(variable => variable !== 'N' || depth === 0);
    const read = () => pick('a', 'b', 'c', 'a', 'b', '{ a, b }', '[c]');
    const uses = () =>
      pick(
        () => `later.push(() => ${read()});`,
        () => `later.push(() => ${pick('a', 'b')} ${pick('=', '+=')} 100);`,
        () => `later.push(() => ({ a } = { a: ${++count} }));`,
        () => `later.push((b = 5) => ${read()});`,
        'export type T = 1;',
      );
    const declaration = variable =>
      pick(
        `export let ${variable} = ${++count};`,
        `export var ${variable} = ${count};`,
        `let ${variable} = ${count};`,
        `export let [${variable} = ${count}] = [];`,
        `export let { ${variable} } = { ${variable}: ${count} };`,
        `export let ${variable};`,
      );
    const statements = some(1, 4, index =>
      pick(
        uses,
        uses,
        () => (free.length > 0 ? declaration(free.splice(pick(0, free.length - 1), 1)[0]) : ''),
        () => (free.length > 0 ? declaration(free.shift()) : ''),
        () => `export function f${++count}() { return ${read()}; } later.push(f${count});`,
        () => `export class C${++count} { static seen = () => ${read()}; } later.push(C${count}.seen);`,
        () => (depth < 2 ? `${pick('export ', 'export ', '')}${block(`I${depth}_${index}`, depth + 1)}` : ''),
      ),
    );
    return `namespace ${name} {\n${statements.join('\n')}\nconsole.log('in ${name}');\n}`;
  };
  const blocks = some(1, 3, () => block(pick('N', 'N', 'N.Dotted'), 0));
  return `let a = 'a', b = 'b', c = 'c'; const later: any[] = [];
${pick('', 'function N() {}', 'class N {}', 'enum N { Z }')}
${blocks.join('\n')}\nattempt(() => N); later.forEach(read => attempt(read)); attempt(() => [N, a, b, c]);`;
}

export function generateProgram(seed, compilerOptions) {
  const choices = chooser(seed);
  const generate = [classProgram, classProgram, classProgram, enumProgram, namespaceProgram][choices.below(5)];
  return `${generate(choices, compilerOptions)}\nexport {};`;
}
