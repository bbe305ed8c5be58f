import path from 'node:path';
import { markChanged } from '../build/module-cache';
import type { BuildSession } from '../build/session';
import { prepareBuild, runBuild } from '../build/start';
import { fail } from '../logs/failure';
import { idFilter } from '../plugins/filters';
import type { OutputOptions, RollupBuild, RollupCache, RollupError, RollupWatchOptions, WatcherOptions } from '../types';
import { monitorOptions } from './chokidar-options';
import { FileMonitor } from './file-monitor';
import { isAtOrBelow } from './folder-events';
import type { Inbox } from './inbox';
import type { Listeners } from './listeners';

/** One configuration under watch: its files, and what its last build left to reuse. */
export class WatchTask {
  readonly buildDelay: number;
  private readonly settings: WatcherOptions;
  private readonly outputs: OutputOptions[];
  private readonly targets: string[];
  private readonly isWatched: (id: string) => boolean;
  private readonly isOutputOrIgnored: (file: string) => boolean;
  private readonly monitor: FileMonitor;
  private readonly staleIds = new Set<string>();
  private cache: RollupCache | undefined;
  /** The last build that got as far as having plugins. */
  private latest: BuildSession | undefined;
  private isStale = true;
  private isClosed = false;

  private constructor(
    private readonly config: RollupWatchOptions,
    private readonly listeners: Listeners,
    inbox: Inbox,
  ) {
    this.settings = config.watch || {};
    this.buildDelay = this.settings.buildDelay ?? 0;
    this.outputs = outputsOf(config);
    this.targets = this.outputs.flatMap(({ file, dir }) => (file || dir ? path.resolve(file || dir || '') : []));
    const options = monitorOptions(config, this.targets);
    const passesFilter = idFilter({ include: this.settings.include ?? [], exclude: this.settings.exclude ?? [] });
    this.isWatched = id => !id.includes('\0') && passesFilter(id) && !options.isIgnored(id);
    this.isOutputOrIgnored = options.ignores;
    this.monitor = new FileMonitor(options, (file, event, id) => {
      inbox.add(file, event, () => {
        this.isStale = true;
        this.staleIds.add(id);
      });
      this.settings.onInvalidate?.(file);
    });
  }

  static for(configs: RollupWatchOptions[], listeners: Listeners, inbox: Inbox): WatchTask[] {
    const watched = configs.filter(config => config.watch !== false);
    if (watched.length === 0) fail({ code: 'INVALID_OPTION', message: 'every configuration has "watch": false, so there is nothing to watch' });
    watched.forEach(refuseInputInsideOutput);
    return watched.map(config => new WatchTask(config, listeners, inbox));
  }

  close(): Promise<void> {
    this.isClosed = true;
    this.monitor.close();
    return this.tellPlugins('closeWatcher');
  }

  async tellPlugins(hook: 'closeWatcher' | 'watchChange', ...parameters: unknown[]): Promise<void> {
    await this.latest?.driver.parallel(hook, parameters);
  }

  async runIfStale(): Promise<void> {
    if (!this.isStale || this.isClosed) return;
    this.isStale = false;
    const subject = { input: this.config.input, output: this.targets };
    await this.listeners.emit('event', { code: 'BUNDLE_START', ...subject });
    const start = Date.now();
    let result: RollupBuild | null = null;
    try {
      result = await this.build();
      if (this.isClosed) return await result.close();
      this.watch(result.watchFiles, start);
      this.refuseOwnOutput(result.watchFiles);
      if (!this.settings.skipWrite) await this.write(result);
      this.watch(result.watchFiles, start);
      this.monitor.keepOnly(new Set(result.watchFiles));
      this.watchSideFiles(start);
    } catch (error) {
      const { watchFiles = [], id, code, exporter } = (error ?? {}) as RollupError;
      const missing = code === 'UNRESOLVED_IMPORT' && id && exporter ? [path.resolve(path.dirname(id), exporter)] : entriesOf(this.config);
      this.watch([...watchFiles, ...(result?.watchFiles ?? []), ...missing.flatMap(possibleFiles)], start);
      this.watchSideFiles(start);
      // A plugin that failed on a module must see it again, even if it is changed back to what the cache has.
      if (typeof id === 'string' && this.cache) markChanged(this.cache, [], [id]);
      await this.listeners.emit('event', { code: 'ERROR', error, result });
      return;
    }
    await this.listeners.emit('event', { code: 'BUNDLE_END', duration: Date.now() - start, ...subject, result });
  }

  private async build(): Promise<RollupBuild> {
    if (this.cache) markChanged(this.cache, [...this.staleIds]);
    this.staleIds.clear();
    const usesCache = this.config.cache !== false;
    this.latest = await prepareBuild({ ...this.config, ...(usesCache && this.cache && { cache: this.cache }) }, true);
    const result = await runBuild(this.latest);
    this.cache = usesCache ? result.cache : undefined;
    return result;
  }

  private async write(result: RollupBuild): Promise<void> {
    const writes = this.outputs.map(output => result.write(output));
    await Promise.allSettled(writes);
    await Promise.all(writes);
  }

  private watch(ids: string[], readAt: number): void {
    const isOutput = (id: string) => this.outputs.some(({ file }) => file && path.resolve(file) === id);
    if (!this.isClosed) this.monitor.add(ids.filter(id => this.isWatched(id) && !isOutput(id)), readAt);
  }

  private watchSideFiles(readAt: number): void {
    const files = this.latest?.takeSideFiles() ?? [];
    const counts = (file: string) => this.isWatched(file) && !this.isOutputOrIgnored(file);
    if (!this.isClosed) this.monitor.addSideFiles(files.filter(counts), readAt);
  }

  private refuseOwnOutput(ids: string[]): void {
    const own = this.outputs.map(({ file }) => file && path.resolve(file)).find(file => file && ids.includes(file));
    if (own) fail({ code: 'OUTPUT_OVERWRITES_INPUT', message: `${own} is the output of this build, so it cannot be one of its inputs` });
  }
}

function outputsOf({ output = [] }: RollupWatchOptions): OutputOptions[] {
  const outputs = [output].flat();
  return outputs.length > 0 ? outputs : [{}];
}

/** The files that would satisfy an import of this path. The path itself covers a folder with an index. */
function possibleFiles(file: string): string[] {
  const stem = file.replace(/\.[cm]?js$/, '');
  return [file, ...['.mjs', '.js', '.cjs', '.jsx', '.ts', '.tsx', '.mts', '.cts', '.json'].map(extension => stem + extension)];
}

function entriesOf({ input = [] }: RollupWatchOptions): string[] {
  const ids = typeof input === 'string' ? [input] : Object.values(input);
  return ids.filter(id => typeof id === 'string' && !id.includes('\0')).map(id => path.resolve(id));
}

function refuseInputInsideOutput(config: RollupWatchOptions): void {
  if (config.watch && config.watch.allowInputInsideOutputPath) return;
  for (const { dir } of outputsOf(config)) {
    // Writing into the project's own folder is deliberate.
    if (typeof dir !== 'string' || isAtOrBelow(process.cwd(), path.resolve(dir))) continue;
    const entry = entriesOf(config).find(file => isAtOrBelow(file, path.resolve(dir)));
    if (entry === undefined) continue;
    fail({
      code: 'INVALID_OPTION',
      message: `the entry ${path.relative('', entry)} is inside the output folder ${dir}, so each build could set off the next. Choose another folder, or set watch.allowInputInsideOutputPath`,
    });
  }
}
