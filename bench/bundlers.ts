import fs from 'node:fs';
import path from 'node:path';
import { furlCommand, packages, root } from './places.js';
import type { Workload } from './workloads.js';

export interface Bundler {
  name: string;
  /** The command line that builds main.js into `out` as ES modules with source maps. */
  command(workload: Workload, out: string): string[];
}

const nodeEnv = 'process.env.NODE_ENV';
const production = '"production"';

function when(condition: boolean | undefined, ...flags: string[]): string[] {
  return condition ? flags : [];
}

function installed(name: string): string {
  return path.join(packages, '.bin', name);
}

export const furl: Bundler = {
  name: 'Furl',
  command: (workload, out) => [
    furlCommand, 'main.js', '--dir', out, '--format', 'es', '--sourcemap', '--silent',
    ...when(workload.minify, '--minify'),
    ...when(workload.production, '--platform', 'browser', '--define', `${nodeEnv}=${production}`),
  ],
};

export const peers: Bundler[] = [
  {
    name: 'Bun',
    command: (workload, out) => [
      installed('bun'), 'build', './main.js', '--outdir', out, '--format=esm', '--sourcemap=linked',
      ...when(workload.minify, '--minify'),
      ...when(workload.splits, '--splitting'),
      ...when(workload.production, '--define', `${nodeEnv}=${production}`),
    ],
  },
  {
    name: 'esbuild',
    command: (workload, out) => [
      installed('esbuild'), 'main.js', '--bundle', `--outdir=${out}`, '--format=esm', '--sourcemap', '--log-level=error',
      ...when(workload.minify, '--minify'),
      ...when(workload.splits, '--splitting'),
      ...when(workload.production, `--define:${nodeEnv}=${production}`),
    ],
  },
  {
    name: 'rolldown',
    command: (workload, out) => [
      installed('rolldown'), 'main.js', '--dir', out, '--format', 'esm', '--sourcemap', '--logLevel', 'silent',
      ...when(workload.minify, '--minify'),
      ...when(workload.production, '--platform', 'browser', '--transform.define', `${nodeEnv}:${production}`),
    ],
  },
];

function furlScript(): string {
  const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8')) as { bin: { rollup: string } };
  return path.join(root, manifest.bin.rollup);
}

function throughConfig(name: string, script: () => string, config: string): Bundler {
  return { name, command: (_, out) => [process.execPath, script(), '-c', config, '--dir', out, '--silent'] };
}

export const configs = {
  'plain.config.js': `export default { input: 'main.js', output: { format: 'es', sourcemap: true } };\n`,
  'plugins.config.js': `import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';

export default { input: 'main.js', plugins: [nodeResolve(), commonjs()], output: { format: 'es', sourcemap: true } };
`,
};

export const furlWithConfig = throughConfig('Furl -c', furlScript, 'plain.config.js');
export const furlWithPlugins = throughConfig('Furl -c', furlScript, 'plugins.config.js');
export const rollupWithPlugins = throughConfig('Rollup', () => installed('rollup'), 'plugins.config.js');
