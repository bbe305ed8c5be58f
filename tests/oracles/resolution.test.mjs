// Node is the oracle for which file a specifier names, in packages with generated manifests.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, node } from '../support/commands.mjs';
import { createProject, writeFiles } from '../support/project.mjs';
import { chooser, seeds } from './seeds.mjs';

const FILES = [
  'index.js',
  'index.json',
  'a.js',
  'a.json',
  'a/index.js',
  'b.cjs',
  'b.js',
  'lib.js',
  'lib/index.js',
  'lib/a.js',
  'lib/a.js.js',
  'lib/b.json',
  'lib/x/a.js',
  'lib/x/index.json',
  'lib/a b.js',
  'lib/a/a.js',
  'node_modules/inner/index.js',
  'node_modules/inner/a.js',
];
const SUBPATHS = [
  '',
  '',
  '/a',
  '/a.js',
  '/b',
  '/lib',
  '/lib/',
  '/lib/a',
  '/lib/a.js',
  '/lib/b',
  '/lib/x',
  '/lib/x/a',
  '/lib/x/a.js',
];
const REFUSALS = ['ERR_PACKAGE_PATH_NOT_EXPORTED', 'ERR_INVALID_PACKAGE_TARGET', 'ERR_PACKAGE_IMPORT_NOT_DEFINED'];

function generateManifest({ below, pick, some }, name) {
  const target = (isPattern, isImport, depth = 0) => {
    const nested = () => target(isPattern, isImport, depth + 1);
    const file = () =>
      isPattern && below(4) > 0
        ? pick(
            './*',
            './*.js',
            './lib/*',
            './lib/*.js',
            './lib/*/*.js',
            './lib/x/*.js',
            isImport ? 'inner/*.js' : './*.json',
          )
        : pick(
            './index.js',
            './a.js',
            './b.cjs',
            './lib/a.js',
            './lib/a%20b.js',
            './a.json',
            isImport ? 'inner' : './lib.js',
          );
    const condition = () => pick('node', 'import', 'require', 'default', 'browser', 'custom', 'types', 'production');
    if (depth > 2 || below(2) === 0)
      return below(8) > 0 ? file() : pick(null, '../a.js', './lib/../a.js', './node_modules/inner/a.js');
    return below(4) === 0 ? some(0, 3, nested) : Object.fromEntries(some(1, 4, () => [condition(), nested()]));
  };
  const map = (keys, isImport) =>
    Object.fromEntries(some(2, 6, () => pick(...keys)).map(key => [key, target(key.includes('*'), isImport)]));
  const subpaths = ['.', '.', './a', './a.js', './*', './*.js', './lib/*', './lib/*.js', './lib/x/*', './lib', './l*'];
  return {
    name,
    main: pick(undefined, 'a', './a.js', 'lib', 'lib/', './lib/x', 'b.cjs', 'absent.js', '.', './', '', 'lib/b'),
    module: 'b.js',
    exports: pick(undefined, undefined, null, () => target(false, false), ...Array(4).fill(() => map(subpaths, false))),
    imports: map(['#a', '#a.js', '#*', '#lib/*', '#lib/*.js', '#lib/x/*', '#lib'], true),
  };
}

function generate(seed) {
  const choices = chooser(seed);
  const { below, pick, some } = choices;
  const name = pick(`p${seed}`, `@scope/p${seed}`);
  const root = `node_modules/${name}`;
  const content = file => (file.endsWith('.json') ? '' : 'module.exports = ') + JSON.stringify(`${root}/${file}`);
  const files = Object.fromEntries(FILES.filter(() => below(5) > 0).map(file => [`${root}/${file}`, content(file)]));
  const manifest = (files[`${root}/package.json`] = generateManifest(choices, name));
  if (below(4) === 0) files[`${root}/lib/x/package.json`] = { main: pick('a', './a.js', '../a', 'absent') };
  const subpath = () => pick(...SUBPATHS);
  const question = (folder, specifier) => ({ manifest, folder, specifier, kind: pick('require', 'import') });
  const questions = [
    ...some(8, 8, () => question('.', name + subpath())),
    ...some(8, 8, () => question(root, pick(name + subpath(), `#${subpath().slice(1) || 'a'}`, `.${subpath()}`))),
  ];
  return { files, questions };
}

const ASK = `import fs from 'node:fs'; import { createRequire } from 'node:module';
  import { fileURLToPath, pathToFileURL } from 'node:url';
  const questions = JSON.parse(fs.readFileSync('questions.json', 'utf8'));
  console.log(JSON.stringify(questions.map(({ folder, specifier, kind }) => {
    const from = pathToFileURL(folder + '/asker.js'), require = createRequire(from);
    try {
      const file = kind === 'require' ? require.resolve(specifier)
        : fileURLToPath(import.meta.resolve(specifier, from));
      return fs.statSync(file).isFile() ? { file: require(file) } : {};
    } catch (error) {
      return { code: error.code };
    }
  })));`;

test('specifiers name the files that Node finds, and those that Node refuses are not bundled', t => {
  const packages = seeds(150).map(generate);
  const questions = packages.flatMap(each => each.questions);
  const project = createProject(
    Object.assign({ 'questions.json': questions, 'ask.mjs': ASK }, ...packages.map(each => each.files)),
  );
  const conditions = ['--conditions=custom', '--conditions=production'];
  const ask = (...more) =>
    JSON.parse(
      node(project, ['--experimental-import-meta-resolve', '--no-deprecation', ...conditions, ...more, 'ask.mjs']),
    );
  const [answers, withRequire] = [ask(), ask('--conditions=require')];

  // Furl finds more than Node does, such as an import without its extension or of what only `require` is offered.
  const compared = questions
    .map((question, index) => ({ ...question, ...answers[index] }))
    .filter(
      ({ file, code, kind }, index) =>
        file || (kind === 'import' && REFUSALS.includes(code) && REFUSALS.includes(withRequire[index].code)),
    );
  const askers = compared.map(({ folder, specifier, kind, file }, index) => {
    const path = JSON.stringify(specifier);
    if (kind === 'require') return [`${folder}/ask${index}.cjs`, `module.exports = require(${path});`];
    // A refused import() is left to the runtime, which cannot find it beside the bundle either.
    return [
      `${folder}/ask${index}.mjs`,
      file ? `export { default } from ${path};` : `export default () => import(${path});`,
    ];
  });
  const imports = askers.map(([file], index) => `import a${index} from './${file}';`).join('\n');
  const print = `console.log(JSON.stringify([${askers.map((_, index) => `a${index}`)}].map(String)));`;
  writeFiles(project, { ...Object.fromEntries(askers), 'main.mjs': `${imports}\n${print}` });
  build(project, [
    'main.mjs',
    '--platform',
    'node',
    '--conditions',
    'custom',
    '--dir',
    'out',
    '--entryFileNames',
    'main.mjs',
    '--silent',
  ]);
  const found = JSON.parse(node(project, ['out/main.mjs'])).map(text =>
    text.replace(/^\(\) => import\(['"](.*)['"]\)$/, 'left $1'),
  );
  const wrong = compared
    .map((question, index) => ({ ...question, found: found[index] }))
    .filter(({ file, specifier, found }) => found !== (file ?? `left ${specifier}`));
  assert.ok(
    wrong.length === 0,
    `${wrong.length} differ:\n${wrong
      .slice(0, 8)
      .map(each => JSON.stringify(each))
      .join('\n')}`,
  );
  const files = compared.filter(({ file }) => file).length;
  t.diagnostic(`${files} files and ${compared.length - files} refusals compared`);
  assert.ok(files > 3 * packages.length && compared.length - files > packages.length);
});
