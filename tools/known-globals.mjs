// Writes the table of known globals: node tools/known-globals.mjs
// TypeScript's `lib` files decide what is listed, so the table is the same under every version of Node. The running
// engine only checks it, and a disagreement is an error that one of the short lists below has to settle.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

export const TABLE_FILE = fileURLToPath(new URL('../src/Furl/Semantics/KnownGlobals.Table.cs', import.meta.url));

const LEFT_OUT = [
  // Declared for the prototype, but each kind of iterator has its own.
  /^Iterator\.prototype\.(next|return|throw)$/,
  // Declared as data or as methods, but engines have getters, which depend on the last match or throw.
  /^RegExp\.(?!prototype|escape)/,
  /^Intl\.(Collator\.prototype\.compare|(Number|DateTime)Format\.prototype\.format)$/,
];

/** The declared result is only the usual one: `JSON.stringify(undefined)`, `'a'.search(custom)`, a timer in Node. */
const LOOSE_RESULTS = new Set([
  'Array.prototype.toString',
  'Date.prototype.toJSON',
  'JSON.stringify',
  'Object.prototype.toLocaleString',
  'String.prototype.replace',
  'String.prototype.replaceAll',
  'String.prototype.search',
  'setInterval',
  'setTimeout',
]);

/** A window's other attributes may throw (`localStorage`), lay out the page (`innerWidth`) or compile a handler. */
const WINDOW_OBJECTS = new Set([
  'console', 'crypto', 'customElements', 'document', 'history', 'location', 'navigator', 'performance', 'screen',
  'self', 'window',
]);

const TYPEOF = { c: 'function', f: 'function', n: 'number', o: 'object', y: 'symbol' };
const RESULTS = { s: ts.TypeFlags.StringLike, n: ts.TypeFlags.NumberLike, b: ts.TypeFlags.BooleanLike };

function readLibraries() {
  const directory = path.dirname(ts.getDefaultLibFilePath({}));
  const files = ['lib.esnext.d.ts', 'lib.dom.d.ts'].map(name => path.join(directory, name));
  const program = ts.createProgram(files, { strict: true, types: [], lib: ['lib.esnext.d.ts'] });
  const checker = program.getTypeChecker();
  return { checker, globals: checker.getSymbolsInScope(program.getSourceFile(files[1]), ts.SymbolFlags.Value) };
}

function kindOf(type) {
  if (type.flags & ts.TypeFlags.ESSymbolLike) return 'y';
  if (type.flags & ts.TypeFlags.NumberLike) return 'n';
  if (type.getConstructSignatures().length > 0) return 'c';
  if (type.getCallSignatures().length > 0) return 'f';
  return type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) ? 'o' : 'v';
}

function resultOf(type) {
  const results = type.getCallSignatures().map(signature => signature.getReturnType())
    .flatMap(result => (result.isUnion() ? result.types : [result]));
  const fits = letter => results.length > 0 && results.every(result => result.flags & RESULTS[letter]);
  return Object.keys(RESULTS).find(fits) ?? '';
}

/** Maps each path to its kind's letter, followed by its result's letter if calling it gives a known primitive. */
function declaredGlobals() {
  const { checker, globals } = readLibraries();
  const entries = new Map([['globalThis', 'o'], ['undefined', 'v']]);
  const membersOf = type => checker.getPropertiesOfType(type).filter(member => !member.name.startsWith('__@'));

  function add(name, type) {
    if (LEFT_OUT.some(pattern => pattern.test(name))) return;
    entries.set(name, kindOf(type) + (LOOSE_RESULTS.has(name) ? '' : resultOf(type)));
  }

  function addWithMembers(name, type) {
    add(name, type);
    if (!entries.has(name) || !'cfo'.includes(kindOf(type))) return;
    for (const member of membersOf(type)) {
      const memberType = checker.getTypeOfSymbol(member);
      if (member.name !== 'prototype') {
        addWithMembers(`${name}.${member.name}`, memberType);
        continue;
      }
      entries.set(`${name}.prototype`, name === 'Function' ? 'f' : 'o');
      // A prototype's other properties are getters that throw on the prototype itself, or belong to instances.
      for (const method of membersOf(memberType).filter(({ flags }) => flags & ts.SymbolFlags.Method)) {
        add(`${name}.prototype.${method.name}`, checker.getTypeOfSymbol(method));
      }
    }
  }

  for (const symbol of globals.filter(({ name, valueDeclaration }) => valueDeclaration && !entries.has(name))) {
    const type = checker.getTypeOfSymbol(symbol);
    const isWeb = symbol.valueDeclaration.getSourceFile().fileName.endsWith('lib.dom.d.ts');
    const isNamespace = symbol.flags & ts.SymbolFlags.ValueModule;
    if (!isWeb || symbol.name === 'console') addWithMembers(symbol.name, type);
    else if (isNamespace || 'cf'.includes(kindOf(type)) || WINDOW_OBJECTS.has(symbol.name)) add(symbol.name, type);
  }
  return entries;
}

function descriptorOf(owner, key) {
  return owner === null ? undefined
    : Object.getOwnPropertyDescriptor(owner, key) ?? descriptorOf(Object.getPrototypeOf(owner), key);
}

function isConstructor(value) {
  try {
    return Boolean(Reflect.construct(Object, [], value));
  } catch {
    return false;
  }
}

/** Compares the entries that this engine has, and returns how many those are. */
function checkAgainstEngine(entries) {
  const disagreements = [];
  let checked = 0;
  for (const [name, [kind]] of entries) {
    const keys = name.split('.');
    const owner = keys.slice(0, -1).reduce((object, key) => object?.[key], globalThis);
    const descriptor = descriptorOf(owner ?? null, keys.at(-1));
    // Node loads web globals through getters, and some of those print a warning.
    if (!descriptor || (descriptor.get && owner === globalThis)) continue;
    checked++;
    const fits = kind === 'v' || (typeof descriptor.value === TYPEOF[kind] && descriptor.value !== null);
    if (descriptor.get) disagreements.push(`${name} is a getter`);
    else if (!fits || (kind === 'c' && !isConstructor(descriptor.value))) disagreements.push(`${name} is not ${kind}`);
  }
  if (disagreements.length > 0) throw new Error(`The engine disagrees:\n${disagreements.join('\n')}`);
  return checked;
}

function wrap(words, width) {
  const lines = [];
  for (const word of words) {
    if (lines.length > 0 && lines.at(-1).length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

export function generateTable() {
  const entries = declaredGlobals();
  const checked = checkAgainstEngine(entries);
  const words = [...entries.keys()].sort().map(name => `${name}:${entries.get(name)}`);
  const source = `// Generated by tools/known-globals.mjs. Change that script and run it again.
namespace Furl.Semantics;

internal static partial class KnownGlobals
{
    private static ReadOnlySpan<byte> Table => """
${wrap(words, 112).map(line => `        ${line}`).join('\n')}
        """u8;
}
`;
  return { source, listed: entries.size, checked };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { source, listed, checked } = generateTable();
  fs.writeFileSync(TABLE_FILE, source);
  console.log(`${listed} globals, ${checked} of them checked against this engine`);
}
