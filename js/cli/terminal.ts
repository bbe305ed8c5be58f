import path from 'node:path';
import type { LogLevel, RollupLog } from '../types';
import { callEngine } from './engine';
import type { Dialect } from './engine';

export interface FileSize {
  name: string;
  bytes: number;
}

type Status =
  | { line: 'starting'; inputs: string[]; targets: string[]; isWatching: boolean }
  | { line: 'finished'; targets: string[]; files: FileSize[]; milliseconds: number }
  | { line: 'watchHeading'; clearsScreen: boolean }
  | { line: 'waitingForChanges' }
  | { line: 'waitingForInput'; input: string }
  | { line: 'runningHook'; hook: string; command: string }
  | { line: 'phases'; phases: { name: string; milliseconds: number; bytes: number }[] };

const OWN_CODE = __dirname + path.sep;
const MAX_CAUSES = 10;

/** Prints through `process.stderr`, in order with whatever plugins print. */
export class Terminal {
  isSilent = false;

  constructor(readonly dialect: Dialect) {}

  status(status: Status): void {
    if (!this.isSilent) this.print('status', status);
  }

  log(level: LogLevel, log: RollupLog): void {
    if (!this.isSilent) this.print('message', { message: describe(level, log) });
  }

  warnings(logs: RollupLog[], showAll: boolean): void {
    if (!this.isSilent) this.print('warnings', { messages: logs.map(log => describe('warn', log)), showAll });
  }

  error(error: unknown): void {
    this.print('message', { message: describeError(error, MAX_CAUSES) });
  }

  fileHeading(name: string): string {
    return callEngine('status', { dialect: this.dialect, isTerminal: Boolean(process.stdout.isTTY), line: 'fileHeading', name });
  }

  fail(error: unknown): void {
    try {
      this.error(error);
    } catch {
      // The engine itself did not load, and the error says why.
      process.stderr.write(`error: ${error instanceof Error ? error.message : String(error)}\n`);
    }
    this.exit(1);
  }

  /** Exits once all that was printed has left the process. */
  exit(status: number): void {
    process.exitCode = status;
    process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
  }

  private print(action: string, request: object): void {
    const text = callEngine<string>(action, { dialect: this.dialect, isTerminal: Boolean(process.stderr.isTTY), ...request });
    if (text) process.stderr.write(text);
  }
}

// Plugins put anything in these fields, and only text and numbers can be shown.
function text(value: unknown): string | undefined {
  return typeof value === 'string' ? Buffer.from(value).toString() : undefined;
}

function describe(level: string, log: RollupLog): Record<string, unknown> {
  return {
    level,
    code: text(log.code),
    message: text(log.message) ?? String(log.message),
    file: log.loc || log.frame || log.plugin ? (text(log.loc?.file) ?? text(log.id)) : undefined,
    line: Number(log.loc?.line),
    column: Number(log.loc?.column),
    frame: text(log.frame),
    plugin: text(log.plugin),
    url: text(log.url),
  };
}

function describeError(thrown: unknown, causes: number): Record<string, unknown> {
  const error = (typeof thrown === 'object' && thrown !== null ? thrown : { message: String(thrown) }) as RollupLog & Partial<Error>;
  const isDeliberate = error.name === 'RollupError';
  const cause = error.cause as Partial<Error> | undefined;
  const addsToMessage = cause !== undefined && cause !== null && !(isDeliberate && String(error.message).includes(String(cause.message)));
  return {
    ...describe('error', error),
    name: text(error.name),
    stack: isDeliberate ? undefined : usersFrames(text(error.stack)),
    cause: addsToMessage && causes > 0 ? describeError(cause, causes - 1) : undefined,
  };
}

function usersFrames(stack = ''): string | undefined {
  const isUsers = (line: string) => /^\s+at .*:\d+:\d+\)?$/.test(line) && !line.includes(OWN_CODE) && !/[( ]node:/.test(line);
  // Node starts the stack of a syntax error with its place and its line of code.
  const place = /^(\S.*:\d+\n.*\n\s*\^+)\n/.exec(stack)?.[1];
  return [...(place ? [place] : []), ...stack.split('\n').filter(isUsers)].join('\n') || undefined;
}
