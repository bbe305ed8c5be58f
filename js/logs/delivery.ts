// The last part of a log's way: the config's `onLog`, then its `onwarn`, then the console or the terminal.
import type { InputOptions, LoggingFunction, LogHandler, LogLevel, LogLevelOption, RollupLog } from '../types';
import { fail } from './failure';
import { headedMessage } from './heading';

/** A log in any of the forms that plugins and handlers may give. */
export type LogInput = Parameters<LoggingFunction>[0];

const BY_URGENCY: readonly LogLevelOption[] = ['debug', 'info', 'warn', 'silent'];

export function isShown(level: LogLevel, threshold: LogLevelOption): boolean {
  return BY_URGENCY.indexOf(level) >= BY_URGENCY.indexOf(threshold);
}

export function readLog(input: LogInput): RollupLog {
  const value: unknown = typeof input === 'function' ? input() : input;
  return typeof value === 'object' && value !== null ? (value as RollupLog) : { message: String(value) };
}

function asText(this: RollupLog): string {
  return this.message;
}

/** Gives a log its heading, and makes it print as its message. A frozen log stays as it is. */
export function present(log: RollupLog): RollupLog {
  Reflect.set(log, 'message', headedMessage(log));
  Reflect.defineProperty(log, 'toString', { value: asText, enumerable: false, writable: true, configurable: true });
  return log;
}

const toConsole: LogHandler = (level, log) => console[level](log.message);

/** Takes logs that have been through `present`. Whatever the config's handlers pass on ends at `print`. */
export function configuredHandler(
  { onLog, onwarn }: Pick<InputOptions, 'onLog' | 'onwarn'>,
  threshold: LogLevelOption,
  print: LogHandler = toConsole,
): LogHandler {
  // A handler that rewords the log that it was given has had the last word.
  const passedOn = (input: LogInput, given: RollupLog): RollupLog => input === given ? given : present(readLog(input));
  const byDefault: LogHandler = (level, log) => {
    if (level === 'warn' && onwarn) onwarn(log, (input) => print(level, passedOn(input, log)));
    else print(level, log);
  };
  if (!onLog) return byDefault;
  return (level, log) =>
    onLog(level, log, (newLevel, input) => {
      if (newLevel === 'error') fail(passedOn(input, log));
      if (isShown(newLevel, threshold)) byDefault(newLevel, passedOn(input, log));
    });
}
