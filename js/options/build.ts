import * as diskFs from 'node:fs/promises';
import { resolve } from 'node:path';
import type { InputOptions, LogHandler, NormalizedInputOptions, Plugin, RollupCache, RollupFsModule } from '../types';
import { externalTest } from './external';
import { completeJsx } from './jsx';
import { completeTreeshake } from './treeshake';

/** The options that reach plugins as they were written, each with the value that it has when left out. */
const PLAIN = {
  context: 'undefined',
  experimentalCacheExpiry: 10,
  experimentalLogSideEffects: false,
  fs: diskFs as unknown as RollupFsModule,
  logLevel: 'info',
  makeAbsoluteExternalsRelative: 'ifRelativeSource',
  maxParallelFileOps: 1000,
  perf: false,
  preserveEntrySignatures: 'exports-only',
  preserveSymlinks: false,
  shimMissingExports: false,
  strictDeprecations: false,
} satisfies Partial<NormalizedInputOptions>;

type PlainOptions = Pick<NormalizedInputOptions, keyof typeof PLAIN>;

/** A whole bundle stands for its cache. `true` asks for a cache without giving one. */
function cacheOf({ cache }: InputOptions): NormalizedInputOptions['cache'] {
  if (typeof cache !== 'object') return cache === false ? false : undefined;
  return (cache as { cache?: RollupCache } | null)?.cache ?? cache ?? undefined;
}

function contextLookup({ moduleContext }: InputOptions, usual: string): (id: string) => string {
  if (typeof moduleContext === 'function') return (id) => moduleContext(id) ?? usual;
  const byPath = new Map(Object.entries(moduleContext ?? {}).map(([file, context]) => [resolve(file), context]));
  return (id) => byPath.get(id) ?? usual;
}

/** The options of a build as plugins see them, with every default filled in. */
export function completeBuildOptions(
  written: InputOptions,
  plugins: Plugin[],
  onLog: LogHandler,
): NormalizedInputOptions {
  const filled = Object.entries(PLAIN).map(([name, usual]) => [name, Reflect.get(written, name) ?? usual]);
  const plain = Object.fromEntries(filled) as PlainOptions;
  return {
    ...plain,
    cache: cacheOf(written),
    external: externalTest(written.external),
    input: typeof written.input === 'string' ? [written.input] : (written.input ?? []),
    jsx: completeJsx(written.jsx),
    maxParallelFileOps: plain.maxParallelFileOps > 0 ? plain.maxParallelFileOps : Infinity,
    moduleContext: contextLookup(written, plain.context),
    onLog,
    plugins,
    treeshake: completeTreeshake(written.treeshake),
  };
}
