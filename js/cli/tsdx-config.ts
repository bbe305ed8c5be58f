// Bundles one file of `furl lib --preset tsdx` through a project's tsdx.config.js. The native command starts this script,
// writes a request to its input and reads the answer from its output.
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { rollup } from '../build/start';
import type { OutputOptions, Plugin, RollupLog, RollupOptions } from '../types';
import { callEngine } from './engine';

type Config = RollupOptions & { output: OutputOptions };

interface Request {
  file: string;
  /** The second argument of the `rollup` function. */
  options: { format: string };
  /** The part of the first argument that is plain data. */
  config: Config;
  externalPackages: string[];
}

interface Customization {
  rollup?: (config: Config, options: Request['options']) => Config | Promise<Config>;
}

const rewrites: Plugin = {
  name: 'tsdx-rewrites',
  transform(code, id) {
    if (!/\.[cm]?[jt]sx?$/.test(id) || id.includes('\0') || id.includes('node_modules')) return null;
    const edited = callEngine<{ code: string; mappings: string } | null>('tsdxRewrites', { id, code });
    return edited && { code: edited.code, map: { version: 3, names: [], sources: [id], mappings: edited.mappings } };
  },
};

async function build({ file, options, config: plain, externalPackages }: Request): Promise<object> {
  const { default: customization } = (await import(pathToFileURL(file).href)) as { default?: Customization };
  const logs: RollupLog[] = [];
  const initial: Config = {
    ...plain,
    plugins: [rewrites],
    external: id => externalPackages.some(name => id === name || id.startsWith(`${name}/`)),
    onwarn: ({ code, message }) => void logs.push({ code, message }),
  };
  if (options.format === 'esm') initial.output.paths = id => id.replace(/^lodash(?=$|\/(?!fp\b))/, 'lodash-es');
  const config = (await customization?.rollup?.(initial, options)) ?? initial;

  const bundle = await rollup(config);
  const { output } = await bundle.write(config.output);
  await bundle.close();
  const folder = config.output.dir ?? path.dirname(config.output.file ?? '');
  const files = output.map(entry => ({
    path: path.resolve(folder, entry.fileName),
    ...(entry.type === 'chunk' && { moduleIds: entry.moduleIds, imports: entry.imports.filter(id => !output.some(other => other.fileName === id)) }),
  }));
  return { files, inputs: bundle.watchFiles, logs };
}

// Plugins may print, which must not be taken for the answer.
const answer = process.stdout.write.bind(process.stdout);
process.stdout.write = process.stderr.write.bind(process.stderr);

void json(process.stdin)
  .then(request => build(request as Request))
  .catch((error: unknown) => ({ error: error instanceof Error ? error.message : String(error) }))
  .then(result => answer(JSON.stringify(result), () => process.exit(0)));
