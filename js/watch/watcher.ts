import type { RollupWatcher, RollupWatchOptions } from '../types';
import { Inbox, type Batch } from './inbox';
import { Listeners } from './listeners';
import { WatchTask } from './task';

export function watch(configs: RollupWatchOptions | RollupWatchOptions[]): RollupWatcher {
  const watcher = new Watcher();
  // The caller has yet to add its listeners.
  setImmediate(() => watcher.start([configs].flat()));
  return watcher;
}

/** Builds its configurations, waits for changes, and builds those that they touch, until it is closed. */
export class Watcher extends Listeners implements RollupWatcher {
  private readonly inbox = new Inbox();
  private tasks: WatchTask[] = [];
  private isClosed = false;

  /** Throws if the configurations cannot be watched. All later failures are `ERROR` events. */
  start(configs: RollupWatchOptions[]): void {
    if (this.isClosed) return;
    this.tasks = WatchTask.for(configs, this, this.inbox);
    this.inbox.quietMilliseconds = Math.max(...this.tasks.map((task) => task.buildDelay));
    void this.loop();
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    this.inbox.close();
    const told = [this.emit('close'), ...this.tasks.map((task) => task.close())];
    this.removeAllListeners();
    await Promise.all(told);
  }

  private async loop(): Promise<void> {
    await this.round(undefined);
    for (let batch; (batch = await this.inbox.next()); ) await this.round(batch);
  }

  private async round(batch: Batch | undefined): Promise<void> {
    try {
      if (batch) await this.announce(batch);
      await this.emit('event', { code: 'START' });
      for (const task of this.tasks) await task.runIfStale();
    } catch (error) {
      await this.emit('event', { code: 'ERROR', error, result: null });
    }
    await this.emit('event', { code: 'END' });
  }

  private async announce({ changes, consequences }: Batch): Promise<void> {
    const told = changes.flatMap(([file, event]) => [
      this.emit('change', file, { event }),
      ...this.tasks.map((task) => task.tellPlugins('watchChange', file, { event })),
    ]);
    for (const consequence of consequences) consequence();
    await Promise.all(told);
    await this.emit('restart');
    this.removeListenersForCurrentRun();
  }
}
