import { isAbsolute, relative } from 'node:path';
import type { RollupError, RollupLog } from '../types';

export type LogLike = RollupLog | string | (() => RollupLog | string);

const prefixed = new WeakSet<object>();

/** An id as messages show it. */
export function displayId(id: string): string {
  return isAbsolute(id) ? relative(process.cwd(), id) : id;
}

export function isError(value: unknown): value is Error {
  // Test runners run plugins in another realm, which has its own Error.
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

export function messageOf(thrown: unknown): string {
  return typeof thrown === 'object' && thrown !== null ? String((thrown as RollupLog).message) : String(thrown);
}

export function toLog(log: LogLike): RollupLog {
  if (typeof log === 'function') return toLog(log());
  return typeof log === 'object' && (log as RollupLog | null) !== null ? log : { message: String(log) };
}

/** Puts the plugin and the place in front of the message, once. */
export function prefixMessage(log: RollupLog): void {
  if (!(log.plugin ?? log.loc) || prefixed.has(log)) return;
  prefixed.add(log);
  const id = log.id ?? log.loc?.file;
  const position = log.loc ? ` (${log.loc.line}:${log.loc.column})` : '';
  const before = log.message;
  const after = (log.plugin ? `[plugin ${log.plugin}] ` : '') + (id ? `${displayId(id)}${position}: ` : '') + before;
  Reflect.set(log, 'message', after);
  if (isError(log) && log.stack) Reflect.set(log, 'stack', log.stack.replace(before, () => after));
}

export function toError(log: RollupLog): Error & RollupError {
  if (isError(log)) return log;
  prefixMessage(log);
  const error = new Error(log.message);
  Object.defineProperty(error, 'name', { value: 'RollupError', writable: true, configurable: true });
  error.stack = error.stack?.replace(/^Error/, 'RollupError');
  return Object.assign(error, log);
}

export function fail(log: RollupLog): never {
  throw toError(log);
}

/** Marks what a plugin threw as that plugin's error. */
export function toPluginError(thrown: unknown, plugin: string, place: { hook?: string; id?: string } = {}): Error {
  let log = typeof thrown === 'object' && thrown !== null ? (thrown as RollupLog) : { message: String(thrown) };
  if (!Object.isExtensible(log)) log = { ...log, message: log.message, cause: log };
  const code: unknown = log.code;
  const isOwnCode = code !== undefined && code !== null && !(typeof code === 'string' && code.startsWith('PLUGIN_'));
  if (isOwnCode && !log.pluginCode) log.pluginCode = code;
  // A DOMException's code cannot be assigned.
  Object.defineProperty(log, 'code', { value: 'PLUGIN_ERROR', writable: true, enumerable: true, configurable: true });
  return toError(Object.assign(log, { plugin }, place));
}
