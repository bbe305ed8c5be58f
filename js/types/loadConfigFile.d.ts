import type { LogHandler, MergedRollupOptions, RollupLog } from './index';

export interface BatchWarnings {
  readonly count: number;
  readonly warningOccurred: boolean;
  add: (warning: RollupLog) => void;
  flush: () => void;
  log: LogHandler;
}

export type LoadConfigFile = typeof loadConfigFile;

export declare function loadConfigFile(
  fileName: string,
  flags?: Record<string, unknown>,
  watchMode?: boolean,
): Promise<{ options: MergedRollupOptions[]; warnings: BatchWarnings }>;
