import type * as estree from 'estree';

export type NullValue = null | undefined | void;
export type MaybeArray<Item> = Item | Item[];
export type MaybePromise<Value> = Value | Promise<Value>;
export type PartialNull<Fields> = { [Name in keyof Fields]: Fields[Name] | null };

/** Data that plugins attach to modules and requests, each under its own name. */
export interface CustomPluginOptions {
  [plugin: string]: any;
}

export type LogLevel = 'warn' | 'info' | 'debug';
export type LogLevelOption = LogLevel | 'silent';

export interface RollupLog {
  message: string;
  code?: string;
  binding?: string;
  cause?: unknown;
  exporter?: string;
  frame?: string;
  hook?: string;
  id?: string;
  ids?: string[];
  loc?: { column: number; file?: string; line: number };
  meta?: any;
  names?: string[];
  plugin?: string;
  pluginCode?: unknown;
  pos?: number;
  reexporter?: string;
  stack?: string;
  url?: string;
}

export interface RollupError extends RollupLog {
  name?: string;
  watchFiles?: string[];
}

export type LogHandler = (level: LogLevel, log: RollupLog) => void;
export type LogOrStringHandler = (level: LogLevel | 'error', log: RollupLog | string) => void;
export type LogHandlerWithDefault = (level: LogLevel, log: RollupLog, defaultHandler: LogOrStringHandler) => void;
export type LoggingFunction = (log: RollupLog | string | (() => RollupLog | string)) => void;
export type LoggingFunctionWithPosition = (
  log: RollupLog | string | (() => RollupLog | string),
  position?: number | { column: number; line: number },
) => void;
export type WarningHandlerWithDefault = (warning: RollupLog, defaultHandler: LoggingFunction) => void;

export type SourceMapSegment = [number] | [number, number, number, number] | [number, number, number, number, number];

export interface ExistingRawSourceMap {
  version: number;
  file?: string;
  mappings: string;
  names: string[];
  sourceRoot?: string;
  sources: string[];
  sourcesContent?: (string | null)[];
  x_google_ignoreList?: number[];
}

export interface ExistingDecodedSourceMap extends Omit<ExistingRawSourceMap, 'mappings'> {
  readonly mappings: SourceMapSegment[][];
}

export type DecodedSourceMapOrMissing =
  | { missing: true; plugin: string }
  | (ExistingDecodedSourceMap & { missing?: false });

export interface SourceMap {
  version: number;
  file: string;
  mappings: string;
  names: string[];
  sources: string[];
  sourcesContent?: string[];
  debugId?: string;
  toString(): string;
  toUrl(): string;
}

export type SourceMapInput = ExistingRawSourceMap | string | null | { mappings: '' };

export interface AstNodeLocation {
  start: number;
  end: number;
}

export type RollupAstNode<Node> = Omit<Node, 'loc' | 'range' | 'leadingComments' | 'trailingComments' | 'comments'> &
  AstNodeLocation;
export type AstNode = RollupAstNode<estree.Node>;
export type ProgramNode = RollupAstNode<estree.Program>;

export interface ParseOptions {
  allowReturnOutsideFunction?: boolean;
  jsx?: boolean;
}

export type ParseAst = (code: string, options?: ParseOptions) => ProgramNode;
export type ParseAstAsync = (code: string, options?: ParseOptions & { signal?: AbortSignal }) => Promise<ProgramNode>;
