// Rollup's option names. Furl's own are listed in the engine, for flags, furl.json and JavaScript alike.
import { call } from '../engine/connection';
import { unknownOptions } from '../logs/catalogue';
import type { LogHandler } from '../types';

export const INPUT_OPTIONS: readonly string[] =
  `cache context experimentalCacheExpiry experimentalLogSideEffects external fs input jsx logLevel
    makeAbsoluteExternalsRelative maxParallelFileOps moduleContext onLog onwarn perf plugins preserveEntrySignatures
    preserveSymlinks shimMissingExports strictDeprecations treeshake watch`.split(/\s+/);

export const OUTPUT_OPTIONS: readonly string[] =
  `amd assetFileNames banner chunkFileNames compact dir dynamicImportInCjs entryFileNames esModule
    experimentalMinChunkSize exports extend externalImportAssertions externalImportAttributes externalLiveBindings file
    footer format freeze generatedCode globals hashCharacters hoistTransitiveImports importAttributesKey indent
    inlineDynamicImports interop intro manualChunks minifyInternalExports name noConflict onlyExplicitManualChunks outro
    paths plugins preserveModules preserveModulesRoot reexportProtoFromExternal sanitizeFileName sourcemap
    sourcemapBaseUrl sourcemapDebugIds sourcemapExcludeSources sourcemapFile sourcemapFileNames sourcemapIgnoreList
    sourcemapPathTransform strict systemNullSetters validate virtualDirname`.split(/\s+/);

/** Picks out Furl's own options, and warns of those that neither Furl nor Rollup has. */
export function ownOptions(options: object, kind: 'input' | 'output', log: LogHandler): Record<string, unknown> {
  const ofRollup = kind === 'input' ? INPUT_OPTIONS : OUTPUT_OPTIONS;
  const others = Object.keys(options).filter((name) => name !== 'output' && !ofRollup.includes(name));
  const { treeshake } = options as { treeshake?: unknown };
  if (kind === 'input' && typeof treeshake === 'object' && treeshake && 'pureExternalModules' in treeshake) others.push('treeshake.pureExternalModules');
  if (others.length === 0) return {};
  const hints = call<Record<string, string | null>>(null, 'unknownOptions', others, kind === 'output');
  if (Object.keys(hints).length > 0) log('warn', unknownOptions(kind, hints));
  return Object.fromEntries(others.filter((name) => !Object.hasOwn(hints, name)).map((name) => [name, asData(name, Reflect.get(options, name))]));
}

/** The engine takes the pattern of `minify.properties` as text. One that ignores case stays as it is, and is refused. */
function asData(name: string, value: unknown): unknown {
  const pattern: unknown = name === 'minify' && typeof value === 'object' && value && Reflect.get(value, 'properties');
  return pattern instanceof RegExp && !pattern.ignoreCase ? { ...(value as object), properties: pattern.source } : value;
}
