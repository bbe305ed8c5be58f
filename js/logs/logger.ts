import { sortByOrder } from '../plugins/hooks';
import type {
  InputOptions,
  LoggingFunctionWithPosition,
  LogHandler,
  LogLevel,
  LogLevelOption,
  MinimalPluginContext,
  Plugin,
  PluginContextMeta,
  RollupLog,
} from '../types';
import { positionOutsideTransform } from './catalogue';
import { fail, prefixMessage, toLog, toPluginError, type LogLike } from './errors';

type LogMethods = Pick<MinimalPluginContext, LogLevel | 'error'>;

const RANKS: Record<LogLevelOption, number> = { debug: 0, info: 1, warn: 2, silent: 3 };

export function isShown(level: LogLevel, threshold: LogLevelOption): boolean {
  return !(RANKS[level] < RANKS[threshold]);
}

function print(level: LogLevel, log: RollupLog): void {
  console[level](log.message);
}

function withToString(log: RollupLog): RollupLog {
  Reflect.defineProperty(log, 'toString', { value: () => log.message, writable: true, configurable: true });
  return log;
}

/** The last stop of a log: the `onLog` option, then `onwarn`, then `fallback`. */
export function userLogHandler(options: InputOptions, threshold: LogLevelOption, fallback: LogHandler = print): LogHandler {
  const { onLog, onwarn } = options;
  const byDefault: LogHandler = (level, log) => {
    if (level === 'warn' && onwarn) onwarn(withToString(log), (warning) => fallback('warn', toLog(warning)));
    else fallback(level, log);
  };
  if (!onLog) return byDefault;
  return (level, log) =>
    onLog(level, withToString(log), (newLevel, newLog) => {
      if (newLevel === 'error') fail(toLog(newLog));
      if (isShown(newLevel, threshold)) byDefault(newLevel, toLog(newLog));
    });
}

/** Passes logs through the plugins' `onLog` hooks and on to `last`. */
export function createLogger(plugins: Plugin[], last: LogHandler, threshold: LogLevelOption, meta: PluginContextMeta): LogHandler {
  const hooks = sortByOrder(plugins, 'onLog');

  // A plugin never gets back a log that it raised while handling one.
  function pass(level: LogLevel, log: RollupLog, senders: Plugin[]): void {
    prefixMessage(log);
    if (!isShown(level, threshold)) return;
    for (const { plugin, handler } of hooks) {
      if (senders.includes(plugin)) continue;
      const relay = (newLevel: LogLevel) => (newLog: LogLike) => {
        if (isShown(newLevel, threshold)) pass(newLevel, toLog(newLog), [...senders, plugin]);
      };
      const error = (newLog: LogLike): never => fail(toLog(newLog));
      const context = { debug: relay('debug'), info: relay('info'), warn: relay('warn'), error, meta };
      if (handler.call(context, level, log) === false) return;
    }
    last(level, log);
  }

  return (level, log) => pass(level, log, []);
}

/** A plugin's `this.debug`, `this.info`, `this.warn` and `this.error`. */
export function pluginLogMethods(plugin: string, logger: LogHandler, threshold: LogLevelOption): LogMethods {
  const method = (level: LogLevel): LoggingFunctionWithPosition => {
    if (!isShown(level, threshold)) return () => undefined;
    return (logLike, position) => {
      if ((position ?? null) !== null) logger('warn', positionOutsideTransform(plugin));
      const log = toLog(logLike);
      if (log.code && !log.pluginCode) log.pluginCode = log.code;
      logger(level, Object.assign(log, { code: level === 'warn' ? 'PLUGIN_WARNING' : 'PLUGIN_LOG', plugin }));
    };
  };
  return {
    debug: method('debug'),
    info: method('info'),
    warn: method('warn'),
    error(log) {
      throw toPluginError(toLog(log), plugin);
    },
  };
}
