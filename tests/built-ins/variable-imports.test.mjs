import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, buildAndRun } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

test('an import with variables reaches every file that fits, and no other', () => {
  const project = createProject({
    'locales/en.js': `export default 'hello';`,
    'locales/de.ts': `export default 'hallo' as string;`,
    'locales/de.d.ts': 'declare const unused: string;',
    'locales/notes.md': 'never bundled',
    'locales/deep/fr.js': `export default 'never bundled';`,
    'data/[a]/one.json': '1',
    'pages/home/index.js': `export default 'home';`,
    'main.js': `const show = loading => loading.then(module => console.log(module.default), error => console.log(error.message));
      const [folder, file, page] = ['[a]', 'one', 'home'];
      for (const name of ['en', 'de', 'xx']) await show(import(\`./locales/\${name}.js\`));
      await show(import('./data/' + folder + '/' + file + '.json', { with: { type: 'json' } }));
      await show(import(\`./data/[a]/\${file}.json?raw\`));
      await show(import(\`./pages/\${page}\`));`,
  });
  assert.equal(buildAndRun(project, 'main.js'), 'hello\nhallo\nThe bundle has no module named ./locales/xx.js\n1\n1\nhome\n');
  assert.doesNotMatch(Object.values(readFiles(project, 'out')).join(), /never bundled/);
});

test('an import that fits nothing, or everything, is left to the runtime', () => {
  const main = 'export const load = name => [import(`./gone/${name}.js`), import(`./${name}`), import(/* @vite-ignore */ `./${name}.js`)];';
  const { stdout, stderr } = build(createProject({ 'main.js': main, 'other.js': '' }), ['main.js']);
  assert.ok(stdout.startsWith(main.slice('export '.length)), stdout);
  assert.match(stderr, /No file fits "\.\/gone\/\*\.js"/);
});
