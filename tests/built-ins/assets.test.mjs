import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withPage } from '../support/browser.mjs';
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

test('a script that reaches Worker through a variable is bundled, and a copy with imports is warned about', () => {
  const project = createProject({
    'answer.mjs': 'export const answer = 42;',
    'job.mjs': `import { parentPort } from 'node:worker_threads';
      import { answer } from './answer.mjs';
      parentPort.postMessage(answer);`,
    'main.mjs': `import { Worker } from 'node:worker_threads';
      const address = new URL('./job.mjs', import.meta.url);
      new Worker(address).on('message', console.log);`,
    'other.mjs': `export const address = new URL('./job.mjs', import.meta.url);`,
  });
  assert.equal(buildAndRun(project, 'main.mjs'), '42\n');
  assert.match(build(project, ['other.mjs', '--dir', 'out']).stderr, /UNBUNDLED_SCRIPT[^]*answer\.mjs/);
});

test('workers that are started as classic scripts run in a browser, whatever their chunks share', async () => {
  const project = createProject({
    'out/index.html': '<script type="module" src="main.js"></script>',
    'out/extra.js': 'self.extra = 3;',
    'plain.js': 'onmessage = () => postMessage(importScripts("extra.js") ?? extra);',
    'spreads.js': 'onmessage = event => postMessage({ ...event.data }.size + 1);',
    'both.js': 'importScripts("extra.js"); onmessage = event => postMessage({ ...event.data }.size + extra);',
    'main.js': `const workers = [
        new Worker(new URL('./plain.js', import.meta.url)),
        new Worker(new URL('./spreads.js', import.meta.url), { name: 'named' }),
        new Worker(new URL('./both.js', import.meta.url)),
      ];
      globalThis.answers = Promise.all(workers.map(worker => new Promise(resolve => {
        worker.onmessage = worker.onerror = event => resolve(event.data);
        worker.postMessage({ ...globalThis.settings, size: 10 });
      })));`,
  });
  build(project, ['main.js', '--platform', 'browser', '--target', 'es2017', '--dir', 'out']);
  assert.deepEqual(await withPage(`${project}/out`, page => page.evaluate('answers')), [3, 11, 13]);
});

test('furl-ignore leaves plain paths to the runtime', () => {
  const project = createProject({
    'data.txt': 'source',
    'out/data.txt': 'deployed',
    'out/late.mjs': 'export default "late";',
    'main.js': `import fs from 'node:fs';
      const data = fs.readFileSync(new URL(/* furl-ignore */ './data.txt', import.meta.url), 'utf8');
      console.log((await import(/* furl-ignore */ './late.mjs')).default, data);`,
  });
  assert.equal(buildAndRun(project, 'main.js'), 'late deployed\n');
});

test('an HTML page is refused as an entry, and copied as an import', () => {
  const project = createProject({ 'index.html': '<p>', 'main.js': `export { default } from './index.html';` });
  const { status, stderr } = furl(project, ['index.html', '--dir', 'out']);
  assert.equal(status, 1);
  assert.match(stderr, /UNSUPPORTED_FILE_TYPE.*HTML page/);
  build(project, ['main.js', '--dir', 'out']);
  assert.ok(Object.values(readFiles(project, 'out')).includes('<p>'));
});
