// Kinds of program that a tree-shaker easily gets wrong. Each case is `[program, what it notes]`.

const branch = test => `note(${test} ? 'yes' : 'no');`;
const yes = programs => programs.map(program => [program, `'yes'`]);

const changesVisitor = code => `const visitor = { signedIn: false };\n${code}\n${branch('visitor.signedIn')}`;
const changesStatic = code => `${code}\n${branch('Widget.styled')}`;
const keepsCache = code => [`const ON = true, cache = { page: 1 };\n${code}\n${branch(`'page' in cache`)}`, `'yes'`];
const drawing = `set text(value) { note('yes'); }`;
const passthrough = 'class Pass { constructor(target) { return target; } }';

const asKey = (method, use) => [`const key = { ${method} };\nnote(${use});`, `'add'`];
const KEY_METHODS = [
  `toString: () => 'add'`,
  `toString: null, valueOf: () => 'add'`,
  `[Symbol.toPrimitive]: () => 'add'`,
  `text: 'add', toString() { return this.text; }`,
];
const KEY_USES = [
  'Object.keys({ [key]: 1 })[0]',
  'Object.keys({ [key]() {} })[0]',
  'Object.keys({ get [key]() {} })[0]',
  'Object.keys(class { static [key] = 1; })[0]',
  'Object.keys(new class { [key]; }())[0]',
  'Object.getOwnPropertyNames(class { [key]() {} }.prototype)[1]',
  `(({ [key]: found }) => found)({ add: 'add' })`,
  `({ add: 'add' })?.[key]`,
  `key in { add: 1 } && 'add'`,
  '(table => (table[key] = 1, Object.keys(table)[0]))({})',
];

const MATCHES = [
  `/v(\\d+)/.test(text);`,
  `/v(\\d+)/.exec(text);`,
  `const pattern = /v(\\d+)/; pattern.test(text);`,
  `const unused = new RegExp('v([0-9]+)').test(text);`,
  `'v17'.match(/v(\\d+)/);`,
  `'v17'.replace(/v(\\d+)/, '');`,
  `'v17'.search(/v(\\d+)/);`,
];
const afterMatch = (match, read) => [
  `note(/(.)/.test('x'));\nfunction major(text) { ${match} return ${read}; }\nnote(major('v17'));`,
  `true | '17'`,
];

const operators = `const add = () => 'no', times = () => 'yes';\nexport { add as '+', times as '*' };`;
const withStar = (main, barrel) => ({ 'operators.mjs': operators, 'barrel.mjs': barrel ?? '', 'main.mjs': main });
const fromBarrel = name => `import { ${name} as times } from './barrel.mjs'; note(times());`;

const forwarded = index => [{
  'setup.mjs': `note('setup');\nexport const ready = note('ready');`,
  'pure-table.mjs': `import { ready } from './setup.mjs';\nconst table = { ready };\nexport default table;`,
  'pure-middle.mjs': `import table from './pure-table.mjs';\nexport default table;`,
  'pure-index.mjs': index,
  'page.mjs': `import table from './pure-index.mjs';\nnote(table.ready);`,
  'main.mjs': `note('main');\nlater(() => import('./page.mjs'));`,
}, `'main' | 'setup' | 'ready' | 'ready'`];

export const faults = {
  'a method changes its argument': yes([
    'class Login { accept(to) { to.signedIn = true; } submit() { this.accept(visitor); } } new Login().submit();',
    'class Login { #accept(to) { to.signedIn = true; } submit() { this.#accept(visitor); } } new Login().submit();',
    'class Login { static accept(to) { to.signedIn = true; } static { this.accept(visitor); } }',
    'class Login { accept = to => { to.signedIn = true; }; done = this.accept(visitor); } new Login();',
    `class Form { accept(to) { to.signedIn = true; } }
      class Login extends Form { submit() { super.accept(visitor); } } new Login().submit();`,
    `class Form { accept() {} submit() { this.accept(visitor); } }
      class Login extends Form { accept(to) { to.signedIn = true; } } new Login().submit();`,
    '({ accept(to) { to.signedIn = true; }, submit() { this.accept(visitor); } }).submit();',
    `function Login() { this.accept(visitor); }
      Login.prototype.accept = function (to) { to.signedIn = true; }; new Login();`,
  ].map(changesVisitor)),

  'a rest pattern hands an object on': yes([
    'function accept([first, ...others]) { for (const to of others) to.signedIn = true; } accept([{}, visitor]);',
    'function accept([...[to]]) { to.signedIn = true; } accept([visitor]);',
    'function accept({ first, ...others }) { others.to.signedIn = true; } accept({ to: visitor });',
    'function accept({ list: [, ...others] }) { others[0].signedIn = true; } accept({ list: [0, visitor] });',
    'function accept([...others] = [visitor]) { others[0].signedIn = true; } accept();',
    'function accept(...[, ...others]) { others[0].signedIn = true; } accept(0, visitor);',
    'try { throw [visitor]; } catch ([...others]) { others[0].signedIn = true; }',
    'for (const [, ...others] of [[0, visitor]]) others[0].signedIn = true;',
    'let others; [, ...others] = [0, visitor]; others[0].signedIn = true;',
  ].map(changesVisitor)),

  'a field, lowered or not, holds an object': yes([
    'class Login { to = visitor; submit() { this.to.signedIn = true; } } new Login().submit();',
    'class Login { #to = visitor; submit() { this.#to.signedIn = true; } } new Login().submit();',
    `class Login { ['to'] = visitor; } new Login().to.signedIn = true;`,
    'class Login { static to = visitor; } Login.to.signedIn = true;',
    'class Login { static #to = visitor; static { Login.#to.signedIn = true; } }',
    'class Form { to = visitor; } class Login extends Form { done = (this.to.signedIn = true); } new Login();',
    `const login = {}; Object.defineProperty(login, 'to', { value: visitor }); login.to.signedIn = true;`,
  ].map(changesVisitor)),

  'a class is changed through what it made': yes([
    'class Widget { static styled = false; mount() { this.constructor.styled = true; } } new Widget().mount();',
    'class Widget { static styled = false; constructor() { new.target.styled = true; } } new Widget();',
    'class Widget { static styled = false; done = (this.constructor.styled = true); } new Widget();',
    'class Widget { static styled = false; } new Widget().constructor.styled = true;',
    'class Widget { static styled = false; } Widget.prototype.constructor.styled = true;',
    'class Widget { static styled = false; } const { constructor } = new Widget(); constructor.styled = true;',
    `class Widget { static styled = false; }
      class Button extends Widget { mount() { super.constructor.styled = true; } } new Button().mount();`,
    'function Widget() { this.constructor.styled = true; } Widget.styled = false; new Widget();',
  ].map(changesStatic)),

  'a constructor assigns to a setter': yes([
    `class Heading { constructor() { this.text = 1; } ${drawing} } new Heading();`,
    `class Heading { constructor() { [this.text] = [1]; } ${drawing} } new Heading();`,
    `class Heading { constructor() { this.text ??= 1; } ${drawing} } new Heading();`,
    `class Heading { constructor() { const self = this; self.text = 1; } ${drawing} } new Heading();`,
    `class Heading { done = (this.text = 1); ${drawing} } new Heading();`,
    `class Heading { constructor() { this.#text = 1; } set #text(value) { note('yes'); } } new Heading();`,
    `class Base { ${drawing} } class Heading extends Base { constructor() { super(); this.text = 1; } } new Heading();`,
    `class Base { constructor() { this.text = 1; } } class Heading extends Base { ${drawing} } new Heading();`,
    `function Heading() { this.text = 1; } Heading.prototype = { ${drawing} }; new Heading();`,
    `class Heading { constructor() { this.text = 1; } }
      Object.defineProperty(Heading.prototype, 'text', { set() { note('yes'); } }); new Heading();`,
  ]),

  'a construction stamps its argument': yes([
    `${passthrough} class Trusted extends Pass { #mark; static has = value => #mark in value; }
      const request = {}; new Trusted(request); ${branch('Trusted.has(request)')}`,
    `${passthrough} class Trusted extends Pass { #mark() {} static has = value => #mark in value; }
      const request = {}; new Trusted(request); ${branch('Trusted.has(request)')}`,
    ...[
      `${passthrough} class Trusted extends Pass { signedIn = true; } new Trusted(visitor);`,
      `${passthrough} class Between extends Pass {} new class extends Between { signedIn = true; }(visitor);`,
      `${passthrough} new class extends Pass { constructor() { super(visitor); this.signedIn = true; } }();`,
      'function Pass() { return visitor; } class Trusted extends Pass { signedIn = true; } new Trusted();',
      `${passthrough} class Trusted extends Pass { signedIn = true; } Reflect.construct(Trusted, [visitor]);`,
    ].map(changesVisitor),
  ]),

  'an object is a computed key': KEY_METHODS.flatMap(method => KEY_USES.map(use => asKey(method, use))),

  'a folded expression is no reference': [
    ...['ON && cache.page', '!ON || cache.page', 'null ?? cache.page', 'ON ? cache.page : 0', '0, cache.page',
      'ON && cache?.page', 'ON && (0, cache.page)'].map(operand => keepsCache(`delete (${operand});`)),
    keepsCache('delete (ON && cache);'),
    ...yes(['(ON && tool.isLoose)()', '(ON ? tool.isLoose : 0)``', '(0, tool.isLoose)?.()', '(ON && tool?.isLoose)()']
      .map(call => `const ON = true, tool = { isLoose() { return this === undefined; } }; ${branch(call)}`)),
    ...yes([`try { note(typeof (true && missing)); } catch { note('yes'); }`]),
  ],

  'a direct eval changes what other code reads': yes([
    `function run(script) { let on = false; eval(script); ${branch('on')} } run('on = true');`,
    `function run(on) { eval('on = true'); ${branch('on')} } run(false);`,
    `function run() { let on = false; (() => eval('on = true'))(); ${branch('on')} } run();`,
    `function run() { const state = { on: false }; eval('state.on = true'); ${branch('state.on')} } run();`,
    `function run() { function isOn() { return false; } eval('isOn = () => true'); ${branch('isOn()')} } run();`,
    `function run() { ${branch(`eval('arguments[0]')`)} } run(true);`,
    `let on = false; eval('on = true'); ${branch('on')}`,
  ]),

  'a match is read from RegExp': [
    ...MATCHES.map(match => afterMatch(match, 'RegExp.$1')),
    ...[`RegExp['$1']`, 'RegExp.lastParen', `RegExp['$+']`, 'RegExp.lastMatch.slice(1)', 'globalThis.RegExp.$1']
      .map(read => afterMatch(MATCHES[0], read)),
    [{
      'match.mjs': `export const match = text => { /v(\\d+)/.test(text); };`,
      'main.mjs': `import { match } from './match.mjs'; note(/(.)/.test('x')); match('v17'); note(RegExp.$1);`,
    }, `true | '17'`],
  ],

  'an export is named "*"': yes([
    withStar(`import { '*' as times } from './operators.mjs'; note(times());`),
    withStar(`import * as all from './operators.mjs'; note(all['*']());`),
    withStar(`import * as all from './operators.mjs'; note(Object.values(all)[0]());`),
    withStar(`later(() => import('./operators.mjs').then(({ '*': times }) => note(times())));`),
    withStar(fromBarrel(`'*'`), `export * from './operators.mjs';`),
    withStar(fromBarrel(`'*'`), `export { '*' } from './operators.mjs';`),
    withStar(fromBarrel('times'), `export { '*' as times } from './operators.mjs';`),
    withStar(`import { '*' as all } from './barrel.mjs'; note(all['*']());`, `export * as '*' from './operators.mjs';`),
  ]),
};

/** The same, for `strictExecutionOrder`. */
export const orderFaults = {
  'a package without side effects forwards a default export': [
    `import table from './pure-table.mjs';\nexport default table;`,
    `import table from './pure-middle.mjs';\nexport default table;`,
    `import table from './pure-table.mjs';\nexport { table as default };`,
    `import * as space from './pure-table.mjs';\nexport default space.default;`,
    `import table from './pure-table.mjs';\nconst copy = table;\nexport default copy;`,
    `export { default } from './pure-middle.mjs';`,
  ].map(forwarded),
};
