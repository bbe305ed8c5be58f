import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import { build, buildAndRun, furl, node } from '../support/commands.mjs';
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

for (const [platform, options] of [['neutral', {}], ['node', { exportConditions: ['node'], mainFields: ['main'] }],
  ['browser', { browser: true }]]) {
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

test('a bundle for Node has the files that Node runs, once each', () => {
  const fields = ['index', 'index.js', 'lib', './lib/', undefined];
  const files = ['index.js', 'index.mjs', 'lib/index.js', 'lib/index.mjs', 'lib.mjs', 'es.mjs'];
  const manifests = [
    ...fields.flatMap(main => [{ main }, ...(main ? [{ main, module: 'es.mjs' }] : [])]),
    { exports: { module: './es.mjs', default: './index.js' } },
  ];
  const project = createProject({
    ...Object.assign({}, ...manifests.map((manifest, index) => installed(`p${index}`, manifest, ...files))),
    'main.mjs': `${manifests.map((_, index) => `import 'p${index}';`).join('')} import './other.cjs';`,
    'other.cjs': `${manifests.map((_, index) => `require('p${index}');`).join('')} require('p0/lib');`,
  });
  const expected = node(project, ['--no-deprecation', 'main.mjs']);
  assert.equal(expected.trim().split('\n').length, manifests.length + 1);
  assert.equal(buildAndRun(project, 'main.mjs', ['--platform', 'node']), expected);
});

test('main fields and conditions can be chosen', () => {
  const project = createProject({
    'tsconfig.json': { compilerOptions: { customConditions: ['source'] } },
    ...installed('fields', { main: 'main.js', module: 'module.js', modern: 'modern.js' }, 'main.js', 'module.js',
      'modern.js'),
    ...installed('sync', { exports: { 'module-sync': './sync.js', default: './index.js' } }, 'sync.js', 'index.js'),
    ...installed('custom', { exports: { source: './source.js', default: './index.js' } }, 'source.js', 'index.js'),
    'node_modules/user/index.js': `import 'custom';`,
    'main.ts': `import 'fields'; import 'sync'; import 'custom'; import 'user';`,
  });
  const printed = buildAndRun(project, 'main.ts', ['--mainFields', 'modern,main']);
  assert.deepEqual(printed.match(/\w+(?=\.js)/g), ['modern', 'sync', 'source']);
});

test('a browser field replaces the files that its keys lead to, and no others', () => {
  const browser = { fs: false, util: false, './config': false, 'lib/server': './web.js', 'lib/folder': './web.js' };
  const project = createProject({
    ...installed('p', { browser }, 'config.js', 'util.js', 'lib/server.js', 'lib/folder/index.js', 'web.js'),
    'node_modules/p/config.json': '7',
    'node_modules/p/index.js': `import { readFileSync } from 'fs'; import './config'; import size from './config.json';
      import './util'; import './lib/server.js'; import './lib/folder'; console.log(readFileSync, size);`,
    'main.js': `import 'p';`,
  });
  const expected = 'node_modules/p/util.js\nnode_modules/p/web.js\nundefined 7\n';
  assert.equal(buildAndRun(project, 'main.js', ['--platform', 'browser']), expected);
});

test('the nearest manifest that speaks of side effects counts, by whatever way a file is reached', () => {
  const project = createProject({
    ...installed('a', { sideEffects: false, exports: './inner/index.js' }),
    ...installed('a/inner', { sideEffects: true }, 'index.js'),
    ...installed('b', { sideEffects: false, main: './inner/index.js' }),
    ...installed('b/inner', { sideEffects: ['index.js'] }, 'index.js'),
    'main.js': `import 'a'; import 'b';`,
  });
  assert.equal(buildAndRun(project, 'main.js'), 'node_modules/a/inner/index.js\nnode_modules/b/inner/index.js\n');
});

test('paths hold for the files that a project only imports, with backslashes, and under a folder with a star', () => {
  const folder = process.platform === 'win32' ? 'draft' : 'draft*';
  const files = {
    'tsconfig.json': { files: [], references: [{ path: './tools.json' }, { path: '.\\more\\tsconfig.json' }] },
    'tools.json': { files: ['tool.ts'] },
    'more/tsconfig.json': { files: [], references: [{ path: '../app.json' }] },
    'app.json': { extends: '.\\more\\base.json', files: ['src\\main.ts'] },
    'more/base.json': { compilerOptions: { paths: { '@/*': ['..\\src\\*'] } } },
    'src/main.ts': `import './page';`,
    'src/page.ts': `import '@/word';`,
    ...speaking('src/word.ts'),
  };
  const project = createProject(Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`,
    text])));
  assert.equal(buildAndRun(project, `${folder}/src/main.ts`), 'src/word.ts\n');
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
