import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { runInNewContext } from 'node:vm';
import { build, furlCommand, run } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';
import { seededRandom } from '../support/random.mjs';
import { rollupScript, saveAtomically, startCommand } from './support.mjs';

const commands = {
  furl: { command: furlCommand, args: [], idle: /Watching for changes/ },
  rollup: { command: process.execPath, args: [rollupScript, '--builtins'], idle: /waiting for changes/ },
};

const textIfPresent = file => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined);

for (const [name, { command, args, idle }] of Object.entries(commands)) {
  async function watch(t, files, flags = []) {
    const project = createProject(files);
    const running = startCommand(t, project, command, [...args, 'src/main.js', '-w', '-f', 'iife', '-o', 'out/bundle.js', ...flags]);
    const at = file => path.join(project, file);
    const printed = () => {
      const values = [];
      if (fs.existsSync(at('out/bundle.js'))) runInNewContext(fs.readFileSync(at('out/bundle.js'), 'utf8'), { print: value => values.push(value) });
      return values.join();
    };
    const first = await running.until(idle);
    // A change made in several steps may take several builds.
    const settlesOn = async expected => {
      do await running.until(idle);
      while (printed() !== expected);
    };
    return { ...running, project, at, printed, first, settlesOn };
  }

  const twoModules = { 'src/main.js': `import value from './lib/value.js'; print(value);`, 'src/lib/value.js': 'export default 1;' };

  describe(`${name} --watch`, () => {
    test('survives every way of saving, and syntax errors', async t => {
      const { at, printed, until, settlesOn } = await watch(t, twoModules);
      assert.equal(printed(), '1');
      fs.writeFileSync(at('src/lib/value.js'), 'export default 2;');
      await settlesOn('2');
      saveAtomically(at('src/lib/value.js'), 'export default 3;');
      await settlesOn('3');
      saveAtomically(at('src/lib/value.js'), 'export default (;');
      await until(/value\.js(:1:17| \(1:16\))/);
      assert.equal(printed(), '3');
      fs.rmSync(at('src/lib/value.js'));
      await until(/\.\/lib\/value\.js/);
      fs.writeFileSync(at('src/lib/value.js'), 'export default 4;');
      await settlesOn('4');
    });

    test('survives folders being swapped and made anew, as a change of branch does', async t => {
      const { at, project, settlesOn } = await watch(t, twoModules);
      writeFiles(project, { 'next/main.js': twoModules['src/main.js'], 'next/lib/value.js': 'export default 2;' });
      fs.renameSync(at('src'), at('previous'));
      fs.renameSync(at('next'), at('src'));
      await settlesOn('2');
      fs.rmSync(at('src'), { recursive: true });
      writeFiles(project, { ...twoModules, 'src/lib/value.js': 'export default 3;' });
      await settlesOn('3');
      saveAtomically(at('src/lib/value.js'), 'export default 4;');
      await settlesOn('4');
    });

    test('recovers when a missing entry, and then a missing import, appear', async t => {
      const { project, first, until, settlesOn } = await watch(t, {});
      assert.match(first, /src\/main\.js/);
      writeFiles(project, { 'src/main.js': `import value from './later/value'; print(value);` });
      await until(/\.\/later\/value/);
      writeFiles(project, { 'src/later/value.js': 'export default 1;' });
      await settlesOn('1');
    });

    test('follows edits to package.json and tsconfig.json', async t => {
      const paths = target => ({ compilerOptions: { paths: { alias: [target] } } });
      const { project, printed, settlesOn } = await watch(t, {
        'src/main.js': `import './typed.ts';`,
        'src/typed.ts': `import a from 'dep'; import b from 'alias'; print(a); print(b);`,
        'src/x.js': `export default 'x';`,
        'src/y.js': `export default 'y';`,
        'tsconfig.json': paths('./src/x.js'),
        'node_modules/dep/package.json': { main: 'one.js' },
        'node_modules/dep/one.js': 'export default 1;',
        'node_modules/dep/two.js': 'export default 2;',
      });
      assert.equal(printed(), '1,x');
      writeFiles(project, { 'node_modules/dep/package.json': { main: 'two.js' } });
      await settlesOn('2,x');
      writeFiles(project, { 'tsconfig.json': paths('./src/y.js') });
      await settlesOn('2,y');
    });

    // The plugin answers nothing, but Rollup's cache would stand in for its hook.
    for (const flags of name === 'rollup' ? [[], ['-p', '{ resolveId() {} }']] : [[]]) {
      test(`notices files that were sought in vain ${flags.join(' ')}`, async t => {
        const { at, project, printed, settlesOn } = await watch(t, {
          'src/main.js': `import value from './lib/value'; import field from './typed.ts'; print([value, field]);
            try { print(require('late')); } catch { print('none'); }`,
          'src/lib/value/index.js': `export default 'folder';`,
          'src/typed.ts': `class A { field: number } export default 'field' in new A();`,
        }, flags);
        assert.equal(printed(), 'folder,true,none');
        fs.appendFileSync(at('src/main.js'), 'print(0);');
        await settlesOn('folder,true,none,0');
        writeFiles(project, { 'src/lib/value.js': `export default 'file';` });
        await settlesOn('file,true,none,0');
        writeFiles(project, { 'tsconfig.json': { compilerOptions: { useDefineForClassFields: false } } });
        await settlesOn('file,false,none,0');
        writeFiles(project, { 'node_modules/late/index.js': `module.exports = 'late';` });
        await settlesOn('file,false,late,0');
        fs.rmSync(at('src/lib/value.js'));
        await settlesOn('folder,false,late,0');
        writeFiles(project, { 'src/lib/value.js': `export default 'again';` });
        await settlesOn('again,false,late,0');
      });
    }

    test('after each of many random changes to files that are not modules, equals a cold build', async t => {
      const random = seededRandom(11);
      const map = { version: 3, sources: ['lib.source.ts'], names: [], mappings: 'AAAA' };
      const contents = {
        'src/lib.js.map': mark => ({ ...map, ...(random(2) && { sourcesContent: [`// map ${mark}`] }) }),
        'src/lib.source.ts': mark => `// source ${mark}`,
        'src/logo.svg': mark => `<svg id="logo${mark}"/>`,
        'src/data.bin': mark => `data ${mark}`,
        'src/pick.js': mark => `print('pick', ${mark});`,
        'src/pages/extra.js': mark => `print('page', ${mark});`,
        'src/node_modules/dep/index.js': mark => `print('near', ${mark});`,
        'src/tsconfig.json': mark => ({ compilerOptions: { useDefineForClassFields: mark % 2 === 0 } }),
        'src/main.js': mark => `import './lib.js'; import './page.css'; import './pick'; import './typed.ts';
          import 'dep'; import './urls.js'; print(${mark});`,
      };
      const project = createProject({
        'src/main.js': contents['src/main.js'](0),
        'src/lib.js': 'print(1);\n//# sourceMappingURL=lib.js.map',
        'src/page.css': 'h1 { background: url(./logo.svg) }',
        'src/pick/index.js': 'print(2);',
        'src/pages/home.js': 'print(3);',
        'src/typed.ts': 'print(class { field: number });',
        'src/urls.js': `print(new URL('./data.bin', import.meta.url), import(\`./pages/\${page}.js\`));`,
        'node_modules/dep/index.js': `print('far');`,
      });
      const flags = [...args, 'src/main.js', '-m', '--chunkFileNames', '[name].js'];
      const { until } = startCommand(t, project, command, [...flags, '-w', '-d', 'warm']);
      await until(idle);
      const names = Object.keys(contents);
      let [previous, differences] = [undefined, 0];
      for (let mark = 1; mark <= 40; mark++) {
        const file = names[random(names.length)];
        if (file !== 'src/main.js' && random(3) === 0) fs.rmSync(path.join(project, file), { force: true });
        else writeFiles(project, { [file]: contents[file](mark) });
        fs.rmSync(path.join(project, 'cold'), { recursive: true, force: true });
        assert.equal(run(command, [...flags, '-d', 'cold'], { cwd: project }).status, 0);
        const cold = readFiles(project, 'cold');
        const isCurrent = ([name, text]) => textIfPresent(path.join(project, 'warm', name)) === text;
        while (!Object.entries(cold).every(isCurrent)) {
          await until(idle).catch(() => assert.fail(`change ${mark}, to ${file}, was missed`));
        }
        if (!isDeepStrictEqual(cold, previous)) differences++;
        previous = cold;
      }
      assert.ok(differences >= 20, `only ${differences} changes reached the output`);
    });

    test('leaves excluded files alone until another changes, and runs hooks', async t => {
      const { at, first, printed, settlesOn } = await watch(t, twoModules, ['--watch.exclude', 'src/lib/**', '--watch.onBundleEnd', 'echo hook ran']);
      assert.match(first, /watch\.onBundleEnd \$ echo hook ran/);
      saveAtomically(at('src/lib/value.js'), 'export default 2;');
      await setTimeout(150);
      assert.equal(printed(), '1');
      fs.appendFileSync(at('src/main.js'), 'print(0);');
      await settlesOn('2,0');
    });
  });
}

test('furl --watch leaves unchanged outputs untouched, and follows furl.json', async t => {
  const configuration = { input: ['a.js', 'b.js'], output: { dir: 'out', sourcemap: true } };
  const project = createProject({ 'a.js': 'a();', 'b.js': 'b();', 'furl.json': configuration });
  const { until } = startCommand(t, project, furlCommand, ['-w']);
  const identities = () => ['b.js', 'b.js.map'].map(name => fs.statSync(path.join(project, 'out', name))).map(({ ino, mtimeMs }) => [ino, mtimeMs]);
  await until(/Watching/);
  const before = identities();
  saveAtomically(path.join(project, 'a.js'), 'changed();');
  await until(/Watching/);
  assert.match(readFiles(project, 'out')['a.js'], /^changed\(\)/);
  assert.deepEqual(identities(), before);

  saveAtomically(path.join(project, 'furl.json'), '{ broken');
  await until(/INVALID_CONFIG/);
  saveAtomically(path.join(project, 'furl.json'), JSON.stringify({ ...configuration, output: { dir: 'out', banner: '// new' } }));
  await until(/Watching/);
  assert.equal(readFiles(project, 'out')['b.js'], '// new\nb();\n');
});

test('after each of many random edits, the rebuild equals a cold build', async t => {
  const random = seededRandom(7);
  const pick = items => items[random(items.length)];
  const names = ['m0', 'm1', 'm2', 'm3', 'm4', 'm5'];
  const moduleText = revision => {
    const [first, second] = [pick(names), pick(names)];
    return pick([
      `export const value = ${revision}; export function use(a) { return a ? 'yes' : 'no'; }`,
      `import { value as other, use } from './${first}'; export const value = ${revision}; function own(x) { print(x); } export { own as use }; print(() => use(other));`,
      `export let value = ${revision}; export const use = () => import('./${second}').then(print);`,
      `import * as all from './${first}'; export const value = false, use = () => all; if (value) print(${revision});`,
      `exports.value = ${revision}; exports.use = () => print(this);`,
    ]);
  };
  const mainText = revision => `import { value, use } from './${pick(names)}'; import './${pick(names)}'; print(use(value), ${revision});`;
  const project = createProject({ 'src/main.js': mainText(0), ...Object.fromEntries(names.map(name => [`src/${name}.js`, moduleText(0)])) });
  const flags = ['src/main.js', '-m', '--chunkFileNames', '[name].js'];
  const { until } = startCommand(t, project, furlCommand, [...flags, '-w', '-d', 'warm']);
  await until(/Watching/);
  for (let revision = 1; revision <= 25; revision++) {
    // A .ts file beside a .js file changes what an import without an extension means.
    const edited = path.join(project, 'src', `${pick(names)}${pick(['.js', '.js', '.ts'])}`);
    if (edited.endsWith('.ts') && fs.existsSync(edited)) fs.rmSync(edited);
    else saveAtomically(edited, moduleText(revision));
    saveAtomically(path.join(project, 'src/main.js'), mainText(revision));
    do assert.doesNotMatch(await until(/Watching/), /error\[/);
    while (!readFiles(project, 'warm')['main.js.map'].includes(`, ${revision});`));
    fs.rmSync(path.join(project, 'cold'), { recursive: true, force: true });
    build(project, [...flags, '-d', 'cold']);
    const warm = readFiles(project, 'warm');
    for (const [name, text] of Object.entries(readFiles(project, 'cold'))) assert.equal(warm[name], text, `${name} after edit ${revision}`);
  }
});
