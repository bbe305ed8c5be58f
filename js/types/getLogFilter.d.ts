import type { RollupLog } from './common';

export type GetLogFilter = typeof getLogFilter;

/** Turns filters in the syntax of `--filterLogs` into a test for logs. */
export declare function getLogFilter(filters: string[]): (log: RollupLog) => boolean;
