// How plugins speak: `this.debug`, `info`, `warn` and `error`, and the marks that say who spoke.
import { positionOutsideTransform } from '../logs/catalogue';
import { isShown, readLog, type LogInput } from '../logs/delivery';
import { fail, isError, messageOf, toError } from '../logs/failure';
import type { LogHandler, LogLevel, LogLevelOption, RollupLog, TransformPluginContext } from '../types';

export type Voice = Pick<TransformPluginContext, LogLevel | 'error'>;
export type Position = Parameters<Voice['error']>[1];

/** Adds to a log what its author need not say. */
type Stamp = (log: RollupLog, level: LogLevel | 'error', position: Position) => RollupLog;

/** The fields that a hook's subject adds to a log: the module being transformed, and the position in it. */
export type Subject = (position: Position) => Partial<RollupLog>;

const CODES = { debug: 'PLUGIN_LOG', info: 'PLUGIN_LOG', warn: 'PLUGIN_WARNING', error: 'PLUGIN_ERROR' };

export function voice(send: LogHandler, threshold: LogLevelOption, stamp: Stamp = (log) => log): Voice {
  const speak = (level: LogLevel) => (input: LogInput, position?: Position) => {
    if (isShown(level, threshold)) send(level, stamp(readLog(input), level, position));
  };
  return {
    debug: speak('debug'),
    info: speak('info'),
    warn: speak('warn'),
    error: (input, position) => fail(stamp(readLog(input), 'error', position)),
  };
}

/** The voice of a plugin's ordinary hooks. Without a `subject`, a position has nothing to point into. */
export function pluginVoice(plugin: string, send: LogHandler, threshold: LogLevelOption, subject?: Subject): Voice {
  return voice(send, threshold, (log, level, position) => {
    if (position !== undefined && position !== null && !subject && level !== 'error') {
      send('warn', positionOutsideTransform(plugin));
    }
    // A plugin's own frame may show more than the code that the hook was given.
    return signed(log, level, { ...subject?.(position), ...(log.frame && { frame: log.frame }), plugin });
  });
}

/** The error to report for whatever a plugin's hook threw or rejected with. */
export function blame(thrown: unknown, fields: Partial<RollupLog>): Error {
  const log = typeof thrown === 'object' && thrown !== null ? (thrown as RollupLog) : { message: messageOf(thrown) };
  return toError(signed(log, 'error', fields));
}

/** An `Error` keeps its identity if it can take the fields. Anything else is copied, as plugins reuse their logs. */
function signed(log: RollupLog, level: keyof typeof CODES, fields: Partial<RollupLog>): RollupLog {
  const { code, pluginCode } = log;
  const isOwnCode = !pluginCode && code !== undefined && code !== null && !Object.values(CODES).includes(code);
  const signature = { ...fields, ...(isOwnCode && { pluginCode: code }), code: CODES[level] };
  if (!isError(log)) return { ...log, message: messageOf(log), ...signature };
  if (Object.entries(signature).every(([name, value]) => Reflect.set(log, name, value))) return log;
  return { ...log, message: messageOf(log), ...signature, cause: log };
}
