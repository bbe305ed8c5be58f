import { configuredHandler, present } from '../logs/delivery';
import { idFilter } from '../plugins/filters';
import type { ChokidarOptions, RollupWatchOptions } from '../types';
import type { MonitorOptions } from './file-monitor';
import { isAtOrBelow } from './folder-events';

type Matcher = string | RegExp | ((file: string) => boolean);
type PathTests = Record<'isIgnored' | 'ignores', (file: string) => boolean>;

/** Applies `watch.chokidar`, and the environment variables that go with it, to Furl's own monitor. */
export function monitorOptions(config: RollupWatchOptions, targets: string[]): MonitorOptions & PathTests {
  const options = (config.watch && config.watch.chokidar) || {};
  warnOfUnsupported(options, config);
  const { awaitWriteFinish } = options;
  const { CHOKIDAR_USEPOLLING, CHOKIDAR_INTERVAL } = process.env;
  const polls = CHOKIDAR_USEPOLLING ? !['false', '0'].includes(CHOKIDAR_USEPOLLING.toLowerCase()) : options.usePolling;
  const tests = ([options.ignored ?? []].flat() as Matcher[]).map(matcher => (typeof matcher === 'function' ? matcher : pathTest(matcher)));
  const isIgnored = (file: string) => tests.some(test => test(file));
  const outputFolders = targets.filter(target => !isAtOrBelow(process.cwd(), target));
  return {
    pollMilliseconds: polls ? Number(CHOKIDAR_INTERVAL) || (options.interval ?? 100) : undefined,
    quietMilliseconds: awaitWriteFinish ? ((awaitWriteFinish as { stabilityThreshold?: number }).stabilityThreshold ?? 2000) : undefined,
    persistent: options.persistent,
    isIgnored,
    // A watched folder may hold the output, whose writing must not set off the next build.
    ignores: file => isIgnored(file) || outputFolders.some(target => isAtOrBelow(file, target) || file === `${target}.map`),
  };
}

function pathTest(pattern: string | RegExp): (file: string) => boolean {
  return idFilter(typeof pattern === 'string' ? [pattern, `${pattern}/**`] : pattern);
}

function warnOfUnsupported({ cwd, depth, followSymlinks }: ChokidarOptions, config: RollupWatchOptions): void {
  const names = Object.entries({ cwd, depth, followSymlinks: followSymlinks === false || undefined }).filter(([, value]) => value !== undefined);
  if (names.length === 0 || config.logLevel === 'silent') return;
  const message = `Furl's watcher does not support ${names.map(([name]) => `watch.chokidar.${name}`).join(' or ')}; remove it, or use watch.exclude`;
  configuredHandler(config, config.logLevel ?? 'info')('warn', present({ code: 'UNKNOWN_OPTION', message }));
}
