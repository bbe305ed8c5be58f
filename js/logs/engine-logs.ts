import type { RollupLog } from '../types';
import { toError } from './failure';

/** A log as the engine sends it: Rollup's fields, and any way out already in the message. */
export type EngineLog = RollupLog & { cause?: EngineLog };

export function logFromEngine(log: EngineLog): RollupLog {
  if (!log.cause) return log;
  return { ...log, cause: log.cause.code ? errorFromEngine(log.cause) : new Error(log.cause.message) };
}

export function errorFromEngine(log: EngineLog): Error {
  return toError(logFromEngine(log));
}
