import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import { build, buildAndRun, furl } from '../support/commands.mjs';
import { createProject } from '../support/project.mjs';

// Each file prints its name, so a bundle shows which files were chosen and which were dropped as free of effects.
function speaking(...names) {
  return Object.fromEntries(names.map(name => [name, `console.log(${JSON.stringify(name)});`]));
}

function installed(name, manifest, ...files) {
  return { [`node_modules/${name}/package.json`]: manifest, ...speaking(...files.map(file => `node_modules/${name}/${file}`)) };
}

const specifiers = [
  'fields', 'fields/sub', 'conditions', 'conditions/a', 'replaced', 'replaced/gone', '#own', 'linked', 'node:os', 'os',
  'pure', 'pure/a', 'pure/typed/a', 'pure/sub', 'pure-main', 'pure-exports', 'none-listed',
  'listed/a.js', 'listed/deep/a.js', 'listed/b.js', 'listed/deep/b.js', 'listed/all/x/y.js', 'listed/c.js', 'listed/.hidden/a.js', './own', './folder',
];
const packages = {
  'package.json': { imports: { '#own': { browser: './own.js', default: './folder/index.js' } } },
  'main.js': specifiers.map(specifier => `import '${specifier}';`).join('\n'),
  ...speaking('own.js', 'own.mjs', 'folder/index.js', 'workspace/linked/index.js'),
  ...installed('fields', { main: 'main', module: 'es', browser: 'web.js' }, 'main.js', 'es/index.js', 'web.js'),
  ...installed('fields/sub', { main: '../sub-main.js' }, '../sub-main.js'),
  ...installed(
    'conditions',
    { exports: { '.': { require: './no.js', development: './no.js', browser: './web.js', node: './node.js', module: './module.js' }, './*': { production: './lib/*.js' } } },
    'no.js', 'web.js', 'node.js', 'module.js', 'lib/a.js',
  ),
  ...installed('replaced', { browser: { './index.js': './web.js', './gone.js': false } }, 'index.js', 'web.js', 'gone.js'),
  ...installed('pure', { sideEffects: false }, 'index.js', 'a.js'),
  ...installed('pure/typed', { type: 'module' }, 'a.js'),
  ...installed('pure/sub', { main: '../sub-main.js' }, '../sub-main.js'),
  ...installed('pure-main', { sideEffects: false, main: 'es/index.js' }),
  ...installed('pure-main/es', { type: 'module' }, 'index.js'),
  ...installed('pure-exports', { sideEffects: false, exports: './es/index.js' }),
  ...installed('pure-exports/es', { type: 'module' }, 'index.js'),
  ...installed('none-listed', { sideEffects: [] }, 'index.js'),
  ...installed('listed', { sideEffects: ['a.js', './b.js', 'all/**'] }, 'a.js', 'deep/a.js', 'b.js', 'deep/b.js', 'all/x/y.js', 'c.js', '.hidden/a.js'),
};

for (const [platform, options] of [['neutral', {}], ['node', { exportConditions: ['node'] }], ['browser', { browser: true }]]) {
  test(`files and side effects are those of Rollup's resolver (${platform})`, async () => {
    const project = createProject(packages);
    fs.symlinkSync(path.join(project, 'workspace/linked'), path.join(project, 'node_modules/linked'), 'junction');
    const bundle = await rollup({ input: path.join(project, 'main.js'), plugins: [nodeResolve({ ...options, exportConditions: ['production', ...(options.exportConditions ?? [])] })], logLevel: 'silent' });
    const { output } = await bundle.generate({});
    assert.equal(build(project, ['main.js', '--platform', platform]).stdout, output[0].code);
    assert.match(buildAndRun(project, 'main.js', ['--platform', platform]), /^node_modules\/fields\//);
  });
}

test('tsconfig paths, aliases and compiled names find TypeScript sources', () => {
  const project = createProject({
    'tsconfig.json': '{ /* comment */ "compilerOptions": { "paths": { "@/*": ["./src/*"] } }, }',
    ...speaking('src/a.ts', 'src/b.tsx', 'src/c.ts'),
    'src/main.ts': `import '@/a';\nimport './b.js';\nimport 'old';`,
  });
  assert.equal(buildAndRun(project, 'src/main.ts', ['--alias', 'old=./src/c']), 'src/a.ts\nsrc/b.tsx\nsrc/c.ts\n');
});

test('dependencies stay imports when asked', () => {
  const project = createProject({
    'package.json': { dependencies: { kept: '1' }, devDependencies: { bundled: '1' } },
    ...installed('kept', {}, 'sub.js'),
    ...installed('bundled', {}, 'index.js'),
    'main.js': `import 'kept/sub.js';\nimport 'bundled';`,
  });
  assert.equal(build(project, ['main.js', '--packageExternals']).stdout, `import 'kept/sub.js';\n\nconsole.log("node_modules/bundled/index.js");\n`);
});

for (const [specifier, expected] of [['./button.js', /did you mean "\.\/Button\.js"/], ['closed/utlis', /does not offer "closed\/utlis"[^]*did you mean "closed\/utils"/]]) {
  test(`a failed import of ${specifier} suggests the right name`, () => {
    const project = createProject({ ...speaking('Button.js'), ...installed('closed', { exports: { './utils': './a.js' } }, 'a.js'), 'main.js': `import '${specifier}';` });
    const { status, stderr } = furl(project, ['main.js']);
    assert.equal(status, 1);
    assert.match(stderr, expected);
  });
}

test('what may be missing at run time gets a warning and stays an import', () => {
  const project = createProject({
    ...installed('closed', { exports: './a.js' }, 'a.js'),
    'main.js': `import { sep } from 'node:path';\nimport('closed/optional').catch(() => console.log(sep.length));`,
  });
  assert.match(build(project, ['main.js', '--platform', 'browser']).stderr, /node:path[^]*closed\/optional/);
  assert.equal(buildAndRun(project, 'main.js'), '1\n');
});
