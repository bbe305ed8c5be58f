import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { build, buildAndRun, node } from '../support/commands.mjs';
import { createProject } from '../support/project.mjs';
import { Programs, once } from './cases.mjs';

const commonJs = {
  lodash: `import _ from 'lodash'; import merge from 'lodash/merge.js'; import fp from 'lodash/fp.js';
    console.log(_.chunk([1, 2, 3], 2), _.template('<%= a %>!')({ a: 1 }), merge({ a: [1] }, { a: [, 2] }), fp.map(fp.add(1))([1]), _.isTypedArray(new Int8Array(1)));`,
  'react-dom': `import { createElement, useState } from 'react'; import { renderToString } from 'react-dom/server';
    console.log(renderToString(createElement(() => createElement('p', { id: 'a' }, useState('text')[0]))));`,
  ajv: `import Ajv from 'ajv'; const check = new Ajv({ allErrors: true }).compile({ type: 'object', required: ['a'], properties: { b: { type: 'string', minLength: 2 } } });
    console.log(check({ b: 'x' }), check.errors);`,
  bluebird: `import Bluebird from 'bluebird'; console.log(await Bluebird.map([1, 2], n => Bluebird.delay(1, n * 2)));`,
  express: `import express from 'express'; const app = express().get('/:name', (request, response) => response.json({ ...request.params, ...request.query }));
    const server = app.listen(0, '127.0.0.1'); await new Promise(resolve => server.once('listening', resolve));
    const response = await fetch('http://127.0.0.1:' + server.address().port + '/a?b=1'); console.log(response.headers.get('etag'), await response.text());
    server.close(); server.closeAllConnections();`,
  handlebars: `import Handlebars from 'handlebars'; console.log(Handlebars.compile('{{#each a}}<{{this}}>{{/each}}')({ a: ['&', 2] }));`,
  moment: `import moment from 'moment'; import 'moment/locale/de.js'; console.log(moment.utc('2020-03-01').subtract(1, 'day').format('LL'));`,
  qs: `import qs from 'qs'; console.log(qs.parse('a[b]=1&c[]=2'), qs.stringify({ a: { b: [1] } }));`,
  rxjs: `import rx from './rx.cjs'; rx.of(1, 2).pipe(rx.map(n => n * 2), rx.toArray()).subscribe(all => console.log(all, Object.keys(rx).length));`,
  underscore: `import _ from './underscore.cjs'; console.log(_([1.1, 1.2, 2]).groupBy(Math.floor), _.VERSION);`,
};

const programs = once(() => new Programs(Object.fromEntries(Object.entries(commonJs).map(([name, code]) => [name, {
  'main.mjs': code,
  'rx.cjs': `module.exports = require('rxjs');`,
  'underscore.cjs': `module.exports = require('underscore');`,
}]))));
const unbundled = once(() => programs().run());
const bundled = once(() => programs().bundle(['--platform', 'node']));

describe('CommonJS packages print the same bundled as unbundled', () => {
  for (const name of Object.keys(commonJs)) {
    test(name, () => {
      assert.doesNotMatch(unbundled()[name].join('\n'), /^$|uncaught/);
      assert.deepEqual(bundled().printed[name], unbundled()[name]);
    });
  }
});

const typeScript = {
  rxjs: ['src/index.ts', `lib.from([1, 2, 3]).pipe(lib.filter(n => n > 1), lib.scan((a, b) => a + b), lib.materialize()).subscribe(n => console.log(n.kind, n.value));
    console.log(lib.NotificationKind, new lib.BehaviorSubject(1).value, Object.keys(lib).filter(key => !/^(default|__esModule|module.exports)$/.test(key)));`],
  zod: ['src/index.ts', `const User = lib.object({ name: lib.string().min(2), tags: lib.array(lib.enum(['a'])).default([]) });
    console.log(User.parse({ name: 'Al' }), User.safeParse({ name: 1 }).error.issues, lib.toJSONSchema(User), Object.keys(lib));`],
  immer: ['src/immer.ts', `lib.enablePatches(); lib.enableMapSet();
    console.log(lib.produceWithPatches({ a: [1], m: new Map() }, draft => { draft.a.push(2); draft.m.set(1, 2) }), Object.keys(lib));`],
};

describe('TypeScript sources print the same as their published builds', () => {
  for (const [name, [source, code]] of Object.entries(typeScript)) {
    test(name, () => {
      const directory = createProject({
        'published.mjs': `import * as lib from '${name}'; ${code}`,
        'main.ts': `import * as lib from '../node_modules/${name}/${source}'; ${code}`,
      }, { packages: true });
      assert.equal(buildAndRun(directory, 'main.ts'), node(directory, ['published.mjs']));
    });
  }
});

test('the TypeScript compiler works as one CommonJS file', () => {
  const directory = createProject({ 'main.cjs': `console.log(require('typescript').transpile('enum A { B }'));` }, { packages: true });
  build(directory, ['main.cjs', '-f', 'cjs', '-o', 'out.cjs', '--platform', 'node']);
  assert.equal(node(directory, ['out.cjs']), node(directory, ['main.cjs']));
});

for (const flags of [[], ['--preserveModules'], ['--format', 'cjs']]) {
  test(`an entry re-exports a name that CommonJS gives only at run time ${flags.join(' ')}`, () => {
    const extension = flags.includes('cjs') ? 'cjs' : 'mjs';
    const project = createProject({
      'main.js': `export { createElement } from 'react'; export const lazy = () => import('./lazy.js');`,
      'lazy.js': `export { isValidElement } from 'react';`,
      'use.mjs': `import { createElement, lazy } from './out/entry.${extension}';
        console.log((await lazy()).isValidElement(createElement('b')));`,
    }, { packages: true });
    const names = ['--entryFileNames', `[name].${extension}`, '--chunkFileNames', `[name]-[hash].${extension}`];
    build(project, ['entry=main.js', '--dir', 'out', ...names, ...flags]);
    assert.equal(node(project, ['use.mjs']), 'true\n');
  });
}
