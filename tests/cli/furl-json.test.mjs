import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, furl, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const sources = { 'main.js': `import { name } from './lib.js'; console.log(name);`, 'lib.js': `export const name = process.argv.length ? 'lib' : '';` };

test('furl alone builds every configuration and output of furl.json', () => {
  const project = createProject({
    ...sources,
    'furl.json': `\uFEFF[ // comments and trailing commas are allowed
      { "$schema": "furl.schema.json", "input": { "app": "main.js" }, "output": [
        { "dir": "out", "entryFileNames": "[name].mjs", "chunkFileNames": "[name].mjs", "manualChunks": { "vendor": ["lib.js"] } },
        { "dir": "out", "entryFileNames": "[name].cjs", "format": "cjs" },
      ] },
      { "input": "lib.js", "output": { "file": "out/lib.js", "format": "umd", "name": "Lib" } },
    ]`,
  });
  build(project, []);
  assert.deepEqual(Object.keys(readFiles(project, 'out')), ['app.cjs', 'app.mjs', 'lib.js', 'vendor.mjs']);
  assert.equal(node(project, ['out/app.mjs']) + node(project, ['out/app.cjs']), 'lib\nlib\n');
});

test('flags override furl.json and add to its groups; an entry on the command line leaves it out', () => {
  const output = { dir: 'out', format: 'cjs', banner: '// from the file', generatedCode: 'es2015' };
  const project = createProject({ 'main.js': `import * as a from 'a'; import b from 'b'; run(a, b);`, 'furl.json': { input: 'main.js', external: ['a'], output } });
  build(project, ['-o', 'other/x.js', '-e', 'b', '--no-generatedCode.constBindings']);
  assert.match(readFiles(project, 'other')['x.js'], /^\/\/ from the file[^]*var a = require\('a'\);\nvar b = require\('b'\);[^]*Symbol\.toStringTag/);
  assert.match(build(project, ['main.js', '-e', 'a,b']).stdout, /^import/);
});

test('two outputs cannot write different files to one place', () => {
  const project = createProject({ ...sources, 'furl.json': { input: 'lib.js', output: [{ dir: 'out' }, { dir: 'out', format: 'cjs' }] } });
  assert.match(furl(project, []).stderr, /error\[OUTPUT_CONFLICT\]/);
});

const mistakes = [
  ['{\n  "inptu": "main.js"\n}', /"inptu" is not an input option\n {2}┌─ furl\.json:2:3\n.*\n {2}│ {3}\^{7} did you mean "input"\?/],
  ['{ "input": "main.js", "format": "cjs" }', /furl\.json:1:23[^]*move it into "output"/],
  ['{ "entry": "main.js" }', /use "input" instead/],
  ['{ "plugins": [] }', /plugins need a JavaScript config/],
  ['{ "output": [{}, { "amd": { "autoId": "yes" } }] }', /"amd\.autoId" cannot be "yes"[^]*furl\.json:1:29[^]*true or false/],
  ['{ "output": "dist" }', /"output" must be an object/],
  ['{ "input": "main.js"\n  "output": {} }', /not valid JSON\n {2}┌─ furl\.json:2:3/],
  ['{ "input": ', /ends too early/],
  ['', /INVALID_CONFIG/],
  ['{}', /nothing to bundle/],
  [Buffer.from('{ "input": "caf\xe9.js" }', 'latin1'), /INVALID_ENCODING[^]*furl\.json:1:12/],
];

const commented = '// caf\xe9\n{ "input": "main.js" }';
const encodings = {
  'Latin-1 in a comment': Buffer.from(commented, 'latin1'),
  'UTF-16 with a mark': Buffer.from(`\uFEFF${commented}`, 'utf16le'),
  'UTF-16 without one': Buffer.from(commented, 'utf16le'),
  'big-endian UTF-16': Buffer.from(commented, 'utf16le').swap16(),
};

for (const [name, bytes] of Object.entries(encodings)) {
  test(`furl.json may be saved as ${name}`, () => {
    const project = createProject({ ...sources, 'furl.json': bytes });
    assert.equal(node(project, ['-e', build(project, []).stdout]), 'lib\n');
  });
}

for (const [text, expected] of mistakes) {
  test(`furl.json ${JSON.stringify(String(text))} is explained`, () => {
    const { status, stderr } = furl(createProject({ ...sources, 'furl.json': text }), []);
    assert.equal(status, 1);
    assert.match(stderr, expected);
  });
}
