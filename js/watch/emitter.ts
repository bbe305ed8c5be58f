import type { RollupWatcher } from '../types';

type Listener = (...values: never[]) => unknown;

/** A watcher's events. Emitting waits for all listeners, so each can hold the next step back. */
export class WatchEmitter {
  private readonly lasting = new Map<string, Listener[]>();
  private readonly ofCurrentRun = new Map<string, Listener[]>();

  constructor(readonly close: () => Promise<void>) {}

  get asWatcher(): RollupWatcher {
    return this as unknown as RollupWatcher;
  }

  async emit(event: string, ...values: unknown[]): Promise<void> {
    const listeners = [...(this.ofCurrentRun.get(event) ?? []), ...(this.lasting.get(event) ?? [])];
    await Promise.all(listeners.map(listener => listener(...(values as never[]))));
  }

  hasListeners(event: string): boolean {
    return Boolean(this.lasting.get(event)?.length);
  }

  on(event: string, listener: Listener): this {
    this.lasting.set(event, [...(this.lasting.get(event) ?? []), listener]);
    return this;
  }

  once(event: string, listener: Listener): this {
    const single: Listener = (...values) => {
      this.off(event, single);
      return listener(...values);
    };
    return this.on(event, single);
  }

  off(event: string, listener: Listener): this {
    const listeners = this.lasting.get(event) ?? [];
    if (listeners.includes(listener)) listeners.splice(listeners.indexOf(listener), 1);
    return this;
  }

  /** Listens until the next round of builds starts. */
  onCurrentRun(event: string, listener: Listener): this {
    this.ofCurrentRun.set(event, [...(this.ofCurrentRun.get(event) ?? []), listener]);
    return this;
  }

  removeListenersForCurrentRun(): this {
    this.ofCurrentRun.clear();
    return this;
  }

  removeAllListeners(): this {
    this.lasting.clear();
    return this.removeListenersForCurrentRun();
  }
}
