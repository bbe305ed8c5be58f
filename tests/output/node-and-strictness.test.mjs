import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, furl, node } from '../support/commands.mjs';
import { createProject } from '../support/project.mjs';

for (const format of ['cjs', 'umd']) {
  test(`import.meta.dirname and filename name the bundle in ${format}`, () => {
    const project = createProject({
      'main.js': `const __dirname = import.meta.dirname;
        const { filename } = import.meta;
        const nested = __filename => import.meta.filename + __filename;
        console.log(__dirname, filename, nested(process.argv.length));`,
    });
    build(project, ['main.js', '--format', format, '--file', 'out/main.cjs']);
    const folder = `${project}/out`;
    assert.equal(node(project, ['out/main.cjs']), `${folder} ${folder}/main.cjs ${folder}/main.cjs2\n`);
  });
}

test('without the built-ins, sloppy code that reaches a strict bundle is reported at its place', () => {
  const project = createProject({
    'sloppy.js': 'function count() {\n  arguments += 1;\n  return arguments;\n}\nconsole.log(count());',
    'dropped.js': 'function unused() { arguments += 1; }\nconsole.log(1);',
    'exporting.js': `import './sloppy.js';\nexport const a = 1;`,
  });
  const bundle = (...flags) => furl(project, [...flags, '--no-builtins', '--file', 'out.cjs']);
  const place = /SLOPPY_MODE[^]*sloppy\.js:2:3/;
  for (const flags of [['sloppy.js', '--format', 'cjs'], ['exporting.js']]) {
    const { status, stderr } = bundle(...flags);
    assert.equal(status, 1);
    assert.match(stderr, place);
  }
  assert.match(bundle('sloppy.js').stderr, place);
  assert.doesNotMatch(bundle('dropped.js', '--format', 'cjs').stderr, /SLOPPY_MODE/);
  assert.equal(bundle('sloppy.js', '--format', 'cjs', '--no-strict').status, 0);
  assert.equal(node(project, ['out.cjs']), '[object Arguments]1\n');
});
