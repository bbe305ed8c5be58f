// How the package behaves in a process: loading, threads, overlapping builds, memory and exit.
import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { node, run } from '../support/commands.mjs';
import { createProject, testPackages } from '../support/project.mjs';
import { bundleOf, exportsOf, projectWithFurl, rollup } from './support.mjs';

const runScript = (script, files = {}, flags = []) =>
  run(process.execPath, [...flags, 'script.mjs'], { cwd: projectWithFurl({ 'main.js': 'console.log(1 + 1);', ...files, 'script.mjs': script }) });

test('CommonJS and ES entry points have the same exports', () => {
  const script = `
    import { createRequire } from 'node:module';
    for (const name of ['rollup', 'rollup/parseAst', 'rollup/getLogFilter', 'rollup/loadConfigFile']) {
      const [imported, required] = [await import(name), createRequire(import.meta.url)(name)];
      console.log(Object.keys(required).filter(key => imported[key] === required[key]).sort().join());
    }`;
  assert.equal(runScript(script).stdout, 'VERSION,defineConfig,rollup,watch\nparseAst,parseAstAsync\ngetLogFilter\nloadConfigFile\n');
});

test('the process exits by itself, even if the bundle is never closed', () => {
  const result = runScript(`import { rollup } from 'rollup'; console.log((await (await rollup({ input: 'main.js' })).generate({})).output[0].code);`);
  assert.deepEqual([result.status, result.stdout.trim()], [0, 'console.log(1 + 1);']);
});

for (const [hook, subject] of [['options', ''], ['transform', ' ".*main\\.js"'], ['renderChunk', ''], ['closeBundle', '']]) {
  test(`a ${hook} hook that never settles is named`, () => {
    const script = `
      import { rollup } from 'rollup';
      const plugins = [{ name: 'stuck', ${hook}: () => new Promise(() => {}) }];
      const bundle = await rollup({ input: 'main.js', plugins });
      await bundle.generate({});
      await bundle.close();`;
    const { status, stderr } = runScript(script);
    assert.equal(status, 1);
    assert.match(stderr, new RegExp(`\\(stuck\\) ${hook}${subject}`));
  });
}

test('worker threads build side by side, and can be stopped in the middle', () => {
  const worker = `
    import { parentPort, workerData } from 'node:worker_threads';
    import { rollup } from 'rollup';
    const transform = code => code.replace('1 + 1', workerData);
    do parentPort.postMessage((await (await rollup({ input: 'main.js', plugins: [{ transform }] })).generate({})).output[0].code);
    while (workerData === '0');`;
  const script = `
    import { once } from 'node:events';
    import { Worker } from 'node:worker_threads';
    const start = async workerData => {
      const worker = new Worker('./worker.mjs', { workerData });
      const [code] = await once(worker, 'message');
      await worker.terminate();
      return code;
    };
    console.log([await start('0'), ...(await Promise.all(['0', '1', '2'].map(start)))].join(''));`;
  const { status, stdout, stderr } = runScript(script, { 'worker.mjs': worker });
  assert.equal(status, 0, stderr);
  assert.deepEqual(stdout.match(/\d/g), ['0', '0', '1', '2']);
});

test('builds overlap and nest without mixing', async () => {
  const build = async value => {
    const plugins = {
      async transform(code) {
        await sleep(value % 3);
        const inner = value < 10 ? (await build(value + 10)).value : value;
        return code.replace('VALUE', inner);
      },
    };
    return exportsOf((await bundleOf({ main: 'export const value = VALUE;' }, { plugins })).bundle);
  };
  assert.deepEqual((await Promise.all([0, 1, 2, 3, 4].map(build))).map(({ value }) => value), [10, 11, 12, 13, 14]);
});

test('hooks see the async context of the call that they work for', async () => {
  const storage = new AsyncLocalStorage();
  const build = async name => {
    const seen = {};
    const note = hook => void (seen[hook] = [...new Set(seen[hook]).add(storage.getStore())]);
    const hooks = ['load', 'transform', 'moduleParsed', 'buildEnd', 'renderStart', 'renderChunk', 'generateBundle'];
    const plugins = [
      { buildEnd() { return storage.run('asker', () => this.resolve('asked')); } },
      { resolveId: { order: 'pre', handler: id => note(id === 'asked' ? id : 'resolveId') } },
      Object.fromEntries(hooks.map(hook => [hook, { order: 'pre', handler: () => note(hook) }])),
    ];
    const { bundle } = await storage.run(name, () => bundleOf({ main: 'import "a";', a: 'log();' }, { plugins }));
    await storage.run('output', () => bundle.generate({ manualChunks: () => note('manualChunks') }));
    const [own, output] = [[name], ['output']];
    assert.deepEqual(seen, {
      resolveId: own, load: own, transform: own, moduleParsed: own, buildEnd: own, asked: ['asker'],
      renderStart: output, manualChunks: output, renderChunk: output, generateBundle: output,
    });
  };
  await build('first');
  await Promise.all(['second', 'third'].map(build));
});

test('closed builds do not pile up in memory', () => {
  const script = `
    import { rollup } from 'rollup';
    const sizes = [];
    for (let run = 0; run < 40; run++) {
      const bundle = await rollup({ input: ${JSON.stringify(path.join(testPackages, 'three/src/Three.js'))} });
      await bundle.generate({});
      await bundle.close();
      sizes.push(process.memoryUsage.rss() >> 20);
    }
    console.log(Math.max(...sizes));`;
  const { status, stdout, stderr } = runScript(script);
  assert.equal(status, 0, stderr);
  assert.ok(Number(stdout) < 700, `${stdout} MB`);
});

test('the output does not depend on which module loads first', async () => {
  const modules = { main: 'import "a/x"; import "b/x"; import "c/x";' };
  for (const folder of 'abc') Object.assign(modules, { [`${folder}/x`]: `import "${folder}:y";`, [`${folder}:y`]: `log("${folder}");` });
  const outputs = await Promise.all(['abc', 'cba', 'bac'].map(async order => {
    const plugins = { transform: (_, id) => sleep(10 * order.indexOf(id[0]), null) };
    const { output } = await (await bundleOf(modules, { plugins })).bundle.generate({ preserveModules: true, entryFileNames: 'file.js' });
    return output.map(chunk => [chunk.fileName, chunk.code]);
  }));
  assert.deepEqual(outputs.slice(1), [outputs[0], outputs[0]]);
});

test('a chain of 5,000 modules loads with and without plugins', async () => {
  const length = 5000;
  const files = Object.fromEntries(Array.from({ length }, (_, index) => [`${index}.js`, `export { value } from './${index + 1}.js';`]));
  const input = path.join(createProject({ ...files, [`${length}.js`]: 'export const value = 7;' }), '0.js');
  for (const plugins of [[], [{ load: () => null }]]) assert.deepEqual(await exportsOf(await rollup({ input, plugins })), { value: 7 });
});

test('a file that a plugin writes during the build is found', async () => {
  const directory = createProject({ 'main.js': 'export { value } from "./made.js";' });
  const plugins = [{ transform: () => fs.writeFileSync(path.join(directory, 'made.js'), 'export const value = 5;') }];
  assert.deepEqual(await exportsOf(await rollup({ input: path.join(directory, 'main.js'), plugins })), { value: 5 });
});

test('a build is let go once only its cache and its output are left, and they still work', () => {
  const script = `
    import { setImmediate as turn } from 'node:timers/promises';
    import { rollup } from 'rollup';
    let cache;
    const builds = [];
    async function rebuild() {
      const plugin = { transform: () => null };
      builds.push(new WeakRef(plugin));
      cache = (await rollup({ input: 'main.js', plugins: [plugin], cache })).cache;
    }
    for (let run = 0; run < 3; run++) await rebuild();
    const { output } = await (await rollup({ input: 'main.js', cache })).generate({});
    for (let run = 0; run < 3; run++) await turn(gc());
    console.log(builds.filter(build => build.deref()).length, cache.modules.length, output[0].code);`;
  assert.equal(node(projectWithFurl({ 'main.js': 'log();', 'script.mjs': script }), ['--expose-gc', 'script.mjs']).trim(), '0 1 log();');
});
