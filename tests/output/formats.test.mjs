import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, node } from '../support/commands.mjs';
import { createProject, writeFiles } from '../support/project.mjs';
import { SOURCES } from './format-cases.mjs';

const REPORT = `async function report(lib) {
  lib.increment();
  const lazy = await lib.load();
  lib.increment();
  console.log(JSON.stringify([lib.describe(), lib.text, lib.count, lazy.seen(), lazy.default, lib.default, lib.twice(1)]));
}`;
const EXPECTED = ['main shapes circle,value 8 object', 'first\nsecond', 2, 2, 'lazy', 'the default', 2];
const EXTERNAL = `{ twice: n => n * 2 }`;

const LOADERS = {
  import: `import('./out/main.js').then(report);`,
  require: `report(require('./out/main.js'));`,
  RequireJS: `const requirejs = require('requirejs');
    requirejs.define('ext', [], () => (${EXTERNAL}));
    requirejs.config({ baseUrl: __dirname + '/out' })(['main'], lib => report(lib), error => { throw error; });`,
  SystemJS: `const { System, applyImportMap } = require('systemjs');
    applyImportMap(System, { imports: { ext: 'app:ext' } });
    System.set('app:ext', { ...${EXTERNAL}, default: {} });
    System.import(require('node:url').pathToFileURL(__dirname + '/out/main.js').href).then(report);`,
  script: `const page = { Ext: ${EXTERNAL} };
    require('node:vm').runInNewContext(require('node:fs').readFileSync('out/main.js', 'utf8'), page);
    report(page.my.lib);`,
};

const FORMATS = { es: ['import'], cjs: ['require'], amd: ['RequireJS'], system: ['SystemJS'], iife: ['script'], umd: ['require', 'RequireJS', 'script'] };
const STYLES = { 'by default': [], 'compact, in newer syntax': ['--compact', '--generatedCode', 'es2015'] };

for (const [format, loaders] of Object.entries(FORMATS)) {
  for (const [style, flags] of Object.entries(STYLES)) {
    test(`${format} runs with ${loaders.join(', ')}, ${style}`, () => {
      const project = createProject(SOURCES, { packages: true });
      const asGlobal = ['--inlineDynamicImports', '--name', 'my.lib', '--globals', 'ext:Ext'];
      const formatFlags = loaders.includes('script') ? asGlobal : [];
      build(project, ['main.js', '--format', format, '--dir', 'out', '--external', 'ext', '--exports', 'named', ...formatFlags, ...flags]);
      writeFiles(project, {
        'out/package.json': { type: format === 'es' ? 'module' : 'commonjs' },
        'node_modules/ext/index.js': `exports.twice = n => n * 2;`,
      });
      for (const loader of loaders) {
        writeFiles(project, { 'run.cjs': `${REPORT}\n${LOADERS[loader]}` });
        assert.deepEqual(JSON.parse(node(project, ['run.cjs'])), EXPECTED, loader);
      }
    });
  }
}
