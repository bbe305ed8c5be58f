import type { SourceMap } from './common';
import type { RollupCache } from './modules';
import type { PreserveEntrySignaturesOption } from './options';
import type { OutputOptions } from './output-options';

export interface EmittedAsset {
  type: 'asset';
  fileName?: string;
  name?: string;
  needsCodeReference?: boolean;
  originalFileName?: string | null;
  source?: string | Uint8Array;
}

export interface EmittedChunk {
  type: 'chunk';
  id: string;
  fileName?: string;
  implicitlyLoadedAfterOneOf?: string[];
  importer?: string;
  name?: string;
  preserveSignature?: PreserveEntrySignaturesOption;
}

export interface EmittedPrebuiltChunk {
  type: 'prebuilt-chunk';
  fileName: string;
  code: string;
  exports?: string[];
  map?: SourceMap;
  sourcemapFileName?: string;
}

export type EmittedFile = EmittedAsset | EmittedChunk | EmittedPrebuiltChunk;
export type EmitFile = (file: EmittedFile) => string;

export interface PreRenderedAsset {
  type: 'asset';
  /** @deprecated Use `names`. */
  name: string | undefined;
  names: string[];
  /** @deprecated Use `originalFileNames`. */
  originalFileName: string | null;
  originalFileNames: string[];
  source: string | Uint8Array;
}

export interface OutputAsset extends PreRenderedAsset {
  fileName: string;
  needsCodeReference: boolean;
}

export interface RenderedModule {
  readonly code: string | null;
  originalLength: number;
  removedExports: string[];
  renderedExports: string[];
  renderedLength: number;
}

export interface PreRenderedChunk {
  type: 'chunk';
  name: string;
  exports: string[];
  facadeModuleId: string | null;
  isDynamicEntry: boolean;
  isEntry: boolean;
  isImplicitEntry: boolean;
  moduleIds: string[];
}

export type PreRenderedChunkWithFileName = PreRenderedChunk & { fileName: string };

export interface RenderedChunk extends PreRenderedChunk {
  fileName: string;
  dynamicImports: string[];
  implicitlyLoadedBefore: string[];
  importedBindings: Record<string, string[]>;
  imports: string[];
  modules: Record<string, RenderedModule>;
  referencedFiles: string[];
}

export interface OutputChunk extends RenderedChunk {
  code: string;
  map: SourceMap | null;
  preliminaryFileName: string;
  sourcemapFileName: string | null;
}

export type OutputBundle = Record<string, OutputAsset | OutputChunk>;

export interface RollupOutput {
  output: [OutputChunk, ...(OutputChunk | OutputAsset)[]];
}

/** By label: milliseconds, change in memory, and memory afterwards. */
export type SerializedTimings = Record<string, [number, number, number]>;

declare global {
  // Only recent `lib` settings declare it.
  interface SymbolConstructor {
    readonly asyncDispose: unique symbol;
  }
}

export interface RollupBuild {
  cache: RollupCache | undefined;
  closed: boolean;
  watchFiles: string[];
  generate: (options: OutputOptions) => Promise<RollupOutput>;
  write: (options: OutputOptions) => Promise<RollupOutput>;
  close: () => Promise<void>;
  /** Present with the `perf` option. */
  getTimings?: () => SerializedTimings;
  [Symbol.asyncDispose](): Promise<void>;
}
