import type {
  LogHandler,
  LogHandlerWithDefault,
  LogLevelOption,
  MaybePromise,
  NullValue,
  WarningHandlerWithDefault,
} from './common';
import type { RollupFsModule } from './files';
import type { RollupCache } from './modules';
import type { OutputOptions } from './output-options';
import type { Plugin } from './plugins';
import type { WatcherOptions } from './watch';

export type InputOption = string | string[] | Record<string, string>;
export type InputPluginOption = MaybePromise<Plugin | NullValue | false | InputPluginOption[]>;
export type IsExternal = (source: string, importer: string | undefined, isResolved: boolean) => boolean;
export type ExternalOption =
  | string
  | RegExp
  | (string | RegExp)[]
  | ((source: string, importer: string | undefined, isResolved: boolean) => boolean | NullValue);
export type PreserveEntrySignaturesOption = false | 'strict' | 'allow-extension' | 'exports-only';

export type HasModuleSideEffects = (id: string, external: boolean) => boolean;
export type ModuleSideEffectsOption = boolean | 'no-external' | string[] | HasModuleSideEffects;
export type TreeshakingPreset = 'smallest' | 'safest' | 'recommended';

export interface NormalizedTreeshakingOptions {
  annotations: boolean;
  correctVarValueBeforeDeclaration: boolean;
  manualPureFunctions: readonly string[];
  moduleSideEffects: HasModuleSideEffects;
  propertyReadSideEffects: boolean | 'always';
  tryCatchDeoptimization: boolean;
  unknownGlobalSideEffects: boolean;
}

export interface TreeshakingOptions extends Partial<Omit<NormalizedTreeshakingOptions, 'moduleSideEffects'>> {
  moduleSideEffects?: ModuleSideEffectsOption;
  preset?: TreeshakingPreset;
}

export type JsxPreset = 'react' | 'react-jsx' | 'preserve' | 'preserve-react';

export type NormalizedJsxOptions =
  | { mode: 'preserve'; factory: string | null; fragment: string | null; importSource: string | null }
  | { mode: 'classic'; factory: string; fragment: string; importSource: string | null }
  | { mode: 'automatic'; factory: string; importSource: string | null; jsxImportSource: string };

export interface JsxOptions {
  mode?: NormalizedJsxOptions['mode'];
  factory?: string | null;
  fragment?: string | null;
  importSource?: string | null;
  jsxImportSource?: string;
  preset?: JsxPreset;
}

export interface PackageExternalsOptions {
  dependencies?: boolean;
  devDependencies?: boolean;
  optionalDependencies?: boolean;
  peerDependencies?: boolean;
  include?: string[];
  exclude?: string[];
  packagePaths?: string[];
}

/** The input options that Furl has and Rollup has not. */
export interface FurlInputOptions {
  /** Package resolution, CommonJS, JSON, TypeScript, JSX and CSS, after the plugins. */
  builtins?: boolean;
  /** Imports one module in place of another. */
  alias?: Record<string, string>;
  /** Replaces global names with expressions. */
  define?: Record<string, string>;
  platform?: 'browser' | 'node' | 'neutral';
  /** The oldest language version or engines that have to run the output. */
  target?: string | string[];
  /** More conditions to match in package exports. */
  conditions?: string[];
  /** The fields of package.json that name a package's entry, in place of the platform's. */
  mainFields?: string[];
  /** One tsconfig.json, in place of the nearest to each file. */
  tsconfig?: string;
  /** Which style sheets are CSS Modules; `auto` means `*.module.css`. */
  cssModules?: 'auto' | 'all' | 'none';
  cssModuleNames?: string;
  /** Adds style sheets to the page from the script. */
  cssInject?: boolean;
  /** Leaves out the dependencies that package.json lists. */
  packageExternals?: boolean | PackageExternalsOptions;
}

export interface InputOptions extends FurlInputOptions {
  cache?: boolean | RollupCache;
  context?: string;
  experimentalCacheExpiry?: number;
  experimentalLogSideEffects?: boolean;
  external?: ExternalOption;
  fs?: RollupFsModule;
  input?: InputOption;
  jsx?: false | JsxPreset | JsxOptions;
  logLevel?: LogLevelOption;
  makeAbsoluteExternalsRelative?: boolean | 'ifRelativeSource';
  maxParallelFileOps?: number;
  moduleContext?: ((id: string) => string | NullValue) | Record<string, string>;
  onLog?: LogHandlerWithDefault;
  onwarn?: WarningHandlerWithDefault;
  perf?: boolean;
  plugins?: InputPluginOption;
  preserveEntrySignatures?: PreserveEntrySignaturesOption;
  preserveSymlinks?: boolean;
  shimMissingExports?: boolean;
  strictDeprecations?: boolean;
  treeshake?: boolean | TreeshakingPreset | TreeshakingOptions;
  watch?: WatcherOptions | false;
}

export interface InputOptionsWithPlugins extends InputOptions {
  plugins: Plugin[];
}

export interface NormalizedInputOptions {
  cache: false | undefined | RollupCache;
  context: string;
  experimentalCacheExpiry: number;
  experimentalLogSideEffects: boolean;
  external: IsExternal;
  fs: RollupFsModule;
  input: string[] | Record<string, string>;
  jsx: false | NormalizedJsxOptions;
  logLevel: LogLevelOption;
  makeAbsoluteExternalsRelative: boolean | 'ifRelativeSource';
  maxParallelFileOps: number;
  moduleContext: (id: string) => string;
  onLog: LogHandler;
  perf: boolean;
  plugins: Plugin[];
  preserveEntrySignatures: PreserveEntrySignaturesOption;
  preserveSymlinks: boolean;
  shimMissingExports: boolean;
  strictDeprecations: boolean;
  treeshake: false | NormalizedTreeshakingOptions;
}

export interface RollupOptions extends InputOptions {
  output?: OutputOptions | OutputOptions[];
}

export interface MergedRollupOptions extends InputOptionsWithPlugins {
  output: OutputOptions[];
}

export type RollupOptionsFunction = (flags: Record<string, any>) => MaybePromise<RollupOptions | RollupOptions[]>;
