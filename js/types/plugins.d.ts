import type { EmitFile, OutputBundle, PreRenderedChunk, PreRenderedChunkWithFileName, RenderedChunk } from './bundle';
import type {
  AstNode,
  CustomPluginOptions,
  LoggingFunction,
  LoggingFunctionWithPosition,
  LogLevel,
  MaybeArray,
  MaybePromise,
  NullValue,
  ParseAst,
  PartialNull,
  ProgramNode,
  RollupError,
  RollupLog,
  SourceMap,
  SourceMapInput,
} from './common';
import type { RollupFsModule } from './files';
import type {
  GetModuleInfo,
  LoadResult,
  ModuleInfo,
  ModuleOptions,
  ResolvedId,
  ResolvedIdMap,
  ResolveIdResult,
  TransformResult,
} from './modules';
import type { InputOptions, NormalizedInputOptions } from './options';
import type { InternalModuleFormat, NormalizedOutputOptions, OutputOptions } from './output-options';
import type { ChangeEvent } from './watch';

type Attributes = Record<string, string>;

export interface PluginCache {
  delete(key: string): boolean;
  get<Value = any>(key: string): Value;
  has(key: string): boolean;
  set<Value = any>(key: string, value: Value): void;
}

export interface PluginContextMeta {
  rollupVersion: string;
  watchMode: boolean;
}

export interface MinimalPluginContext {
  meta: PluginContextMeta;
  debug: LoggingFunction;
  info: LoggingFunction;
  warn: LoggingFunction;
  error: (error: RollupError | string) => never;
}

export interface ResolveOptions {
  attributes?: Attributes;
  custom?: CustomPluginOptions;
  importerAttributes?: Attributes;
  isEntry?: boolean;
  skipSelf?: boolean;
}

export interface PluginContext extends MinimalPluginContext {
  cache: PluginCache;
  fs: RollupFsModule;
  addWatchFile: (id: string) => void;
  emitFile: EmitFile;
  getFileName: (referenceId: string) => string;
  getModuleIds: () => IterableIterator<string>;
  getModuleInfo: GetModuleInfo;
  getWatchFiles: () => string[];
  load: (module: { id: string; resolveDependencies?: boolean } & Partial<PartialNull<ModuleOptions>>) => Promise<ModuleInfo>;
  parse: ParseAst;
  resolve: (source: string, importer?: string, options?: ResolveOptions) => Promise<ResolvedId | null>;
  setAssetSource: (referenceId: string, source: string | Uint8Array) => void;
}

export interface TransformPluginContext extends PluginContext {
  debug: LoggingFunctionWithPosition;
  info: LoggingFunctionWithPosition;
  warn: LoggingFunctionWithPosition;
  error: (error: RollupError | string, position?: number | { column: number; line: number }) => never;
  getCombinedSourcemap: () => SourceMap;
}

export type StringOrRegExp = string | RegExp;
export type StringFilter<Pattern = StringOrRegExp> =
  | MaybeArray<Pattern>
  | { include?: MaybeArray<Pattern>; exclude?: MaybeArray<Pattern> };

export interface HookFilter {
  id?: StringFilter;
  code?: StringFilter;
}

export type ResolveIdHook = (
  this: PluginContext,
  source: string,
  importer: string | undefined,
  options: { attributes: Attributes; custom?: CustomPluginOptions; importerAttributes?: Attributes; isEntry: boolean },
) => ResolveIdResult;

export type ResolveDynamicImportHook = (
  this: PluginContext,
  specifier: string | AstNode,
  importer: string,
  options: { attributes: Attributes; importerAttributes: Attributes },
) => ResolveIdResult;

/** Vite passes `ssr`, and only takes a plugin whose hooks have room for it. */
type ModuleHookOptions = { attributes?: Attributes; ssr?: boolean };

export type LoadHook = (this: PluginContext, id: string, options?: ModuleHookOptions) => LoadResult;

export type TransformHook = (
  this: TransformPluginContext,
  code: string,
  id: string,
  options?: ModuleHookOptions,
) => TransformResult;

export type ShouldTransformCachedModuleHook = (
  this: PluginContext,
  module: ModuleOptions & { ast: ProgramNode; code: string; id: string; resolvedSources: ResolvedIdMap },
) => boolean | NullValue;

export type ModuleParsedHook = (this: PluginContext, info: ModuleInfo) => void;
export type WatchChangeHook = (this: PluginContext, id: string, change: { event: ChangeEvent }) => void;

export type RenderChunkHook = (
  this: PluginContext,
  code: string,
  chunk: RenderedChunk,
  options: NormalizedOutputOptions,
  meta: { chunks: Record<string, RenderedChunk> },
) => { code: string; map?: SourceMapInput } | string | NullValue;

export interface ModuleSite {
  attributes: Attributes;
  chunkId: string;
  format: InternalModuleFormat;
  moduleId: string;
}

export type ResolveImportMetaHook = (this: PluginContext, property: string | null, site: ModuleSite) => string | NullValue;

export type ResolveFileUrlHook = (
  this: PluginContext,
  site: ModuleSite & { fileName: string; referenceId: string; relativePath: string },
) => string | NullValue;

export interface ImportedExternalChunk {
  type: 'external';
  fileName: string;
  resolvedImportPath: string;
}

export interface ImportedInternalChunk extends Omit<ImportedExternalChunk, 'type'> {
  type: 'internal';
  chunk: PreRenderedChunk;
}

export type DynamicImportTargetChunk = ImportedInternalChunk | ImportedExternalChunk;

export interface DynamicImportSite {
  chunk: PreRenderedChunkWithFileName;
  customResolution: string | null;
  format: InternalModuleFormat;
  getTargetChunkImports: () => DynamicImportTargetChunk[] | null;
  moduleId: string;
  targetChunk: PreRenderedChunkWithFileName | null;
  targetModuleAttributes: Attributes;
  targetModuleId: string | null;
}

export type AddonHookFunction = (this: PluginContext, chunk: RenderedChunk) => MaybePromise<string>;
export type AddonHook = string | AddonHookFunction;

/** Each hook as a plain, synchronous function. `PluginHooks` adds promises and the object form. */
export interface FunctionPluginHooks {
  options: (this: MinimalPluginContext, options: InputOptions) => InputOptions | NullValue;
  onLog: (this: MinimalPluginContext, level: LogLevel, log: RollupLog) => boolean | NullValue;
  buildStart: (this: PluginContext, options: NormalizedInputOptions) => void;
  resolveId: ResolveIdHook;
  resolveDynamicImport: ResolveDynamicImportHook;
  load: LoadHook;
  shouldTransformCachedModule: ShouldTransformCachedModuleHook;
  transform: TransformHook;
  moduleParsed: ModuleParsedHook;
  buildEnd: (this: PluginContext, error?: Error) => void;
  watchChange: WatchChangeHook;
  closeWatcher: (this: PluginContext) => void;
  outputOptions: (this: PluginContext, options: OutputOptions) => OutputOptions | NullValue;
  renderStart: (this: PluginContext, output: NormalizedOutputOptions, input: NormalizedInputOptions) => void;
  renderDynamicImport: (this: PluginContext, site: DynamicImportSite) => { left: string; right: string } | NullValue;
  resolveFileUrl: ResolveFileUrlHook;
  resolveImportMeta: ResolveImportMetaHook;
  renderChunk: RenderChunkHook;
  augmentChunkHash: (this: PluginContext, chunk: RenderedChunk) => string | NullValue;
  renderError: (this: PluginContext, error?: Error) => void;
  generateBundle: (this: PluginContext, options: NormalizedOutputOptions, bundle: OutputBundle, isWrite: boolean) => void;
  writeBundle: (this: PluginContext, options: NormalizedOutputOptions, bundle: OutputBundle) => void;
  closeBundle: (this: PluginContext, error?: Error) => void;
}

export type AddonHooks = 'banner' | 'footer' | 'intro' | 'outro';

type SyncSiteHooks = 'renderDynamicImport' | 'resolveFileUrl' | 'resolveImportMeta';

export type OutputPluginHooks =
  | SyncSiteHooks
  | 'augmentChunkHash'
  | 'generateBundle'
  | 'outputOptions'
  | 'renderChunk'
  | 'renderError'
  | 'renderStart'
  | 'writeBundle';
export type InputPluginHooks = Exclude<keyof FunctionPluginHooks, OutputPluginHooks>;
export type SyncPluginHooks = SyncSiteHooks | 'augmentChunkHash' | 'onLog' | 'outputOptions';
export type AsyncPluginHooks = Exclude<keyof FunctionPluginHooks, SyncPluginHooks>;
export type FirstPluginHooks = SyncSiteHooks | 'load' | 'resolveDynamicImport' | 'resolveId' | 'shouldTransformCachedModule';
export type SequentialPluginHooks =
  | 'augmentChunkHash'
  | 'generateBundle'
  | 'onLog'
  | 'options'
  | 'outputOptions'
  | 'renderChunk'
  | 'transform';
export type ParallelPluginHooks = Exclude<keyof FunctionPluginHooks | AddonHooks, FirstPluginHooks | SequentialPluginHooks>;

export type MakeAsync<Hook> = Hook extends (this: infer Context, ...parameters: infer Parameters) => infer Result
  ? (this: Context, ...parameters: Parameters) => MaybePromise<Result>
  : never;

export type ObjectHook<Handler, More = object> = Handler | ({ handler: Handler; order?: 'pre' | 'post' | null } & More);

export type HookFilterExtension<Name> = Name extends 'transform'
  ? { filter?: HookFilter }
  : Name extends 'load'
    ? { filter?: Pick<HookFilter, 'id'> }
    : Name extends 'resolveId'
      ? { filter?: { id?: StringFilter<RegExp> } }
      : object;

export type PluginHooks = {
  [Name in keyof FunctionPluginHooks]: ObjectHook<
    Name extends AsyncPluginHooks ? MakeAsync<FunctionPluginHooks[Name]> : FunctionPluginHooks[Name],
    HookFilterExtension<Name> & (Name extends ParallelPluginHooks ? { sequential?: boolean } : object)
  >;
};

export interface OutputPlugin
  extends Partial<Pick<PluginHooks, OutputPluginHooks>>, Partial<Record<AddonHooks, ObjectHook<AddonHook>>> {
  name: string;
  cacheKey?: string;
  version?: string;
}

export interface Plugin<Api = any> extends OutputPlugin, Partial<PluginHooks> {
  /** For other plugins to use. */
  api?: Api;
}

export type PluginImpl<Options extends object = object, Api = any> = (options?: Options) => Plugin<Api>;
