import type { ChangeEvent, RollupWatcher, RollupWatchOptions } from '../types';
import { WatchEmitter } from './emitter';
import { WatchTask } from './task';

/** Builds each configuration, and builds it again whenever one of its files changes. */
export function watch(configs: RollupWatchOptions | RollupWatchOptions[]): RollupWatcher {
  const watcher = new Watcher();
  // The caller has yet to add its listeners.
  process.nextTick(() => {
    watcher.start([configs].flat()).catch((error: unknown) => watcher.reportFailure(error));
  });
  return watcher.emitter.asWatcher;
}

/** What two changes to one file amount to; null if they cancel out. */
function combine(earlier: ChangeEvent | undefined, later: ChangeEvent): ChangeEvent | null {
  if (earlier === 'create') return later === 'delete' ? null : 'create';
  return earlier === 'delete' && later === 'create' ? 'update' : later;
}

/** Runs rounds of builds, one at a time, each for the changes that came since the last. */
export class Watcher {
  readonly emitter = new WatchEmitter(() => this.close());
  private readonly changes = new Map<string, ChangeEvent>();
  private tasks: WatchTask[] = [];
  private delayTimer: NodeJS.Timeout | undefined;
  private isRunning = true;
  private isClosed = false;

  /** Settles after the first round. It rejects if the configurations cannot be watched at all. */
  async start(configs: RollupWatchOptions[]): Promise<void> {
    if (this.isClosed) return;
    this.tasks = WatchTask.for(configs, this.emitter, (file, event) => this.noteChange(file, event));
    await this.runRound(false);
  }

  async reportFailure(error: unknown): Promise<void> {
    if (!this.emitter.hasListeners('event')) throw error;
    await this.emitter.emit('event', { code: 'ERROR', error, result: null });
    await this.emitter.emit('event', { code: 'END' });
  }

  private async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    clearTimeout(this.delayTimer);
    for (const task of this.tasks) task.close();
    try {
      await this.emitter.emit('close');
    } finally {
      this.emitter.removeAllListeners();
    }
  }

  private noteChange(file: string, event: ChangeEvent): void {
    const combined = combine(this.changes.get(file), event);
    if (combined) this.changes.set(file, combined);
    else this.changes.delete(file);
    this.schedule();
  }

  private schedule(): void {
    if (this.isRunning || this.isClosed) return;
    clearTimeout(this.delayTimer);
    this.delayTimer = setTimeout(() => void this.runRound(true), Math.max(...this.tasks.map(task => task.buildDelay)));
  }

  private async runRound(isRestart: boolean): Promise<void> {
    this.isRunning = true;
    try {
      if (isRestart) await this.announceChanges();
      await this.emitter.emit('event', { code: 'START' });
      for (const task of this.tasks) await task.runIfStale();
      await this.emitter.emit('event', { code: 'END' });
    } catch (error) {
      await this.reportFailure(error);
    } finally {
      this.isRunning = false;
    }
    if (this.changes.size > 0) this.schedule();
  }

  private async announceChanges(): Promise<void> {
    // Plugins must hear of every change that the coming builds will see, so also of those made while they listen.
    while (this.changes.size > 0) {
      const changes = [...this.changes];
      this.changes.clear();
      await Promise.all(changes.map(([file, event]) => this.emitter.emit('change', file, { event })));
    }
    await this.emitter.emit('restart');
    this.emitter.removeListenersForCurrentRun();
  }
}
