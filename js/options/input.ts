import { resolve } from 'node:path';
import { invalidOption } from '../logs/catalogue';
import { fail } from '../logs/errors';
import { createLogger, userLogHandler } from '../logs/logger';
import { defineLazy } from '../lazy';
import type {
  ExternalOption,
  HasModuleSideEffects,
  InputOptions,
  IsExternal,
  JsxOptions,
  ModuleSideEffectsOption,
  NormalizedInputOptions,
  NormalizedJsxOptions,
  NormalizedTreeshakingOptions,
  Plugin,
  PluginContextMeta,
  RollupCache,
  RollupFsModule,
  TreeshakingOptions,
} from '../types';
import { withPreset } from './presets';

const TREESHAKE_PRESETS: Record<string, TreeshakingOptions> = {
  recommended: { unknownGlobalSideEffects: false },
  safest: { correctVarValueBeforeDeclaration: true },
  smallest: {
    moduleSideEffects: false,
    propertyReadSideEffects: false,
    tryCatchDeoptimization: false,
    unknownGlobalSideEffects: false,
  },
};

const REACT = { factory: 'React.createElement', fragment: 'React.Fragment', importSource: 'react' };

const JSX_PRESETS: Record<string, JsxOptions> = {
  preserve: { mode: 'preserve' },
  'preserve-react': { ...REACT, mode: 'preserve' },
  react: { ...REACT, mode: 'classic' },
  'react-jsx': { ...REACT, mode: 'automatic' },
};

export function treeshakeFields(option: InputOptions['treeshake']): TreeshakingOptions {
  return withPreset('treeshake', option, TREESHAKE_PRESETS);
}

/** The ids in the `external` option, if it holds nothing else. The engine can then check them on any thread. */
export function externalIds(option: ExternalOption | undefined): string[] | undefined {
  const patterns: unknown[] = [option || []].flat();
  return patterns.every((pattern) => typeof pattern === 'string') ? patterns : undefined;
}

function externalTest(option: ExternalOption | boolean | undefined): IsExternal {
  if (option === true) return () => true;
  if (typeof option === 'function') return (id, ...rest) => !id.startsWith('\0') && Boolean(option(id, ...rest));
  const patterns = [option || []].flat();
  const ids = new Set(patterns);
  const expressions = patterns.filter((pattern): pattern is RegExp => typeof pattern === 'object' && Boolean(pattern));
  // Unlike test(), search() does not depend on where a global expression last matched.
  return (id) => ids.has(id) || expressions.some((expression) => id.search(expression) >= 0);
}

function sideEffectsTest(option: ModuleSideEffectsOption | undefined): HasModuleSideEffects {
  if (typeof option === 'boolean') return () => option;
  if (option === 'no-external') return (_, external) => !external;
  if (typeof option === 'function') return (id, external) => id.startsWith('\0') || (option(id, external) as unknown) !== false;
  if (Array.isArray(option)) {
    const ids = new Set(option);
    return (id) => ids.has(id);
  }
  if (option as unknown) fail(invalidOption('treeshake.moduleSideEffects', 'use a boolean, "no-external", a list of ids or a function', option));
  return () => true;
}

function normalizeTreeshake(option: InputOptions['treeshake']): NormalizedTreeshakingOptions | false {
  if (option === false) return false;
  const fields = treeshakeFields(option);
  return {
    annotations: fields.annotations !== false,
    correctVarValueBeforeDeclaration: fields.correctVarValueBeforeDeclaration === true,
    manualPureFunctions: fields.manualPureFunctions ?? [],
    moduleSideEffects: sideEffectsTest(fields.moduleSideEffects),
    propertyReadSideEffects: fields.propertyReadSideEffects === 'always' ? 'always' : fields.propertyReadSideEffects !== false,
    tryCatchDeoptimization: fields.tryCatchDeoptimization !== false,
    unknownGlobalSideEffects: fields.unknownGlobalSideEffects !== false,
  };
}

function normalizeJsx(option: InputOptions['jsx']): NormalizedJsxOptions | false {
  if (!option) return false;
  const { mode = 'classic', jsxImportSource = 'react/jsx-runtime', ...names } = withPreset('jsx', option, JSX_PRESETS);
  const { factory = null, fragment = null, importSource = null } = names;
  switch (mode) {
    case 'classic':
      return { factory: factory ?? REACT.factory, fragment: fragment ?? REACT.fragment, importSource, mode };
    case 'automatic':
      return { factory: factory ?? REACT.factory, importSource: importSource ?? REACT.importSource, jsxImportSource, mode };
    case 'preserve':
      if (importSource && !factory && !fragment) {
        fail(invalidOption('jsx', 'preserved JSX takes a "factory" or a "fragment" from its "importSource", so name one'));
      }
      return { factory, fragment, importSource, mode };
    default:
      return fail(invalidOption('jsx.mode', 'use "classic", "automatic" or "preserve"', mode));
  }
}

function contextLookup(option: InputOptions['moduleContext'], context: string): (id: string) => string {
  if (typeof option === 'function') return (id) => option(id) ?? context;
  const byId = new Map(Object.entries(option ?? {}).map(([path, code]) => [resolve(path), code]));
  return (id) => byId.get(id) ?? context;
}

function normalizeInput(option: InputOptions['input']): NormalizedInputOptions['input'] {
  return typeof option === 'string' ? [option] : (option ?? []);
}

function normalizeCache(option: InputOptions['cache']): NormalizedInputOptions['cache'] {
  if (option === true) return undefined;
  // A whole bundle may stand for its cache.
  return option ? ((option as { cache?: RollupCache }).cache ?? option) : option;
}

function checkChoice<Value>(option: string, value: Value, choices: Value[]): Value {
  if (choices.includes(value)) return value;
  return fail(invalidOption(option, `use one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`, value));
}

/** The options as plugins see them, with every default filled in. */
export function normalizeInputOptions(options: InputOptions, plugins: Plugin[], meta: PluginContextMeta): NormalizedInputOptions {
  const context = options.context ?? 'undefined';
  const logLevel = checkChoice('logLevel', options.logLevel ?? 'info', ['debug', 'info', 'warn', 'silent'] as const);
  const fileOperations = options.maxParallelFileOps ?? 1000;
  const normalized = {
    cache: normalizeCache(options.cache),
    context,
    experimentalCacheExpiry: options.experimentalCacheExpiry ?? 10,
    experimentalLogSideEffects: options.experimentalLogSideEffects ?? false,
    external: externalTest(options.external),
    input: normalizeInput(options.input),
    jsx: normalizeJsx(options.jsx),
    logLevel,
    makeAbsoluteExternalsRelative: options.makeAbsoluteExternalsRelative ?? 'ifRelativeSource',
    maxParallelFileOps: fileOperations > 0 ? fileOperations : Infinity,
    moduleContext: contextLookup(options.moduleContext, context),
    onLog: createLogger(plugins, userLogHandler(options, logLevel), logLevel, meta),
    perf: options.perf ?? false,
    plugins,
    preserveEntrySignatures: options.preserveEntrySignatures ?? 'exports-only',
    preserveSymlinks: options.preserveSymlinks ?? false,
    shimMissingExports: options.shimMissingExports ?? false,
    strictDeprecations: options.strictDeprecations ?? false,
    treeshake: normalizeTreeshake(options.treeshake),
  };
  const { fs } = options;
  // Slow to load, and a build without plugins never needs it.
  return defineLazy(normalized, 'fs', () => fs ?? (require('node:fs/promises') as RollupFsModule));
}
