// Flags and terminal text have one implementation, in C#. These are the calls that reach it.
import { callCli } from '../engine/connection';
import { toError } from '../logs/failure';
import type { RollupLog } from '../types';

export type Dialect = 'furl' | 'rollup';

/** Flags as they were typed, which is how a config function gets them. */
export type TypedFlags = Record<string, unknown>;

export interface Start {
  /** The help or the version. There is nothing else to do. */
  text?: string;
  /** The build needs no JavaScript, so the native command can run it. */
  isNative?: boolean;
  flags: TypedFlags;
  configFile?: string;
}

export interface CommandOptions {
  bundleConfigAsCjs?: boolean;
  configImportAttributesKey?: 'with' | 'assert';
  configPlugin?: string[];
  environment?: string[];
  failAfterWarnings?: boolean;
  filterLogs?: string[];
  forceExit?: boolean;
  plugin?: string[];
  silent?: boolean;
  stdin?: boolean | string;
  waitForBundleInput?: boolean;
}

/** Flags in the shape of a configuration. */
export interface FlagOptions {
  input: Record<string, unknown>;
  output: Record<string, unknown>;
  command: CommandOptions;
  watches: boolean;
  unknown: RollupLog[];
}

export function callEngine<Result>(action: string, request: object): Result {
  const reply = JSON.parse(callCli(JSON.stringify({ action, ...request }))) as { value: Result; error?: RollupLog };
  if (reply.error) throw toError(reply.error);
  return reply.value;
}

export function toOptions(flags: TypedFlags): FlagOptions {
  return callEngine('options', { flags });
}
