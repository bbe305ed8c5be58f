// Seeded programs in which a wrong order, a lost effect or a captured name changes what is logged.
// They call the globals that trace.mjs provides.
import { seededRandom } from '../support/random.mjs';

const NAMES = ['a', 'b', 'c', 'e', 'r', 'n', 'x', 'y', 'value', 'item', '_a', '_b'];
const KEYS = ['p', 'q', 'r'];
const CONSTANTS = ['0', '1', '2', '-1', '-0', '1000', '.5', '""', '"a"', '"1"', '"p"', "'\\n\"'", 'true', 'false', 'null', 'undefined', 'NaN'];
const BINARY = ['+', '+', '-', '*', '%', '**', '&', '|', '>>>', '<', '>=', '==', '!=', '===', '===', '!=='];
const ASSIGNING = ['=', '=', '=', '=', '+=', '*=', '**=', '||=', '&&=', '??='];

class Generator {
  #random;
  #serial = 0;
  #scopes = [];
  #place = { labels: [] };

  constructor(seed) {
    this.#random = seededRandom(Math.imul(seed, 2654435761));
  }

  #pick = list => list[this.#random(list.length)];
  #chance = percent => this.#random(100) < percent;
  #some = (most, make) => Array.from({ length: this.#random(most + 1) }, make);
  #either = (...makers) => this.#pick(makers.filter(Boolean))();

  #visible(test) {
    const all = [...new Map(this.#scopes.flatMap(scope => [...scope.names]))].filter(([, kind]) => test(kind));
    return all.length > 0 ? this.#pick(this.#chance(60) ? all.slice(-2) : all)[0] : undefined;
  }

  #declare(kind) {
    const start = kind === 'var' ? this.#scopes.findLastIndex(scope => scope.isFunction) : this.#scopes.length - 1;
    const scopes = this.#scopes.slice(start);
    // Names are reused, so that shadowing is common. A few programs then read one before its declaration.
    let name = kind === 'function' || kind === 'class' ? undefined : this.#pick(NAMES);
    const clashes = scope => scope.names.has(name) && !(kind === 'var' && scope.names.get(name) === 'var');
    const hides = this.#scopes.some(scope => scope.names.has(name)) && kind !== 'var' && kind !== 'parameter' && scopes[0].isUsed && this.#chance(97);
    if (!name || scopes.some(clashes) || hides) name = `${kind[0]}${this.#serial++}`;
    for (const scope of scopes) scope.names.set(name, kind);
    return name;
  }

  #scoped(make, place) {
    const outer = this.#place;
    this.#place = place ? { labels: [], ...place } : { ...outer };
    this.#scopes.push({ names: new Map(), isFunction: Boolean(place) });
    const text = make();
    this.#scopes.pop();
    this.#place = outer;
    return text;
  }

  #read() {
    for (const scope of this.#scopes) scope.isUsed = true;
    return this.#visible(kind => kind !== 'function' && kind !== 'class') ?? this.#pick(CONSTANTS);
  }

  #member(depth) {
    const owner = this.#either(() => 'box', () => 'spy', () => 'spy', () => `t(${this.#serial++}, spy)`, this.#place.self && (() => 'this'));
    if (owner === 'this' && this.#place.self === 'class' && this.#chance(60)) return `this.${this.#pick(['#f', '#g'])}`;
    return this.#chance(75) ? `${owner}.${this.#pick(KEYS)}` : `${owner}[${this.#expression(depth - 1)}]`;
  }

  #target(depth) {
    this.#read();
    return (this.#chance(75) && this.#visible(kind => ['var', 'let', 'parameter'].includes(kind))) || this.#member(depth);
  }

  #pattern(kind, depth = 2, mayHaveRest = true) {
    const isArray = this.#chance(25);
    const element = () => {
      const fallback = this.#chance(30) ? ` = ${this.#expression(1)}` : '';
      // Lowered, an object rest inside an array pattern runs after the iterator, not between its steps.
      if (depth > 0 && this.#chance(20)) return `${this.#pattern(kind, depth - 1, mayHaveRest && !isArray)} = spy`;
      return (kind ? this.#declare(kind) : this.#target(1)) + fallback;
    };
    const rest = () => (mayHaveRest && this.#chance(45) ? [`...${kind ? this.#declare(kind) : this.#target(1)}`] : []);
    if (isArray) return `[${[...this.#some(2, element), ...rest()]}]`;
    return `{${[...this.#some(2, () => `${this.#chance(25) ? `[${this.#expression(1)}]` : this.#pick(KEYS)}: ${element()}`), ...rest()]}}`;
  }

  #parameters() {
    const plain = () => this.#declare('parameter');
    const withDefault = () => {
      const fallback = this.#expression(1);
      return `${plain()} = ${fallback}`;
    };
    return this.#some(3, () => this.#either(plain, plain, plain, plain, plain, plain, withDefault, () => `${this.#pattern('parameter', 1)} = spy`)).join();
  }

  #function(depth, { head, isAsync, isGenerator, self }) {
    const isArrow = head === undefined;
    const place = { self: isArrow ? this.#place.self : self, hasArguments: !isArrow || this.#place.hasArguments, hasSuper: isArrow ? this.#place.hasSuper : self === 'class' };
    return this.#scoped(() => {
      const start = `${isAsync ? 'async ' : ''}${head ?? ''}(${this.#parameters()})${isArrow ? ' =>' : ''}`;
      Object.assign(this.#place, { isAsync, isGenerator, canReturn: true });
      if (this.#chance(40)) return `${start} ${isArrow ? `(${this.#expression(depth)})` : `{ return ${this.#expression(depth)}; }`}`;
      return `${start} {\n${this.#statements(depth)}}`;
    }, place);
  }

  #literalFunction(depth, traits = {}) {
    return `(${this.#function(depth - 1, { head: this.#chance(50) ? 'function' : undefined, ...traits })})`;
  }

  #arguments = depth => this.#some(3, () => (this.#chance(5) ? '...spy' : this.#expression(depth - 1))).join();

  #chain(depth) {
    const link = () => this.#either(() => `?.${this.#pick(KEYS)}`, () => '?.self', () => '.self', () => `?.[${this.#expression(depth - 1)}]`,
      () => `?.call(${this.#arguments(depth)})`, () => `.call?.(${this.#arguments(depth)})`, () => '.none?.()');
    const chain = `${this.#either(() => 'spy', () => 'spy', () => `(${this.#read()})`, () => `t(${this.#serial++}, null)`)}?.self${this.#some(2, link).join('')}`;
    return this.#either(() => chain, () => chain, () => chain, () => `(delete ${chain})`, () => '(spy?.call)(1)');
  }

  #expression(depth) {
    if (depth <= 0) return this.#either(() => this.#read(), () => this.#read(), () => this.#read(), () => this.#pick(CONSTANTS), () => `t(${this.#serial++}, ${this.#read()})`);
    const inner = () => this.#expression(depth - 1 - this.#random(2));
    const twice = make => make(this.#chance(50) ? this.#read() : inner());
    const callable = this.#visible(kind => kind === 'function');
    const constructable = this.#visible(kind => kind === 'class');
    const { isAsync, isGenerator, hasArguments, self, hasSuper } = this.#place;
    return this.#either(
      inner, inner,
      () => `t(${this.#serial++}, ${inner()})`,
      () => `((${inner()}) ${this.#pick(BINARY)} ${inner()})`,
      () => `(${inner()} ${this.#pick(['===', '!==', '==', '!='])} ${this.#pick(CONSTANTS)})`,
      () => `(${inner()} ${this.#pick(['&&', '||', '??'])} ${inner()})`,
      () => `(${inner()} ${this.#pick(['&&', '||'])} ${inner()})`,
      () => `(${this.#pick(['!', '!', '!', '!!', '-', '+', '~', 'typeof', 'void'])} ${inner()})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => twice(same => this.#either(
        () => `(${same} ? ${same} : ${inner()})`, () => `(${inner()} ? ${same} : ${inner()} ? ${same} : ${inner()})`,
        () => `(${inner()} ? (${inner()}, ${same}) : ${same})`, () => `(${inner()} ? ${inner()} || ${same} : ${same})`,
        () => `(${same} === null || ${same} === undefined)`, () => `(${same} != null ? ${same} : ${inner()})`,
        () => `(${same} == null ? undefined : (${same}).p)`, () => `(typeof ${same} === "undefined")`,
        () => `(${inner()} ? ${this.#pick(['true', 'false'])} : ${same})`, () => `(${inner()} ? ${same} : ${this.#pick(['true', 'false'])})`)),
      () => (target => `(${inner()} ? ${target} = ${inner()} : ${target} = ${inner()})`)(this.#target(depth)),
      () => twice(same => this.#either(
        () => `(${inner()} ? t(${same}, ${inner()}) : t(${same}, ${inner()}))`,
        () => `(${inner()} ? ${same} + ${inner()} : ${same} + ${inner()})`,
        () => `(${inner()} ? ${same} : ${inner()} ${this.#pick(['&&', '||'])} ${same})`,
        () => `(${inner()} ? (${inner()} ? ${inner()} : ${same}) : ${same})`,
        () => `(${inner()} && ${same} !== undefined && ${same} !== null)`,
        () => `((${same} & ${inner()}) ${this.#pick(['==', '!=='])} 0)`)),
      () => (target => this.#either(
        () => `(${target} ${this.#pick(['&&', '||', '??'])} (${target} = ${inner()}))`,
        () => `((${target} = ${inner()}) == null ? void 0 : ${target}.p)`,
        () => `(${target} = ${inner()}, t(${inner()}, ${target}))`))(this.#target(depth)),
      () => (target => `(${target} = ${target} + ${inner()})`)(this.#target(depth)),
      () => `(${inner()}, ${inner()})`,
      () => `(${this.#target(depth)} ${this.#pick(ASSIGNING)} ${inner()})`,
      () => `(${this.#pick(['++', '--'])}${this.#target(depth)})`,
      () => this.#member(depth),
      () => this.#chain(depth),
      () => this.#either(() => `spy.call(${this.#arguments(depth)})`, () => `(${inner()}, spy.call)()`, () => `(${this.#pattern()} = spy)`, () => `Math.max(${inner()}, ${inner()})`),
      () => this.#either(() => `[${this.#arguments(depth)}]`, () => `\`<\${${inner()}}$\${${inner()}}\``, () => 'noisy',
        () => `({${this.#some(3, () => this.#either(() => `${this.#pick(KEYS)}: ${inner()}`, () => `...${inner()}`, () => '...spy', () => `[${inner()}]: ${inner()}`))}})`),
      () => `${this.#literalFunction(depth)}(${this.#arguments(depth)})`,
      callable && (() => `${callable}(${this.#arguments(depth)})`),
      callable && (() => (this.#chance(70) ? `${callable}(${this.#arguments(depth)})` : `later(${callable})`)),
      () => `later(${this.#literalFunction(depth - 1)})`,
      constructable && (() => `new ${constructable}(${inner()}).run(${inner()})`),
      hasArguments && this.#chance(20) && (() => 'arguments.length'),
      self === 'class' && (() => this.#either(() => `this.#m(${inner()})`, () => '(#f in this)', () => 'this?.#f', () => '(this.#f++)')),
      hasSuper && (() => this.#either(() => `super.call(${inner()})`, () => 'super.p', () => `(super.q ${this.#pick(ASSIGNING)} ${inner()})`)),
      isAsync && (() => `(await ${inner()})`),
      isAsync && (() => `(await ${this.#literalFunction(depth, { isAsync })}(${this.#arguments(depth)}))`),
      isGenerator && (() => this.#either(() => `(yield ${inner()})`, () => '(yield* spy)')),
    );
  }

  #declaration(depth, kind = this.#pick(['var', 'let', 'const'])) {
    const declarator = () => {
      if (this.#chance(10)) return `${this.#pattern(kind)} = spy`;
      if (kind !== 'const' && this.#chance(15)) return this.#declare(kind);
      const value = this.#chance(8) ? '{ p: 1, q: "two" }' : this.#expression(depth - this.#random(3));
      return `${this.#declare(kind)} = ${value}`;
    };
    return `${kind} ${[declarator(), ...this.#some(1, declarator)]}`;
  }

  #class(depth) {
    const field = () => this.#scoped(() => this.#expression(1), { self: 'class', hasSuper: true });
    const method = head => this.#function(depth - 1, { head, self: 'class' });
    const members = [
      `#f = t(${this.#serial++}, 1);`, 'get #g() { return t("#g", this.#f); }', 'set #g(v) { t("#g=", v); }', '#m(v) { return t("#m", v); }',
      ...this.#some(2, () => this.#either(() => `${this.#pick(KEYS)} = ${field()};`, () => `[${this.#expression(1)}] = ${field()};`,
        () => `static ${this.#pick(KEYS)} = ${this.#scoped(() => this.#expression(1), { self: 'static' })};`,
        () => `static {\n${this.#scoped(() => this.#statements(1), { self: 'static' })}}`)),
      this.#chance(50) ? `constructor(v) { t("before", v); ${this.#pick(['super();', 'v ? super(1) : super(2);', '(() => super())();'])} t("after", this.#f); }` : '',
      method('run'),
    ];
    return `class ${this.#declare('class')} extends Base {\n${members.join('\n')}\n}`;
  }

  #loop(depth) {
    return this.#scoped(() => {
      const label = this.#chance(30) ? `l${this.#serial++}` : undefined;
      const kind = this.#pick(['var', 'let', 'const']);
      const generator = isAsync => `(${this.#function(depth - 1, { head: 'function*', isGenerator: true, isAsync })})()`;
      const over = (source, word = 'for') => `${word} (${kind} ${this.#chance(15) && source === '[spy, spy]' ? this.#pattern(kind) : this.#declare(kind)} of ${source})`;
      const head = this.#either(
        () => `while (fuel() && ${this.#expression(1)})`, () => 'while (fuel())', () => 'do',
        () => `for (${this.#declaration(1, this.#pick(['var', 'let']))}; fuel(); ${this.#expression(1)})`,
        () => over('[spy, spy]'), () => over('spy'), () => over(generator(false)), () => `for (${kind} ${this.#declare(kind)} in { p: 1, q: 2 })`,
        this.#place.isAsync && (() => over(this.#chance(70) ? generator(true) : 'spy', 'for await')));
      Object.assign(this.#place, { canBreak: true, canContinue: true, labels: [...this.#place.labels, ...(label ? [label] : [])] });
      return `${label ? `${label}: ` : ''}${head} ${this.#block(depth - 1)}${head === 'do' ? ' while (fuel());' : ''}`;
    });
  }

  #jump() {
    const { canReturn, canBreak, canContinue, labels } = this.#place;
    return this.#either(
      () => (this.#chance(25) ? `throw ${this.#expression(1)};` : `${this.#expression(1)};`),
      canReturn && (() => 'return;'), canReturn && (() => `return ${this.#expression(2)};`), canReturn && (() => `return ${this.#expression(0)};`),
      canBreak && (() => 'break;'), canContinue && (() => 'continue;'),
      labels.length > 0 && (() => `${this.#pick(['break', 'continue'])} ${this.#pick(labels)};`));
  }

  #block = depth => this.#scoped(() => `{\n${this.#statements(depth, 3)}}`);

  #statement(depth) {
    const simple = [() => `${this.#declaration(2)};`, () => `${this.#declaration(2)};`, () => `${this.#expression(2)};`,
      () => `t(${this.#serial++}, ${this.#expression(2)});`, () => `${this.#target(1)} = ${this.#expression(1)};`, () => `if (${this.#expression(2)}) ${this.#jump()}`];
    if (depth <= 0) return this.#either(...simple);
    const branch = () => (this.#chance(70) ? this.#block(depth - 1) : this.#jump());
    const clause = label => `${label}:\n${this.#statements(depth - 1, 2)}${this.#chance(60) ? 'break;' : ''}`;
    return this.#either(
      ...simple,
      () => `if (${this.#expression(2)}) ${branch()}`,
      () => `if (${this.#expression(2)}) ${branch()} else ${branch()}`,
      () => this.#loop(depth),
      () => (this.#chance(50) ? this.#block(depth - 1) : this.#class(depth)),
      () => `switch (${this.#expression(1)}) {\n${this.#scoped(() => {
        this.#place.canBreak = true;
        return [...this.#some(3, () => clause(`case ${this.#expression(0)}`)), this.#chance(60) ? clause('default') : ''].join('\n');
      })}}`,
      () => `try ${this.#block(depth - 1)} ${this.#scoped(() => `catch ${this.#chance(70) ? `(${this.#declare('parameter')}) ` : ''}{\n${this.#statements(0, 2)}}`)}`
        + (this.#chance(30) ? ` finally ${this.#block(0)}` : ''),
      () => (text => `const ${this.#declare('function')} = ${text};`)(this.#literalFunction(depth)),
      () => (text => text.replace('function', `function ${this.#declare('function')}`))(this.#function(depth - 1, { head: 'function' })),
    );
  }

  #statements(depth, most = 5) {
    // A function that is declared last can be called before the variables that it reads have their values.
    const hoisted = depth > 0 && this.#chance(20) ? this.#declare('function') : undefined;
    const lines = this.#some(most, () => this.#statement(depth));
    if (hoisted) {
      this.#scopes.at(-1).names.delete(hoisted);
      lines.push(`function ${hoisted}() { if (fuel()) return t("${hoisted}", ${this.#read()}); }`);
    }

    if (this.#chance(30)) lines.push(this.#jump());
    return lines.map(line => `${line}\n`).join('');
  }

  program() {
    const part = () => `try ${this.#block(3)} catch (error) { t("caught", error); }`;
    return this.#scoped(() => `async function () {\n${this.#declaration(1, 'let')};\n${part()}\n${part()}\n${this.#statements(2)}}`, { isAsync: true, canReturn: true });
  }
}

/** The source of an async function. */
export const generateProgram = seed => new Generator(seed).program();
