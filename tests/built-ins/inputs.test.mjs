import assert from 'node:assert/strict';
import { test } from 'node:test';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import ts from 'typescript';
import { build, buildAndRun, furl, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

for (const kind of ['sourceMap', 'inlineSourceMap']) {
  test(`an input's own map leads to its source (${kind})`, () => {
    const source = 'interface Unseen {}\n\nexport function fail(): never {\n    throw new Error();\n}\n';
    const { outputText, sourceMapText } = ts.transpileModule(source, { fileName: 'a.ts', compilerOptions: { module: 'esnext', [kind]: true, sourceRoot: '../src' } });
    const project = createProject({ 'src/a.ts': source, 'lib/a.js': outputText, 'lib/a.js.map': sourceMapText ?? '', 'main.js': `export { fail } from './lib/a.js';` });
    build(project, ['main.js', '--file', 'out/main.mjs', '--sourcemap']);
    const { 'main.mjs': code, 'main.mjs.map': json } = readFiles(project, 'out');
    const lines = code.slice(0, code.indexOf('new Error')).split('\n');
    const map = new TraceMap(json);
    assert.deepEqual(originalPositionFor(map, { line: lines.length, column: lines.at(-1).length }), { source: '../src/a.ts', line: 4, column: 10, name: null });
    assert.deepEqual(map.sourcesContent, [source]);
  });
}

test('a damaged or missing map is passed over', () => {
  const project = createProject({
    'a.js': 'console.log(1);\n//# sourceMappingURL=a.js.map',
    'a.js.map': '{"version":',
    'main.js': `import './a.js';\nconsole.log(2);\n//# sourceMappingURL=gone.map`,
  });
  assert.equal(buildAndRun(project, 'main.js', ['--sourcemap']), '1\n2\n');
  assert.deepEqual(JSON.parse(readFiles(project, 'out')['bundle.mjs.map']).sources, ['../a.js', '../main.js']);
});

const directiveFiles = {
  'package.json': { type: 'module' },
  'button.js': `// A note.\n'use strict'\n"use client";\nimport { sep } from 'node:path';\nexport const button = () => sep.length;`,
  'main.js': `import { button } from './button.js';\nconsole.log(button());`,
};

test(`'use client' stays on entries and preserved modules`, () => {
  const project = createProject(directiveFiles);
  for (const flags of [['--format', 'es'], ['--format', 'cjs', '--minify']]) {
    const { stdout, stderr } = build(project, ['button.js', ...flags]);
    assert.match(stdout, /^(["']use strict["'];\s*)?["']use client["'];/);
    assert.doesNotMatch(stderr, /DIRECTIVE/);
  }
  assert.doesNotMatch(build(project, ['main.js', '--dir', 'out', '--preserveModules']).stderr, /DIRECTIVE/);
  const files = readFiles(project, 'out');
  assert.match(files['button.js'], /^'use client';\n/);
  assert.doesNotMatch(files['main.js'], /use client/);
  assert.equal(node(project, ['out/main.js']), '1\n');
});

test(`'use client' in the middle of a bundle gets a warning`, () => {
  const { stdout, stderr } = build(createProject(directiveFiles), ['main.js']);
  assert.doesNotMatch(stdout, /use client/);
  assert.match(stderr, /MODULE_LEVEL_DIRECTIVE[^]*button\.js/);
});

test('bytes that are not UTF-8 pass in a comment and nowhere else', () => {
  const project = createProject({ 'comment.js': Buffer.from('// é\nconsole.log(1);', 'latin1'), 'text.js': Buffer.from('// é\nconsole.log("é");', 'latin1') });
  assert.equal(buildAndRun(project, 'comment.js'), '1\n');
  const { status, stderr } = furl(project, ['text.js']);
  assert.equal(status, 1);
  assert.match(stderr, /not valid UTF-8[^]*text\.js:2:14/);
});
