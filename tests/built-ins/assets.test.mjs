import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, buildAndRun, furl, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

const binary = Buffer.from([0xff, 0xfe, 0, 1, 0x80]);

test('imported files are copied unchanged under hashed names, if they are used', () => {
  const project = createProject({
    'a #1.png': binary,
    'unused.png': 'unused',
    'script.js': 'not bundled',
    'main.js': `import fs from 'node:fs';
      import image from './a #1.png';
      import unused from './unused.png';
      import script from './script.js?url';
      console.log(fs.readFileSync(new URL(image), 'hex'), fs.readFileSync(new URL(script), 'utf8'));`,
  });
  assert.equal(buildAndRun(project, 'main.js'), 'fffe000180 not bundled\n');
  assert.deepEqual(Object.keys(readFiles(project, 'out')).map(name => name.replace(/-.{8}\./, '.')), ['assets/a _1.png', 'assets/script.js', 'bundle.mjs']);
});

test('files are imported as text and as bytes', () => {
  const project = createProject({
    'a.glsl': '`${é}`\n</script>',
    'a.bin': binary,
    'main.js': `import raw from './a.glsl?raw';
      import text from './a.glsl' with { type: 'text' };
      import bytes from './a.bin' with { type: 'bytes' };
      console.log(raw, raw === text, bytes.join());`,
  });
  assert.equal(buildAndRun(project, 'main.js'), '`${é}`\n</script> true 255,254,0,1,128\n');
});

for (const [format, extension] of [['es', 'mjs'], ['cjs', 'cjs']]) {
  test(`new URL finds copies and workers in ${format} output`, () => {
    const project = createProject({
      'src/data.txt': 'data',
      'src/double.js': 'export const double = value => value * 2;',
      'src/worker.ts': `import { parentPort } from 'node:worker_threads';\nimport { double } from './double.js';\nparentPort!.postMessage(double(21) as number);`,
      'src/main.js': `import fs from 'node:fs';
        import { Worker } from 'node:worker_threads';
        import { double } from './double.js';
        const url = new URL('data.txt#part', import.meta.url);
        console.log(fs.readFileSync(url, 'utf8'), url.hash, double(1), new URL('./later.txt', import.meta.url).href.endsWith('/out/later.txt'));
        new Worker(new URL('./worker.js', import.meta.url)).on('message', console.log);`,
    });
    build(project, ['src/main.js', '--dir', 'out', '--format', format, '--entryFileNames', `[name].${extension}`, '--chunkFileNames', `[name]-[hash].${extension}`]);
    assert.equal(node(project, [`out/main.${extension}`]), 'data #part 2 true\n42\n');
  });
}

test('JavaScript with an unusual extension is still bundled', () => {
  const project = createProject({ 'a.config': 'export default 1;', 'main.js': `import a from './a.config';\nconsole.log(a);` });
  assert.equal(buildAndRun(project, 'main.js'), '1\n');
});

test('a language without a built-in is refused, not copied', () => {
  const { status, stderr } = furl(createProject({ 'a.scss': '$a: 1;', 'main.js': `import './a.scss';` }), ['main.js', '--dir', 'out']);
  assert.equal(status, 1);
  assert.match(stderr, /no built-in for \.scss files[^]*plugin/);
});
