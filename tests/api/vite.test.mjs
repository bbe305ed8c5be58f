// Vite builds with Furl in Rollup's place, and the apps work in a browser.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { withPage } from '../support/browser.mjs';
import { node, run } from '../support/commands.mjs';
import { readFiles, repositoryRoot, testPackages } from '../support/project.mjs';
import { assertNoLarger } from '../support/sizes.mjs';
import { projectWithFurl } from './support.mjs';

const page = script => `<!doctype html><div id="app"></div><script type="module" src="${script}"></script>`;
const shared = {
  'package.json': { type: 'module' },
  'logo.svg': `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><!-- ${'large '.repeat(800)} --></svg>`,
  'worker.js': 'postMessage(6 * 7);',
};
const startWorker = `new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })`;

// A copy of Vite inside the project finds the project's `rollup`; the installed one finds Rollup.
function projectWithVite(files) {
  const directory = projectWithFurl({ ...shared, ...files });
  fs.cpSync(path.join(testPackages, 'vite'), path.join(directory, 'node_modules', 'vite'), { recursive: true });
  return directory;
}

function buildWithVite(plugin, files) {
  const config = `
    import plugin from '${plugin}';
    const closeBundle = () => console.log(process.report.getReport().sharedObjects.some(file => file.endsWith('furl.node')) ? 'Furl' : 'Rollup');
    export default { plugins: [plugin(), { name: 'who', closeBundle }], logLevel: 'warn', build: { sourcemap: true } };`;
  const directory = projectWithVite({ ...files, 'vite.config.js': config });
  assert.equal(node(directory, ['node_modules/vite/bin/vite.js', 'build']), 'Furl\n');
  assert.equal(node(directory, [path.join(testPackages, 'vite/bin/vite.js'), 'build', '--outDir', 'reference']), 'Rollup\n');
  assertNoLarger(readFiles(directory, 'dist'), readFiles(directory, 'reference'));
  return path.join(directory, 'dist');
}

function checkApp(dist) {
  return withPage(dist, async tab => {
    await tab.click('button');
    await tab.waitForSelector('button:text("count 1")');
    await tab.waitForSelector('output:text("42")');
    assert.equal(await tab.locator('p').evaluate(lazy => getComputedStyle(lazy).color), 'rgb(0, 128, 0)');
    await tab.waitForFunction(() => document.querySelector('img').naturalWidth === 9);
  });
}

test('a Vue app', () =>
  checkApp(
    buildWithVite('@vitejs/plugin-vue', {
      'index.html': page('./main.js'),
      'main.js': `import { createApp } from 'vue';\nimport App from './App.vue';\ncreateApp(App).mount('#app');`,
      'App.vue': `
        <script setup lang="ts">
        import { defineAsyncComponent, ref } from 'vue';
        const Lazy = defineAsyncComponent(() => import('./Lazy.vue'));
        const count = ref<number>(0);
        const answer = ref();
        ${startWorker}.onmessage = event => (answer.value = event.data);
        </script>
        <template><img src="./logo.svg" /><button @click="count++">count {{ count }}</button><output>{{ answer }}</output><Lazy /></template>`,
      'Lazy.vue': '<template><p>lazy</p></template>\n<style scoped>p { color: green }</style>',
    }),
  ));

test('a React app', () =>
  checkApp(
    buildWithVite('@vitejs/plugin-react', {
      'index.html': page('./main.tsx'),
      'main.tsx': `
        import { lazy, Suspense, useEffect, useState } from 'react';
        import { createRoot } from 'react-dom/client';
        import logo from './logo.svg';
        const Lazy = lazy(() => import('./Lazy'));
        function App() {
          const [count, setCount] = useState<number>(0);
          const [answer, setAnswer] = useState();
          useEffect(() => void (${startWorker}.onmessage = event => setAnswer(event.data)), []);
          return <><img src={logo} /><button onClick={() => setCount(count + 1)}>count {count}</button><output>{answer}</output><Suspense><Lazy /></Suspense></>;
        }
        createRoot(document.getElementById('app')!).render(<App />);`,
      'Lazy.tsx': `import styles from './lazy.module.css';\nexport default () => <p className={styles.text}>lazy</p>;`,
      'lazy.module.css': '.text { color: green }',
    }),
  ));

test('the React plugin can silence the warnings about "use client"', () => {
  const directory = projectWithVite({
    'index.html': page('./main.tsx'),
    'main.tsx': `import { label } from './label'; document.title = label(2);`,
    'label.tsx': `'use client';\nexport const label = (count: number) => 'item ' + count;`,
    'vite.config.js': `import react from '@vitejs/plugin-react'; export default { plugins: [react()] };`,
  });
  const args = ['node_modules/vite/bin/vite.js', 'build', '--logLevel', 'warn'];
  assert.deepEqual(run(process.execPath, args, { cwd: directory }), { status: 0, stdout: '', stderr: '' });
});

test("the development server takes a plugin that checks Rollup's version", () => {
  const directory = projectWithVite({
    'answer.js': 'export const answer = 6 * 7;',
    'serve.js': `
      import { nodeResolve } from '@rollup/plugin-node-resolve';
      import { VERSION } from 'rollup';
      import { createServer, rollupVersion } from 'vite';
      const server = await createServer({ plugins: [nodeResolve()], server: { middlewareMode: true, ws: false } });
      const minorOf = version => version.split('.', 2).join('.');
      console.log((await server.ssrLoadModule('/answer.js')).answer, minorOf(rollupVersion) === minorOf(VERSION));
      await server.close();`,
  });
  assert.equal(node(directory, ['serve.js']), '42 true\n');
});

test("a vite.config.ts takes Rollup's plugin type, and Vite's additions to the types hold", () => {
  const directory = projectWithVite({
    'vite.config.ts': `
      import type { Plugin, PluginContext } from 'rollup';
      import { defineConfig, type Plugin as VitePlugin } from 'vite';
      const plain: Plugin = { name: 'plain', banner: '/* stamped */' };
      const own: VitePlugin = {
        name: 'own',
        transform(code, _id, options) { return code + this.environment.name + this.meta.viteVersion + options?.ssr; },
        generateBundle(_options, bundle) {
          for (const file of Object.values(bundle)) if (file.type === 'chunk') file.viteMetadata?.importedCss.clear();
        },
      };
      export const nameOf = (context: PluginContext): string => context.environment.name;
      export default defineConfig({ plugins: [plain, own], build: { rollupOptions: { plugins: [plain, own] } } });`,
    'tsconfig.json': {
      compilerOptions: {
        strict: true, noEmit: true, skipLibCheck: true, target: 'es2022', module: 'preserve',
        types: ['node'], typeRoots: [path.join(repositoryRoot, 'node_modules/@types')],
      },
      files: ['vite.config.ts'],
    },
  });
  const { status, stdout } = run(process.execPath, [path.join(testPackages, 'typescript/bin/tsc')], { cwd: directory });
  assert.deepEqual([stdout, status], ['', 0]);
});
