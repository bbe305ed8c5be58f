/** Programs that must print the same bundled as under Node. */
export const likeNode = {
  'assigning to the own name of a function does nothing': {
    'main.cjs': `var a = function own() { own = 1\nown += 1; own++; [own] = [2]; ({ own } = { own: 3 });
      return typeof own };
      var strict = function own() { 'use strict'; try { own = 1 } catch (error) { return error.name } };
      console.log(a(), strict());`,
  },
  'a function in a block has two variables': {
    'main.cjs': `{ function a() { a = () => 'again'; return 'first' } console.log(a(), a()) } console.log(a());
      function b() { return 'outer' } console.log(b()); { function b() { return 'inner' } } console.log(b());
      (function () { { function c() { return 1 } var read = () => c() } c = () => 2; console.log(c(), read()) })();`,
  },
  'a var may have the names of a caught error and of a function': {
    'main.cjs': `function error() { return 1 } try { throw 2 } catch (error) { var error = 3 } console.log(error());`,
  },
  'a variable may be named await': {
    'main.cjs': `var await = require('./a'); console.log(await('b'), await [0]);`,
    'a.js': `function await(text) { return text } module.exports = await(await);`,
  },
  'setting a property of a primitive does nothing': {
    'main.cjs': `var count = 5, text; count.a = 1; text = 'a' + count; text.b++; 'c'.d = 1
      function mark(value) { value.seen = true; return value.seen }
      console.log(count.a, text.b, mark(1), mark({}), require('./a'));`,
    'a.js': `module.exports = 'a'; module.exports.default = module.exports;`,
  },
  'a namespace has hidden exports, and is the receiver of its methods': {
    'main.mjs': `import * as a from './a.cjs'; import * as b from './b.cjs';
      console.log(['plain', 'hidden'].map(name => a[name]), b.total(3));`,
    'a.cjs': `exports.plain = 1; Object.defineProperty(exports, 'hidden', { value: 2 });`,
    'b.cjs': `exports.unit = function () { return 5 };
      exports.total = function (count) { return this.unit() * count };`,
  },
  'a module of Node that may be missing is loaded when it is reached': {
    'main.cjs': `try { require('./a') } catch (error) { console.log('missing') }`,
    'a.js': `module.exports = require('node:future');`,
  },
  'imports are not hidden by the names of the wrapper or of globals': {
    'main.cjs': `console.log('first'); const later = () => require('./a'); console.log(later().has, require('./b'));`,
    'a.js': `const { builtinModules } = require('module'); console.log('a');
      exports.has = builtinModules.includes('fs');`,
    'b.js': `Object.defineProperty(exports, '__esModule', { value: true }); exports.Object = 1;`,
  },
  'module has its details, and requires too': {
    'main.cjs': `console.log(require('./a'), module.require('./b'));`,
    'a.js': `exports.seen = [typeof module.id, Array.isArray(module.paths), module.children.length, module.loaded];`,
    'b.js': `module.exports = 'b';`,
  },
  'a choice or a pattern is required when it is reached': {
    'main.cjs': `for (const n of [1,
      2]) console.log(require(n === 0 ? './words/unused' : n === 1 ? './a' : \`./words/\${n}.js\`,))
      require(Math.PI ? './a' : './words/unused');
      for (const name of ['2', 'list.json']) console.log(require('./words/' + name));
      try { require(\`./words/\${Math.PI}.js\`) } catch (error) { console.log(error.code) }`,
    'a.js': `module.exports = 'a';`,
    'words/2.js': `console.log('two'); module.exports = 2;`,
    'words/list.json': '[3]',
    'words/unused.js': `console.log('unused');`,
  },
  'a lazy require waits for its call': {
    'main.cjs': `const load = () => require('./a'); console.log('first'); load(); load(); console.log('last');`,
    'a.js': `console.log('a');`,
  },
  'a var leaves require and __dirname their values': {
    'main.cjs': `console.log(require('./a'), require('./b'));`,
    'a.js': `var require, __dirname; module.exports = typeof require + typeof __dirname;`,
    'b.js': `'use strict'; var __filename = __filename || 0; exports.kind = typeof __filename;`,
  },
  'a conditional require may never run': {
    'main.cjs': `if (Math.random() > 2) require('./a'); else require('./b');`,
    'a.js': `console.log('a'); exports.a = 1;`,
    'b.js': `console.log('b'); exports.b = 1;`,
  },
  'requires keep their place among effects': {
    'main.cjs': `require('./a'); console.log('between'); require('./b'); require('./a');`,
    'a.js': `console.log('a'); module.exports = 1;`,
    'b.js': `console.log('b1'); require('./c'); console.log('b2');`,
    'c.js': `console.log('c');`,
  },
  'a wrapped module runs before a later one': {
    'main.cjs': `require('./a'); require('./b');`,
    'a.js': `console.log('a'); return;`,
    'b.js': `console.log('b');`,
  },
  'a value is read before a later module changes it': {
    'main.cjs': `const { count } = require('./state'); require('./change'); console.log(count, require('./state').count);`,
    'state.js': `exports.count = 1;`,
    'change.js': `require('./state').count++;`,
  },
  'a cycle sees partial exports': {
    'main.cjs': `console.log(require('./a'), require('./b'));`,
    'a.js': `exports.early = 1; const b = require('./b'); exports.late = b.seen;`,
    'b.js': `const a = require('./a'); exports.seen = Object.keys(a);`,
  },
  'a cycle goes through the entry': {
    'main.cjs': `exports.early = 1; console.log(require('./a'));`,
    'a.js': `module.exports = { ...require('./main.cjs') };`,
  },
  'a module that throws runs again': {
    'main.cjs': `for (let i = 0; i < 2; i++) try { require('./a') } catch (error) { console.log(error.message) }`,
    'a.js': `console.log('run'); throw new Error('no');`,
  },
  'an optional require fails where it stands': {
    'main.cjs': `for (const load of [() => { try { require('not-installed') } catch (e) { return e.code } }, () => { try { require('./gone') } catch (e) { return e.code } }]) console.log(load());`,
  },
  'top-level this and return': {
    'main.mjs': `import a from './a.cjs'; import b from './b.cjs'; console.log(a, b);`,
    'a.cjs': `this.a = 1; const arrow = () => this; this.same = arrow() === exports;`,
    'b.cjs': `exports.b = 1; exports.copy = { ...exports }; if (exports?.b) return; exports.c = 2;`,
  },
  'exports and module.exports can part': {
    'main.cjs': `console.log(require('./a'), require('./b'), require('./c'), require('./d'));`,
    'a.js': `exports.lost = 1; module.exports = { kept: 1 }; exports.alsoLost = 2; this.x = 1;`,
    'b.js': `exports = module.exports = { b: 1 }; exports.more = 2;`,
    'c.js': `exports = { lost: 1 }; module.exports.c = 1;`,
    'd.js': `var exports = module.exports = {}; exports.d = 1;`,
  },
  'module.exports is replaced later': {
    'main.cjs': `require('./a').swap(); console.log(require('./a'));`,
    'a.js': `exports.swap = () => { module.exports = 'swapped' };`,
  },
  'a module sees what others do to its exports': {
    'main.cjs': `const a = require('./a'); a.name = 'patched'; console.log(a.greet(), a);`,
    'a.js': `exports.name = 'own'; exports.greet = () => exports.name;`,
  },
  'exports stay live': {
    'main.cjs': `const a = require('./a'); const b = require('./b'); a.add(); b.add(); console.log(a.count, b.count);`,
    'a.js': `exports.count = 0; exports.add = function () { exports.count++ };`,
    'b.js': `module.exports = require('./a');`,
  },
  'methods get their object': {
    'main.cjs': `const a = require('./a'), b = require('./b'); console.log(a.get(), b.get(), b.indirect(), require('./c').get());`,
    'a.js': `module.exports = { value: 1, get() { return this.value } };`,
    'b.js': `exports.value = 2; exports.get = function () { return this.value }; exports.indirect = () => exports.get();`,
    'c.js': `function make() { return function () { return this.value } } exports.value = 3; exports.get = make();`,
  },
  'object literals of all shapes': {
    'main.cjs': `const a = require('./a'); console.log(a.one, a['two words'], a.default, a.early, a.url, a.pair, typeof a.async().then, [...a.items()], require('./b').c);`,
    'a.js': `let early = 1; const one = 1
      module.exports = { one, 'two words': (1, 2), default: 3, early, url: typeof URL, pair: [one, early], async async() {}, *items() { yield 1 }, }
      ;[early] = [2]`,
    'b.js': `if (true) module.exports = { a: 1, b: 2, get c() { return this.a + this.b } };`,
  },
  'keys keep their order, and missing ones stay missing': {
    'main.cjs': `console.log(require('./a'), require('./b'), require('./c').nothing, require('./c').toString());`,
    'a.js': `exports.b = exports.a = void 0; exports.a = 1; exports.b = 2; exports.c = exports.d = 3;`,
    'b.js': `if (Math.random() > 2) exports.never = 1; exports.always = 2;`,
    'c.js': `exports.something = 1;`,
  },
  'new applies to what is required': {
    'main.cjs': `console.log('x'); console.log(new (require('./a'))(1), new (require('./b').B)(2), new (require('events'))().eventNames());`,
    'a.js': `console.log('a'); module.exports = class A { constructor(v) { this.v = v } };`,
    'b.js': `exports.B = class B { constructor(v) { this.v = v } };`,
  },
  'JSON is one shared object': {
    'main.cjs': `require('./data.json').added = 1; console.log(require('./data'), require('./data').list);`,
    'data.json': `{ "list": [1], "default": 2 }`,
  },
  'a hashbang and Windows line ends': {
    'main.cjs': `#!/usr/bin/env node\r\nexports.a = 1 // one\r\nconsole.log(exports, typeof require('./a').__dirname)\r\nreturn\r\n`,
    'a.js': `#!/usr/bin/env node\r\nmodule.exports = { __dirname }`,
  },
  'a local require is left alone': {
    'main.cjs': `(function (require, module, exports) { exports.a = module.exports = require('./none'); console.log(module, exports) })(id => id, {}, {});`,
  },
  'UMD takes the CommonJS branch': {
    'main.mjs': `globalThis.define = Object.assign(() => {}, { amd: false }); import a from './a.js'; import b from './b.js'; import c from './c.js'; console.log(a, b, c); delete globalThis.define;`,
    'a.js': `(function (root, factory) {
      if (typeof define === 'function' && define.amd) define(['./dep'], factory);
      else if (typeof module === 'object' && module.exports) module.exports = factory(require('./dep'));
      else root.a = factory(root.dep);
    })(this, function (dep) { return { dep } });`,
    'b.js': `(function (global, factory) { typeof exports === 'object' && typeof module !== 'undefined' ? factory(exports) : factory(global.b = {}) })(this, function (exports) { exports.b = 1 });`,
    'c.js': `(function (factory) { var v = factory(require, exports); if (v !== undefined) module.exports = v })(function (require, exports) { exports.c = require('./dep') });`,
    'dep.js': `module.exports = 'dep';`,
  },
  'sloppy spellings': {
    'main.cjs': `var package = 010, interface = '\\033[0m', await = 1; function f(static) { return { static, package } } let: for (;;) break let;
      console.log(f(09), JSON.stringify(interface), await, { yield: 1 }.yield);`,
  },
  'sloppy globals, this and block functions': {
    'main.cjs': `madeByAssignment = 1; for (madeByLoop in { k: 1 }); function self() { return this }
      if (madeByAssignment) { console.log(inner()); function inner() { return 'inner' } }
      function twice() { return 1 } function twice() { return 2 }
      console.log(globalThis.madeByAssignment, madeByLoop, self() === globalThis, (function () { return this })() === global, inner(), twice());`,
  },
  'code that cannot be strict': {
    'main.cjs': `console.log(require('./a'), require('./b'));`,
    'a.js': `#!/usr/bin/env node\nwith (require('./c')) module.exports = value; <!-- old`,
    'b.js': `module.exports = (function (n, n) { return n ? n + arguments.callee(0, n - 1) : 0 })(0, 3);`,
    'c.js': `exports.value = '</script>\\u2028';`,
  },
  'a library is not the main module': {
    'main.cjs': `require('./a');`,
    'a.js': `console.log(require.main === module, module !== require.main, !module.parent, typeof __dirname, typeof require.resolve, eval('typeof module'));`,
  },
  'named, default and namespace imports': {
    'main.mjs': `import a, { one, two } from './a.cjs'; import * as b from './b.cjs'; import c from './c.cjs';
      console.log(a, one, two(), b.default, b.named, c); globalThis.pending = [import('./d.cjs').then(d => console.log(d.default, d.d))];`,
    'a.cjs': `exports.one = 1; exports.two = function two() { return 2 };`,
    'b.cjs': `module.exports = function b() {}; module.exports.named = 3;`,
    'c.cjs': `Object.defineProperty(exports, '__esModule', { value: true }); exports.default = 'own';`,
    'd.cjs': `console.log('d'); exports.d = 4;`,
  },
  'imports run in order': {
    'main.mjs': `import './lazy.cjs'; import './first.mjs'; import './a.cjs'; import './last.mjs';`,
    'lazy.cjs': `exports.later = () => require('./a.cjs');`,
    'first.mjs': `console.log('first');`,
    'a.cjs': `console.log('a');`,
    'last.mjs': `console.log('last');`,
  },
  'export * passes on the names that Node finds': {
    'main.mjs': `import * as all from './all.mjs'; console.log(Object.keys(all).filter(key => /^[a-d]$/.test(key)), all.a, all.c);`,
    'all.mjs': `export * from './a.cjs'; export * from './b.cjs';`,
    'a.cjs': `exports.a = 1;`,
    'b.cjs': `console.log('b'); module.exports = require('./c.cjs');`,
    'c.cjs': `exports.c = 3; Object.defineProperty(exports, 'd', { enumerable: true, value: 4 });`,
  },
  'built-in modules and import()': {
    'main.cjs': `const { join } = require('node:path'); const later = () => require('os');
      console.log(join('a', 'b'), typeof later().EOL); globalThis.pending = [import('./a.mjs').then(a => console.log(a.default))];`,
    'a.mjs': `export default 1;`,
  },
  'ES modules wait for their require': {
    'main.cjs': `console.log('first'); if (Math.random() > 2) require('./never.mjs'); const a = require('./a.mjs');
      a.add(); console.log(Object.keys(a).filter(key => key !== '__esModule'), a.count, a.default, a.x, a.rest, new a.K().v, a.fromB, a.inner, a === require('./a.mjs')); require('./b.mjs');`,
    'never.mjs': `console.log('never');`,
    'a.mjs': `#!/usr/bin/env node\nimport B from './b.mjs'\nimport c, { named } from './c.cjs'; export * from './b.mjs'
      console.log('a', hoisted(), c, named)
      export let count = 0, unset
      ;[unset] = [1]
      export const { x, ...rest } = { x: 1, y: 2 }
      export function add() { count++ }
      export class K extends B { v = super.toString().length }
      for (var inner of [3]) { let local = inner }
      export default (1, 'default'); export { inner }; function hoisted() { return 'hoisted' }`,
    'b.mjs': `import { add } from './a.mjs'; console.log('b', typeof add); export const fromB = 'b'; export default class {}`,
    'c.cjs': `console.log('c'); exports.named = 1;`,
  },
  'the require condition of a package': {
    'main.mjs': `import imported from 'dual'; import required from './a.cjs'; console.log(imported, required);`,
    'a.cjs': `module.exports = require('dual');`,
    'node_modules/dual/package.json': { exports: { import: './i.mjs', require: './r.js' } },
    'node_modules/dual/i.mjs': `export default 'import';`,
    'node_modules/dual/r.js': `module.exports = 'require';`,
  },
  'a package without exports': {
    'main.mjs': `import empty from 'empty'; console.log(empty);`,
    'node_modules/empty/index.js': `'use strict';`,
  },
  'a bare require runs in a package without side effects': {
    'main.mjs': `import { value } from 'pure'; console.log(value());`,
    'node_modules/pure/package.json': { sideEffects: false },
    'node_modules/pure/index.js': `require('./setup'); exports.value = () => globalThis.setUp;`,
    'node_modules/pure/setup.js': `globalThis.setUp = 1;`,
  },
  'statements without semicolons': {
    'main.cjs': `const a = require('./a')\nrequire('./b')\n;[1].forEach(n => console.log(n, a.f(), a.g))\nmodule.parent\n`,
    'a.js': `function f() { return 1 }\nlet x = f\nexports.f = f\n;(() => {})()\nexports.g = x.name // end`,
    'b.js': `if (true) exports.a = 1\nelse exports.b = 2`,
  },
};

/** Programs whose bundle has no wrapper and nothing named "useless". */
export const shaken = {
  'an object literal': {
    'main.mjs': `import { useful } from './a.cjs'; console.log(useful());`,
    'a.cjs': `function useful() { return 1 } function useless() { return 2 } module.exports = { useful, useless, uselessToo() {} };`,
  },
  'assignments to exports': {
    'main.mjs': `import { useful } from './a.cjs'; console.log(useful());`,
    'a.cjs': `console.log('effect'); exports.base = 1; exports.useful = () => exports.base; module.exports.useless = function () { return 2 };`,
  },
  'a default import': {
    'main.mjs': `import a from './a.cjs'; console.log(a.useful);`,
    'a.cjs': `exports.useful = 1; exports.useless = () => 2;`,
  },
  'a forwarding module': {
    'main.mjs': `import { useful } from './index.cjs'; console.log(useful);`,
    'index.cjs': `if ('production' === 'production') { module.exports = require('./a.cjs'); } else { module.exports = require('./useless.cjs'); }`,
    'useless.cjs': `exports.useful = 'useless';`,
    'a.cjs': `exports.useful = 1; exports.useless = 2;`,
  },
  'between CommonJS modules': {
    'main.cjs': `const a = require('./a'); const { two, three: tres } = require('./b'); console.log(a.one(), two, tres, require('./a').one());`,
    'a.js': `const b = require('./b'); exports.one = () => b.two - 1; exports.useless = () => b.useless;`,
    'b.js': `module.exports = { two: 2, three: 3, useless: 4 };`,
  },
  'the output of TypeScript': {
    'main.mjs': `import { useful } from './a.cjs'; console.log(useful());`,
    'a.cjs': `"use strict";
      var __rest = (this && this.__rest) || function () { return 'useless' };
      Object.defineProperty(exports, "__esModule", { value: true });
      exports.useless = exports.LIMIT = void 0;
      exports.useful = useful;
      const b_1 = require("./b.cjs");
      exports.LIMIT = 2;
      function useful() { return (0, b_1.double)(exports.LIMIT); }
      const useless = () => __rest();
      exports.useless = useless;`,
    'b.cjs': `exports.double = n => n * 2; exports.useless = 1;`,
  },
  'a module of definitions that is required late': {
    'main.cjs': `console.log('first'); function later() { return require('./a').useful } console.log(later());`,
    'a.js': `const cache = new Map(), names = Object.freeze([Symbol('a')]); exports.useful = names; exports.useless = () => cache;`,
  },
};
