import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eachMapping, originalPositionFor, sourceContentFor, TraceMap } from '@jridgewell/trace-mapping';
import { build, run } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const SOURCES = {
  'src/main.js': `import { greet } from './greet.js';\nconst label = 'main';\nconst unused = 1; greet(label, markerInMain);\n`,
  'src/greet.js': [
    'const label = "é😀\\t";',
    '/* \u0001 */ const dropped = 2;',
    'export function greet(who) {',
    '  console.log("😀", markerAfterEmoji, label, who, `',
    '  ${markerInTemplate}`);',
    '}',
  ].join('\r\n'),
};

function positionOf(text, needle) {
  const lines = text.slice(0, text.indexOf(needle)).split('\n');
  assert.ok(text.includes(needle), needle);
  return { line: lines.length, column: lines.at(-1).length };
}

function bundle(flags, sources = SOURCES, entry = 'src/main.js') {
  const project = createProject(sources);
  build(project, [entry, '--file', 'out/bundle.js', ...flags]);
  return { project, files: readFiles(project, 'out') };
}

function assertTraces(code, map, sources, file, needle) {
  const { source, line, column } = originalPositionFor(map, positionOf(code, needle));
  assert.deepEqual({ source, line, column }, { source: `../${file}`, ...positionOf(sources[file], needle) }, needle);
}

for (const format of ['es', 'cjs', 'amd', 'iife', 'umd', 'system']) {
  for (const flags of [[], ['--compact', '--banner', '/* one\ntwo */', '--intro', 'var é;']]) {
    test(`positions lead back to the sources in ${format}${flags.length > 0 ? ', compact with addons' : ''}`, () => {
      const { files } = bundle(['--format', format, '--sourcemap', ...flags]);
      const [code, map] = [files['bundle.js'], new TraceMap(files['bundle.js.map'])];
      assertTraces(code, map, SOURCES, 'src/main.js', 'markerInMain');
      assertTraces(code, map, SOURCES, 'src/greet.js', 'markerAfterEmoji');
      assertTraces(code, map, SOURCES, 'src/greet.js', 'markerInTemplate');
      assert.equal(originalPositionFor(map, positionOf(code, 'label$1')).name, 'label');
      for (const [file, text] of Object.entries(SOURCES)) assert.equal(sourceContentFor(map, `../${file}`), text);
      const lines = code.split('\n');
      eachMapping(map, mapping => assert.ok(mapping.generatedColumn < lines[mapping.generatedLine - 1].length));
    });
  }
}

test('positions lead through the built-in transforms and the minifier', () => {
  const sources = { 'src/main.ts': `interface Shape {\n  size: number;\n}\nconst shape: Shape = markerBefore as Shape; use(shape!, <number>markerAfter);\n` };
  for (const flags of [[], ['--minify']]) {
    const { files } = bundle(['--sourcemap', ...flags], sources, 'src/main.ts');
    for (const marker of ['markerBefore', 'markerAfter']) assertTraces(files['bundle.js'], new TraceMap(files['bundle.js.map']), sources, 'src/main.ts', marker);
  }
});

test('a map is linked, inlined or hidden', () => {
  const linked = bundle(['--sourcemap']).files;
  assert.match(linked['bundle.js'], /\n\/\/# sourceMappingURL=bundle\.js\.map\n$/);
  const hidden = bundle(['--sourcemap', 'hidden']).files;
  assert.doesNotMatch(hidden['bundle.js'], /sourceMappingURL/);
  assert.equal(hidden['bundle.js.map'], linked['bundle.js.map']);
  const inline = bundle(['--sourcemap', 'inline']).files;
  assert.deepEqual(Object.keys(inline), ['bundle.js']);
  assert.equal(Buffer.from(inline['bundle.js'].split(';base64,')[1], 'base64').toString(), linked['bundle.js.map']);
});

test('Node reports an error at its place in the sources', () => {
  const { project } = bundle(['--sourcemap', '--format', 'cjs'], {
    'src/main.js': `import { fail } from './fail.js';\nfail();\n`,
    'src/fail.js': `export const unused = 1;\n\nexport function fail() {\n  throw new Error('no');\n}\n`,
  });
  assert.match(run(process.execPath, ['--enable-source-maps', 'out/bundle.js'], { cwd: project }).stderr, /src[\\/]fail\.js:4:9/);
});

const COMPILED = 'first(markerOne); second(markerTwo);\nthird(markerThree);\n';
const mapTo = (source, mappings, more) => ({ version: 3, sources: [source], names: [], mappings, ...more });

function originsThrough(map, url = 'lib.js.map') {
  const sources = { 'lib.js': `${COMPILED}//# sourceMappingURL=${url}\n`, 'lib.js.map': JSON.stringify(map) };
  const { files } = bundle(['--sourcemap'], sources, 'lib.js');
  return ['markerOne', 'markerTwo', 'markerThree'].map(marker => {
    const position = positionOf(files['bundle.js'], marker);
    const { source, line } = originalPositionFor(new TraceMap(files['bundle.js.map']), position);
    return `${source}:${line}`;
  });
}

test('an input map may have sections, also nested ones and several in a line', () => {
  const at = (line, column, map) => ({ offset: { line, column }, map });
  const inner = [at(0, 0, mapTo('b.ts', 'AAEA;;', { sourceRoot: 'src' })), at(1, 0, mapTo('c.ts', 'AAGA'))];
  const sections = [at(0, 0, mapTo('a.ts', 'AACA')), at(0, 18, { version: 3, sections: inner })];
  assert.deepEqual(originsThrough({ version: 3, sections }), ['../a.ts:2', '../src/b.ts:3', '../c.ts:4']);

  const unmapped = ['../lib.js:1', '../lib.js:1', '../lib.js:2'];
  for (const damaged of [sections.toReversed(), [at(2 ** 31 - 1, 0, sections[0].map)], [null]]) {
    assert.deepEqual(originsThrough({ version: 3, sections: damaged }), unmapped);
  }
});

test('sources that an input map names by URL keep it', () => {
  assert.equal(originsThrough(mapTo('webpack://app/a.ts', 'AACA'))[0], 'webpack://app/a.ts:2');
  assert.equal(originsThrough(mapTo('a.ts', 'AACA', { sourceRoot: 'ng://app' }))[0], 'ng://app/a.ts:2');
  assert.equal(originsThrough(mapTo('ng://app/a.ts', 'AACA', { sourceRoot: 'src' }))[0], 'ng://app/a.ts:2');
});

test('the URL of an input map may have a query or a fragment', () => {
  for (const url of ['lib.js.map?v=1', 'lib.js.map#top', 'lib%2Ejs.map?a#b']) {
    assert.equal(originsThrough(mapTo('a.ts', 'AACA'), url)[0], '../a.ts:2');
  }
});

test('Node finds the map of a file whose name is no plain URL', () => {
  const project = createProject({ 'main.js': 'const unused = 1;\n\nthrow new Error();\n' });
  for (const name of ['my page.mjs', "it's é.mjs"]) {
    build(project, ['main.js', '--file', name, '--sourcemap']);
    assert.match(run(process.execPath, ['--enable-source-maps', name], { cwd: project }).stderr, /main\.js:3:/);
  }
});
