// Compiles js/ into dist/. Each entry point becomes one CommonJS file, because Node loads one file faster than many.
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, buildSync } from 'esbuild';

const root = join(dirname(fileURLToPath(import.meta.url)), '..');
const dist = join(root, 'dist');

const libraries = {
  rollup: 'js/index.ts',
  parseAst: 'js/parse-ast-entry.ts',
  getLogFilter: 'js/cli/getLogFilter.ts',
  loadConfigFile: 'js/cli/loadConfigFile.ts',
};
const commands = { furl: 'js/cli/furl.ts', rollup: 'js/cli/rollup.ts' };

function write(file, text, mode) {
  mkdirSync(dirname(join(dist, file)), { recursive: true });
  writeFileSync(join(dist, file), text, { mode });
}

const entries = [...Object.entries({ ...libraries, 'tsdx-config': 'js/cli/tsdx-config.ts' }), ...Object.entries(commands).map(([name, file]) => [`${name}-command`, file])];
const options = {
  absWorkingDir: root,
  entryPoints: Object.fromEntries(entries.filter(([, file]) => existsSync(join(root, file)))),
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
};
buildSync({ ...options, format: 'cjs' });

// The ES entry points share the CommonJS ones' state, and name their exports so that Node need not scan for them.
const { outputs } = buildSync({ ...options, format: 'esm', write: false, metafile: true, logLevel: 'silent' }).metafile;
for (const name of Object.keys(libraries)) {
  const names = outputs[`dist/${name}.js`]?.exports ?? [];
  const load = `createRequire(import.meta.url)('../${name}.js')`;
  write(`es/${name}.mjs`, `import { createRequire } from 'node:module';\n\nexport const { ${names.join(', ')} } = ${load};\n`);
}
for (const name of Object.keys(commands)) write(`bin/${name}`, `#!/usr/bin/env node\nrequire('../${name}-command.js');\n`, 0o755);
cpSync(join(root, 'js/types'), join(dist, 'types'), { recursive: true });

// The browser build is the same code, with js/browser in the place of Node's modules and the addon.
const inBrowser = (name) => join(root, 'js/browser', `${name}.ts`);
await build({
  absWorkingDir: root,
  entryPoints: [inBrowser('index')],
  outfile: 'dist/browser/furl.mjs',
  bundle: true,
  format: 'esm',
  target: 'es2022',
  inject: [inBrowser('buffer'), inBrowser('process')],
  alias: {
    'node:async_hooks': inBrowser('async-hooks'),
    'node:fs/promises': inBrowser('no-fs'),
    'node:path': inBrowser('path'),
    'node:timers': inBrowser('timers'),
    picomatch: 'picomatch/posix.js',
  },
  plugins: [{ name: 'channel', setup: (bundler) => bundler.onResolve({ filter: /\/addon$/ }, () => ({ path: inBrowser('channel') })) }],
});
cpSync(join(root, 'node_modules/picomatch/LICENSE'), join(dist, 'browser/picomatch.LICENSE'));
