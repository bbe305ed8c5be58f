import type { EmittedFile } from './bundle';
import type {
  CustomPluginOptions,
  DecodedSourceMapOrMissing,
  ExistingDecodedSourceMap,
  NullValue,
  PartialNull,
  ProgramNode,
  SourceMapInput,
} from './common';

export interface ModuleOptions {
  attributes: Record<string, string>;
  meta: CustomPluginOptions;
  moduleSideEffects: boolean | 'no-treeshake';
  syntheticNamedExports: boolean | string;
}

export interface ResolvedId extends ModuleOptions {
  id: string;
  external: boolean | 'absolute';
  resolvedBy: string;
}

export type ResolvedIdMap = Record<string, ResolvedId>;

export interface PartialResolvedId extends Partial<PartialNull<ModuleOptions>> {
  id: string;
  external?: boolean | 'absolute' | 'relative';
  resolvedBy?: string;
}

export interface SourceDescription extends Partial<PartialNull<ModuleOptions>> {
  code: string;
  ast?: ProgramNode;
  map?: SourceMapInput;
}

export type ResolveIdResult = string | NullValue | false | PartialResolvedId;
export type ResolveIdResultWithoutNullValue = string | false | PartialResolvedId;
export type LoadResult = SourceDescription | string | NullValue;
export type TransformResult = string | NullValue | Partial<SourceDescription>;

export interface ModuleInfo extends ModuleOptions {
  id: string;
  ast: ProgramNode | null;
  code: string | null;
  dynamicImporters: readonly string[];
  dynamicallyImportedIdResolutions: readonly ResolvedId[];
  dynamicallyImportedIds: readonly string[];
  exportedBindings: Record<string, string[]> | null;
  exports: string[] | null;
  hasDefaultExport: boolean | null;
  implicitlyLoadedAfterOneOf: readonly string[];
  implicitlyLoadedBefore: readonly string[];
  importedIdResolutions: readonly ResolvedId[];
  importedIds: readonly string[];
  importers: readonly string[];
  isEntry: boolean;
  isExternal: boolean;
  isIncluded: boolean | null;
  safeVariableNames: Record<string, string> | null;
}

export type GetModuleInfo = (id: string) => ModuleInfo | null;

export interface TransformModuleJSON {
  ast?: ProgramNode;
  code: string;
  /** A transform used `this.cache`, so its result is not reused. */
  customTransformCache: boolean;
  originalCode: string;
  originalSourcemap: ExistingDecodedSourceMap | null;
  sourcemapChain: DecodedSourceMapOrMissing[];
  transformDependencies: string[];
}

export interface ModuleJSON extends TransformModuleJSON, ModuleOptions {
  id: string;
  ast: ProgramNode;
  dependencies: string[];
  resolvedIds: ResolvedIdMap;
  transformFiles: EmittedFile[] | undefined;
}

/** By key: the number of builds since the entry was used, and its value. */
export type SerializablePluginCache = Record<string, [number, any]>;

/** What one build passes on to the next. It survives `JSON.stringify`. */
export interface RollupCache {
  modules: ModuleJSON[];
  plugins?: Record<string, SerializablePluginCache>;
}
