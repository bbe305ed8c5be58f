import type { RollupLog } from '../types';
import { headedMessage } from './heading';

/** A failure that Furl or a plugin meant to report, as opposed to a crash. Tools know it by its name. */
class Failure extends Error {
  static {
    this.prototype.name = 'RollupError';
  }
}

/** Also true for the errors of another realm, as under Jest. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

/** Text for anything that can be thrown. */
export function messageOf(thrown: unknown): string {
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  if (typeof message === 'string') return message;
  return Object(thrown) === thrown && typeof (thrown as object).toString !== 'function' ? 'no message' : String(thrown);
}

export function toError(log: RollupLog): Error {
  if (isError(log)) return log;
  const { message: _message, name: _name, ...fields } = log as RollupLog & { name?: string };
  return Object.assign(new Failure(headedMessage(log)), fields);
}

export function fail(log: RollupLog): never {
  throw toError(log);
}
