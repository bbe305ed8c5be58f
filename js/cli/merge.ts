import { configuredHandler, present } from '../logs/delivery';
import { flattenPlugins } from '../plugins/hooks';
import type { LogHandler, MergedRollupOptions, RollupOptions } from '../types';
import type { FlagOptions, TypedFlags } from './engine';

type Options = Record<string, unknown>;

/** Options whose members are laid over the config's. Other flags, and presets, replace the config's value. */
const GROUPS = new Set(['treeshake', 'jsx', 'watch', 'generatedCode', 'amd', 'define', 'alias', 'packageExternals', 'minify']);

/** Lays the flags over one configuration, and sends its logs to `print` unless its own handlers keep them. */
export async function mergeOptions(config: RollupOptions, flags: FlagOptions, typed: TypedFlags, print: LogHandler): Promise<MergedRollupOptions> {
  const { output: outputs, ...inputOptions } = config;
  const merged = overlay(inputOptions, flags.input) as RollupOptions;
  // Only a caller of loadConfigFile can pass these, since they are not plain data.
  const { onLog = config.onLog, onwarn = config.onwarn } = typed as RollupOptions;
  const handleLog = configuredHandler({ onLog, onwarn }, merged.logLevel ?? 'info', print);
  if (merged.logLevel !== 'silent') {
    for (const log of flags.unknown) handleLog('warn', present(log));
  }

  const outputList = outputs === undefined || (Array.isArray(outputs) && outputs.length === 0) ? [{}] : [outputs].flat();
  const output = [];
  for (const options of outputList) {
    output.push({ ...overlay(options as Options, flags.output), plugins: await flattenPlugins(options.plugins) });
  }
  delete merged.onwarn;
  return {
    ...merged,
    external: mergeExternal(config.external, (flags.input['external'] ?? []) as string[]),
    onLog: handleLog,
    plugins: await flattenPlugins(config.plugins),
    output,
  } as MergedRollupOptions;
}

function overlay(below: Options, above: Options): Options {
  const merged = { ...below };
  for (const [name, value] of Object.entries(above)) {
    const earlier = below[name];
    // "watch: false" keeps a configuration out of --watch.
    if (name === 'watch' && earlier === false) continue;
    if (!GROUPS.has(name) || typeof value !== 'object' || 'preset' in (value as Options)) merged[name] = value;
    else merged[name] = { ...(typeof earlier === 'string' ? { preset: earlier } : (earlier as Options)), ...value };
  }
  return merged;
}

function mergeExternal(external: RollupOptions['external'], ids: string[]): RollupOptions['external'] {
  if (typeof external !== 'function') return [external ?? [], ids].flat();
  return ids.length === 0 ? external : (id, importer, isResolved) => external(id, importer, isResolved) || ids.includes(id);
}
