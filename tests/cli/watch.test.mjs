import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { furlCommand } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';
import { saveAtomically, startCommand, watchers } from './support.mjs';

for (const [name, { command, args, idle }] of Object.entries(watchers)) {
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

    test('leaves an output untouched if an edit does not reach it', async t => {
      const { at, until } = await watch(t, twoModules);
      const identity = () => ['ino', 'mtimeMs'].map(field => fs.statSync(at('out/bundle.js'))[field]);
      const before = identity();
      fs.appendFileSync(at('src/lib/value.js'), 'export const unused = 2;');
      await until(idle);
      assert.deepEqual(identity(), before);
    });

    test('obeys an excluded tsconfig.json in the next build', async t => {
      const configuration = jsxFactory => ({ compilerOptions: { jsx: 'react', jsxFactory } });
      const { at, project, settlesOn } = await watch(t, {
        'src/main.js': `import { tag } from './tag.tsx'; print(tag);`,
        'src/tag.tsx': `const first = () => 1, second = () => 2; export const tag = <b />;`,
        'tsconfig.json': configuration('first'),
      }, ['--watch.include', 'src/**']);
      writeFiles(project, { 'tsconfig.json': configuration('second') });
      fs.appendFileSync(at('src/main.js'), 'print(0);');
      await settlesOn('2,0');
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
