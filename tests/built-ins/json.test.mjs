import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildAndRun, furl } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const show = 'console.log(JSON.stringify(data), Object.is(data?.zero, -0));';

test('an import gives what JSON.parse gives', () => {
  const texts = [
    '{"a":1,"class":[{"__proto__":{"b":2}}],"_class":3,"__proto__":4,"b-c":5,"a":6,"default":7,"1":8,"zero":-0,"undefined":9,"JSON":10}',
    '{"\\u0061":"\\ud800 \u2028 é 😀","\\u005f_proto__":1e400}',
    ' [1, 2] ',
    '"text"',
    'null',
    '{}',
  ];
  const project = createProject({
    ...Object.fromEntries(texts.flatMap((text, index) => [[`${index}.json`, text], [`${index}.js`, `import data from './${index}.json';\n${show}`]])),
    'main.js': texts.map((_, index) => `import './${index}.js';`).join('\n'),
  });
  const expected = texts.map(text => JSON.parse(text)).map(data => `${JSON.stringify(data)} ${Object.is(data?.zero, -0)}\n`);
  assert.equal(buildAndRun(project, 'main.js'), expected.join(''));
});

test('a named import leaves the other keys out', () => {
  const project = createProject({
    'package.json': { version: '1.2.3', class: 'reserved', secret: 'unused' },
    'main.js': `import { version, class as kind } from './package.json' with { type: 'json' };\nconsole.log(version, kind);`,
  });
  assert.equal(buildAndRun(project, 'main.js'), '1.2.3 reserved\n');
  assert.doesNotMatch(readFiles(project, 'out')['bundle.mjs'], /unused/);
});

test('byte-order marks, UTF-16 and .jsonc are read', () => {
  const project = createProject({
    'a.json': '\ufeff{"a":"é"}',
    'b.json': Buffer.from('\ufeff{\r\n"b":"é"}', 'utf16le'),
    'c.jsonc': '// note\n{"c":"é" /* note */,} // note',
    'main.js': `import { a } from './a.json';\nimport { b } from './b.json';\nimport data from './c.jsonc';\nconsole.log(a, b, data.c);`,
  });
  assert.equal(buildAndRun(project, 'main.js'), 'é é é\n');
});

for (const [name, content, expected] of [
  ['a syntax error', '{\n  "a": 1,\n}', /not valid JSON[^]*data\.json:3:1/],
  ['a legacy encoding', Buffer.from('{"a": "é"}', 'latin1'), /not valid UTF-8[^]*data\.json:1:8/],
]) {
  test(`${name} is reported with its place`, () => {
    const { status, stderr } = furl(createProject({ 'data.json': content, 'main.js': `export { default } from './data.json';` }), ['main.js']);
    assert.equal(status, 1);
    assert.match(stderr, expected);
  });
}
