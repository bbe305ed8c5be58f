import { seededRandom } from '../support/random.mjs';

// Programs in which objects travel through variables, calls, patterns, accessors and built-ins before they are changed
// and read. Every object is a record with numbers `a` and `b` and a method `m`, so nothing ever throws.

const NAMES = ['x', 'y', 'item', 'value', 'x$1', 'exports', 'name', 'v'];

class Writer {
  constructor(random) {
    this.random = random;
    this.scopes = [[]];
    this.depth = 0;
    this.labels = 0;
  }

  pick(choices) {
    return choices[this.random(choices.length)];
  }

  /** Runs one of the writers; past a certain depth, one of the first few, which do not recurse. */
  choose(simple, writers) {
    const text = this.pick(++this.depth > 4 || this.random(2) === 0 ? writers.slice(0, simple) : writers)();
    this.depth--;
    return text;
  }

  visible(test) {
    const byName = new Map(this.scopes.flat().map(variable => [variable.code.split('.')[0], null]));
    const found = [];
    for (const scope of this.scopes.toReversed()) {
      const own = scope.filter(variable => byName.has(variable.code.split('.')[0]));
      found.push(...own.filter(test));
      for (const variable of own) byName.delete(variable.code.split('.')[0]);
    }
    return found;
  }

  use(type, fallback) {
    const variables = this.visible(variable => variable.type === type);
    return variables.length ? this.pick(variables).code : fallback();
  }

  /** A name that no open scope has, so that nothing is used before its declaration. Modules and sibling scopes still clash. */
  fresh() {
    const taken = new Set(this.scopes.flat().map(variable => variable.code.split('.')[0]));
    let name = this.pick(NAMES);
    for (let count = 1; taken.has(name); count++) name = this.pick(NAMES) + this.pick(['', '$']) + count;
    const variable = { code: name, type: 'unset' };
    this.scopes.at(-1).push(variable);
    return variable;
  }

  within(types, write) {
    this.scopes.push([]);
    const names = types.map(type => Object.assign(this.fresh(), { type }).code);
    const text = write(...names);
    this.scopes.pop();
    return text;
  }

  digit() {
    return String(this.random(3));
  }

  key() {
    return this.pick(['a', 'a', 'b']);
  }

  number() {
    return this.choose(3, [
      () => this.digit(),
      () => this.use('number', () => this.digit()),
      () => `${this.use('record', () => '({ a: 1, b: 0 })')}.${this.key()}`,
      () => `(${this.record()}).${this.key()}`,
      () => `(${this.record()})[${this.pick([`'a'`, `${this.number()} ? 'a' : 'b'`])}]`,
      () => `(${this.record()}).m()`,
      () => `(${this.record()})?.${this.pick(['a', 'm()'])}`,
      () => `(${this.number()} ${this.pick(['+', '-', '&', '&&', '||', '??', ','])} ${this.number()})`,
      () => `${this.pick(['+!', '~', '+!!'])}${this.number()}`,
      () => `(${this.number()} ? ${this.number()} : ${this.number()})`,
      () => `(${this.change()})`,
      () => `note(${this.number()})`,
      () => `(${this.number()} + { valueOf() { return ${this.digit()}; } })`,
    ]);
  }

  literal() {
    const second = this.choose(2, [
      () => `b: ${this.digit()}`,
      () => `['b']: ${this.digit()}`,
      () => `get b() { return ${this.pick(['this.a', 'this.a++', 'note(2)'])}; }, set b(next) { this.a = next; }`,
      () => `__proto__: { b: ${this.digit()} }`,
      () => `b: ${this.number()}, unused: ${this.number()}`,
    ]);
    const method = this.pick(['return this.a;', 'return ++this.a;', 'const { b } = this; return 1;', 'this.b = 2; return 0;', 'return 1;']);
    return `{ a: ${this.depth > 3 ? this.digit() : this.number()}, ${second}, m() { ${method} } }`;
  }

  record() {
    return this.choose(1, [
      () => this.use('record', () => this.literal()),
      () => this.literal(),
      () => this.call(),
      () => this.call(),
      () => `(${this.number()} ${this.pick(['?', '=== 1 ?'])} ${this.record()} : ${this.record()})`,
      () => `(${this.record()} ${this.pick(['||', '&&', '??', ','])} ${this.record()})`,
      () => `[${this.record()}, ${this.record()}]${this.pick(['[0]', '[1]', '.pop()', '.at(0)', '.slice(1)[0]', '.reverse()[0]', '.find(Boolean)'])}`,
      () => `${this.use('list', () => `[${this.record()}]`)}[0]`,
      () => `${this.use('box', () => `({ inner: ${this.record()} })`)}.inner`,
      () => `({ get inner() { return ${this.record()}; } }).inner`,
      () => `({ ...{ inner: ${this.record()} } }).inner`,
      () => `[...[${this.record()}]][0]`,
      () => `new ${this.use('class', () => `(${this.classText('')})`)}(${this.record()})${this.pick(['', '.held', '.get()'])}`,
      () => this.pick([
        () => `Object.${this.pick(['values', 'values', 'entries'])}({ inner: ${this.record()} }).flat()[0]`,
        () => `Object.create(${this.record()})`,
        () => `new Map([[1, ${this.record()}]]).get(1)`,
        () => `Array.${this.pick(['from', 'of'])}([${this.record()}]).flat()[0]`,
        () => `[0].${this.pick(['fill', 'concat'])}(${this.record()}).pop()`,
        () => `[${this.record()}].map(${this.lambda()})[0]`,
        () => `[0].reduce(${this.lambda()}, ${this.record()})`,
        () => `Object(${this.record()})`,
        () => `(function* () { yield ${this.record()}; })().next().value`,
      ])(),
    ]);
  }

  call() {
    const callee = this.use('function', () => `(${this.lambda()})`);
    const [record, number] = [this.record(), this.number()];
    return this.pick([
      `${callee}(${record}, ${number})`,
      `${callee}(${record}, ${number})`,
      `${callee}(${record}, ${this.digit()}, ${number})`,
      `(0, ${callee})(${record}, ${number})`,
      `${callee}(...[${record}, ${number}])`,
      `${callee}.call(null, ${record}, ${number})`,
      `${callee}?.(${record}, ${number})`,
      `({ run: ${callee} }).run(${record}, ${number})`,
    ]);
  }

  body() {
    return `{ ${this.statements(this.random(3), true)} return ${this.record()}; }`;
  }

  lambda() {
    return this.within(['record', 'number'], (record, number) => this.pick([
      () => `(${record}, ${number}) => (${this.record()})`,
      () => `(${record}, ${number} = 1) => ${this.body()}`,
      () => `function (${record}, ${number}) ${this.body()}`,
      () => `function () { const [${record}, ${number}] = arguments; ${this.body()} }`,
      () => `(...[${record}, ${number}]) => ${this.body()}`,
    ])());
  }

  classText(name) {
    const field = this.pick(['', `c = ${this.number()};`, `static s = ${this.number()};`]);
    const setUp = this.within(['record'], held => `constructor(${held}) { this.a = 0; this.b = 1; this.held = ${held}; ${this.statements(this.random(2), false)} }`);
    return `class ${name} { ${field} ${setUp} m() { return this.held.a++; } get() { return this.held; } }`;
  }

  change() {
    const variables = this.visible(variable => variable.type === 'number' && variable.isMutable);
    const target = variables.length && this.random(3) === 0 ? this.pick(variables).code : `(${this.record()}).${this.key()}`;
    return this.pick([() => `${target} = ${this.number()}`, () => `${target} = 5`, () => `${target}++`, () => `${target} ||= 4`])();
  }

  plainRecord() {
    return `const ${Object.assign(this.fresh(), { type: 'record' }).code} = { a: ${this.digit()}, b: ${this.digit()}, m() { return 1; } };`;
  }

  declaration() {
    const variable = this.fresh();
    const { code } = variable;
    const keyword = this.pick(this.scopes.length === 1 ? ['const', 'let', 'var'] : ['const', 'let']);
    const [type, text] = this.pick([
      () => ['number', `${keyword} ${code} = ${this.number()};`],
      () => ['record', `${keyword} ${code} = ${this.literal()};`],
      () => ['record', `${keyword} ${code} = ${this.record()};`],
      () => ['record', `${keyword} { inner: ${code} } = ${this.use('box', () => `{ inner: ${this.record()}, other: 1 }`)};`],
      () => ['record', `${keyword} [, ${code} = ${this.record()}] = [0, ${this.pick(['undefined', this.record()])}];`],
      () => ['number', `${keyword} { ${this.key()}: ${code} } = ${this.record()};`],
      () => ['box', `${keyword} ${code} = { inner: ${this.record()}, spare: ${this.number()} };`],
      () => ['box', `${keyword} { ...${code} } = { inner: ${this.record()} };`],
      () => ['list', `${keyword} ${code} = [${this.record()}];`],
      () => ['function', `${keyword} ${code} = ${this.lambda()};`],
      () => ['function', `function ${code}${this.within(['record', 'number'], (record, number) => `(${record}, ${number}) ${this.body()}`)}`],
      () => ['class', this.classText(code)],
    ])();
    Object.assign(variable, { type, isMutable: /^(let|var)/.test(text) });
    return text;
  }

  block(mayReturn) {
    return this.within([], () => `{ ${this.statements(1 + this.random(2), mayReturn)} }`);
  }

  statement(mayReturn) {
    const label = `label${this.labels++}`;
    return this.choose(5, [
      () => this.declaration(),
      () => this.declaration(),
      () => `${this.change()};`,
      () => `note(${this.number()} ? 'yes' : 'no');`,
      () => `${this.number()};`,
      () => `${this.call()};`,
      () => `if (${this.number()}) ${this.block(mayReturn)}${this.random(2) ? ` else ${this.block(mayReturn)}` : ''}`,
      () => (mayReturn ? `if (${this.number()}) return ${this.record()};` : `(${this.record()}).m();`),
      () => {
        const variables = this.visible(variable => variable.type === 'record' && variable.isMutable);
        return variables.length ? this.pick([name => `${name} = ${this.record()};`, name => `[${name}] = [${this.record()}];`])(this.pick(variables).code) : '';
      },
      () => `${this.use('box', () => '({})')}.inner = ${this.record()};`,
      () => `${this.use('list', () => '[]')}.unshift(${this.record()});`,
      () => `for (const ${this.within(['unset'], name => `${name} of [${this.record()}]) { ${name}.a = 3; }`)}`,
      () => `try { throw ${this.record()}; } catch ${this.within(['record'], name => `(${name}) ${this.block(mayReturn)}`)}`,
      () => `switch (${this.number()}) { case 0: ${this.block(mayReturn)} ${this.pick(['', 'break;'])} default: ${this.block(mayReturn)} }`,
      () => `${label}: { if (${this.number()}) break ${label}; ${this.block(mayReturn)} }`,
      () => `do { if (${this.number()}) ${this.pick(['break', 'continue'])}; ${this.block(mayReturn)} } while (0);`,
      () => this.pick([
        () => `Object.assign(${this.record()}, { a: 7 });`,
        () => `Reflect.set(${this.record()}, 'a', 8);`,
        () => `(${this.record()}).__proto__ = { get b() { return note(9); }, set b(next) {}, m: () => 0 };`,
        () => `[${this.record()}].forEach(${this.lambda()});`,
      ])(),
    ]);
  }

  statements(count, mayReturn) {
    return Array.from({ length: count }, () => this.statement(mayReturn)).join('\n');
  }

  /** Imports what an earlier module exports, by name or as a namespace, perhaps through a barrel. */
  imports(file, exported, files) {
    let source = file;
    if (this.random(4) === 0) files[(source = `barrel-${file}`)] = `export * from './${file}';\nexport { default } from './${file}';\n`;
    if (this.random(3) === 0) {
      const space = this.fresh();
      const alias = this.random(2) ? this.fresh() : space;
      this.scopes[0].push(...exported.map(({ name, type }) => ({ code: `${alias.code}.${name}`, type })));
      return `import * as ${space.code} from './${source}';${alias === space ? '' : ` const ${alias.code} = ${space.code};`}`;
    }
    return `import { ${exported.map(({ name, type }) => `${name} as ${Object.assign(this.fresh(), { type }).code}`).join(', ')} } from './${source}';`;
  }
}

/** The files of a program whose entry is main.mjs. It reports through the global `note`, which returns its argument. */
export function valueProgram(seed) {
  const random = seededRandom(Math.imul(seed, 2654435761));
  const files = {};
  const earlier = [];
  for (let remaining = random(3); remaining >= 0; remaining--) {
    const writer = new Writer(random);
    const lines = earlier.map(({ file, exported }) => writer.imports(file, exported, files));
    const imported = writer.scopes[0].length;
    lines.push(writer.plainRecord(), writer.declaration(), writer.statements(2 + random(5), false));
    const file = remaining ? `module${remaining}.mjs` : 'main.mjs';
    if (remaining) {
      const own = writer.scopes[0].slice(imported);
      const chosen = writer.pick(own);
      lines.push(`export { ${own.map(({ code }, index) => `${code} as e${index}`).join(', ')} };`, `export default ${chosen.code};`);
      earlier.push({ file, exported: [...own.map(({ type }, index) => ({ name: `e${index}`, type })), { name: 'default', type: chosen.type }] });
    } else {
      const reads = { number: '', record: '.a', box: '.inner.a', list: '[0].a' };
      for (const { code, type } of writer.visible(variable => variable.type in reads && random(3) > 0)) {
        // A value that is wrongly thought known picks the wrong branch.
        lines.push(`if (${code}${reads[type]} < 3) note('small', !${code}${reads[type]}); else note('large');`);
      }
    }
    files[file] = `${lines.join('\n')}\n`;
  }
  return { files, entries: ['main.mjs'] };
}
