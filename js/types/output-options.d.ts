import type { PreRenderedAsset, PreRenderedChunk, RenderedChunk } from './bundle';
import type { MaybePromise, NullValue } from './common';
import type { GetModuleInfo } from './modules';
import type { OutputPlugin } from './plugins';

export type InternalModuleFormat = 'amd' | 'cjs' | 'es' | 'iife' | 'system' | 'umd';
export type ModuleFormat = InternalModuleFormat | 'commonjs' | 'esm' | 'module' | 'systemjs';
export type OutputPluginOption = MaybePromise<OutputPlugin | NullValue | false | OutputPluginOption[]>;
export type AddonFunction = (chunk: RenderedChunk) => MaybePromise<string>;
export type GlobalsOption = Record<string, string> | ((id: string) => string);
export type OptionsPaths = Record<string, string> | ((id: string) => string);
export type HashCharacters = 'base64' | 'base36' | 'hex';
export type ImportAttributesKey = 'with' | 'assert';
export type InteropType = 'compat' | 'auto' | 'esModule' | 'default' | 'defaultOnly';
export type GetInterop = (id: string | null) => InteropType;
export type SourcemapIgnoreListOption = (relativeSourcePath: string, sourcemapPath: string) => boolean;
export type SourcemapPathTransformOption = (relativeSourcePath: string, sourcemapPath: string) => string;

export interface ManualChunkMeta {
  getModuleIds: () => IterableIterator<string>;
  getModuleInfo: GetModuleInfo;
}

export type GetManualChunk = (id: string, meta: ManualChunkMeta) => string | NullValue;
export type ManualChunksOption = Record<string, string[]> | GetManualChunk;

export type GeneratedCodePreset = 'es5' | 'es2015';

export interface NormalizedGeneratedCodeOptions {
  arrowFunctions: boolean;
  constBindings: boolean;
  objectShorthand: boolean;
  reservedNamesAsProps: boolean;
  symbols: boolean;
}

export interface GeneratedCodeOptions extends Partial<NormalizedGeneratedCodeOptions> {
  preset?: GeneratedCodePreset;
}

export interface AmdOptions {
  autoId?: boolean;
  basePath?: string;
  define?: string;
  forceJsExtensionForImports?: boolean;
  id?: string;
}

export type NormalizedAmdOptions = ({ autoId: false; id?: string } | { autoId: true; basePath: string }) & {
  define: string;
  forceJsExtensionForImports: boolean;
};

export interface MinifyOptions {
  /** Rewrites code into shorter code. Default: true. */
  compress?: boolean;
  /** Shortens the names of variables, labels and private members. Default: true. */
  mangle?: boolean;
  /** Removes line breaks and spaces. Default: true. */
  whitespace?: boolean;
  /** Default: true. */
  licenseComments?: boolean;
  /** Keeps pure annotations. Default: in `es` and `cjs` output, if an entry has exports. */
  annotations?: boolean;
  /** Shortens the property names that match this regular expression, such as `/^_/`. */
  properties?: string | RegExp;
  /** Property names to leave as they are. */
  reserved?: string[];
  /** A file, in the format of Microbundle's mangle.json, that keeps shortened property names the same between builds. */
  nameCache?: string;
}

/** The output options that Furl has and Rollup has not. */
export interface FurlOutputOptions {
  minify?: boolean | MinifyOptions;
  /** Keeps the `name` property of functions and classes. */
  keepNames?: boolean;
  /** Runs modules in their exact order across chunks. */
  strictExecutionOrder?: boolean;
  /** Shows sizes by package and module, or saves them in an HTML or JSON file. */
  report?: boolean | string;
  /** Explains what keeps a module or export in the bundle. */
  why?: string;
}

export interface NormalizedOutputOptions {
  amd: NormalizedAmdOptions;
  assetFileNames: string | ((asset: PreRenderedAsset) => string);
  banner: AddonFunction;
  chunkFileNames: string | ((chunk: PreRenderedChunk) => string);
  compact: boolean;
  dir: string | undefined;
  dynamicImportInCjs: boolean;
  entryFileNames: string | ((chunk: PreRenderedChunk) => string);
  esModule: boolean | 'if-default-prop';
  experimentalMinChunkSize: number;
  exports: 'default' | 'named' | 'none' | 'auto';
  extend: boolean;
  /** @deprecated Use `externalImportAttributes`. */
  externalImportAssertions: boolean;
  externalImportAttributes: boolean;
  externalLiveBindings: boolean;
  file: string | undefined;
  footer: AddonFunction;
  format: InternalModuleFormat;
  freeze: boolean;
  generatedCode: NormalizedGeneratedCodeOptions;
  globals: GlobalsOption;
  hashCharacters: HashCharacters;
  hoistTransitiveImports: boolean;
  importAttributesKey: ImportAttributesKey;
  indent: true | string;
  inlineDynamicImports: boolean;
  interop: GetInterop;
  intro: AddonFunction;
  manualChunks: ManualChunksOption;
  minifyInternalExports: boolean;
  name: string | undefined;
  noConflict: boolean;
  onlyExplicitManualChunks: boolean;
  outro: AddonFunction;
  paths: OptionsPaths;
  plugins: OutputPlugin[];
  preserveModules: boolean;
  preserveModulesRoot: string | undefined;
  reexportProtoFromExternal: boolean;
  sanitizeFileName: (fileName: string) => string;
  sourcemap: boolean | 'inline' | 'hidden';
  sourcemapBaseUrl: string | undefined;
  sourcemapDebugIds: boolean;
  sourcemapExcludeSources: boolean;
  sourcemapFile: string | undefined;
  sourcemapFileNames: string | ((chunk: PreRenderedChunk) => string) | undefined;
  sourcemapIgnoreList: SourcemapIgnoreListOption;
  sourcemapPathTransform: SourcemapPathTransformOption | undefined;
  strict: boolean;
  systemNullSetters: boolean;
  validate: boolean;
  virtualDirname: string;
}

/** The options that may be written in more forms than plugins get to see. */
export interface FlexibleOutputOptions {
  amd?: AmdOptions;
  banner?: string | AddonFunction;
  footer?: string | AddonFunction;
  format?: ModuleFormat;
  generatedCode?: GeneratedCodePreset | GeneratedCodeOptions;
  indent?: string | boolean;
  interop?: InteropType | GetInterop;
  intro?: string | AddonFunction;
  outro?: string | AddonFunction;
  plugins?: OutputPluginOption;
  sanitizeFileName?: boolean | ((fileName: string) => string);
  sourcemapIgnoreList?: boolean | SourcemapIgnoreListOption;
}

export interface OutputOptions
  extends Partial<Omit<NormalizedOutputOptions, keyof FlexibleOutputOptions>>, FlexibleOutputOptions, FurlOutputOptions {}
