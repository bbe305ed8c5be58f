import type { LogLevel, RollupLog } from '../types';
import type { BatchWarnings } from '../types/loadConfigFile';
import { getLogFilter } from './getLogFilter';
import type { Terminal } from './terminal';

/** Prints notes at once, and holds warnings back so that those of one kind are printed together. */
export function createLogQueue(terminal: Terminal, filterFlags: string[] = []): BatchWarnings {
  const filters = [...filterFlags, ...(process.env['ROLLUP_FILTER_LOGS']?.split(',') ?? [])].filter(Boolean);
  const isWanted = getLogFilter(filters);
  let waiting: RollupLog[] = [];
  let warningOccurred = false;

  const log = (level: LogLevel, entry: RollupLog) => {
    if (!isWanted(entry)) return;
    if (level === 'warn') {
      warningOccurred = true;
      waiting.push(entry);
    } else {
      terminal.log(level, entry);
    }
  };
  return {
    add: warning => log('warn', warning),
    get count() {
      return waiting.length;
    },
    flush() {
      if (waiting.length > 0) terminal.warnings(waiting, filters.length > 0);
      waiting = [];
    },
    log,
    get warningOccurred() {
      return warningOccurred;
    },
  };
}
