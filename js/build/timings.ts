import type { SerializedTimings } from '../types';

/** The measurements behind `getTimings()`: milliseconds, change in memory, and memory afterwards. */
export class Timings {
  private readonly totals: SerializedTimings = {};

  /** Returns the function that ends the measurement. Times under one label add up. */
  start(label: string): () => void {
    const total = (this.totals[label] ??= [0, 0, 0]);
    const memory = process.memoryUsage.rss();
    const time = performance.now();
    return () => {
      total[0] += performance.now() - time;
      total[2] = process.memoryUsage.rss();
      total[1] += total[2] - memory;
    };
  }

  /** Adds a phase that the engine measured. */
  add(label: string, milliseconds: number, allocated: number): void {
    const total = (this.totals[label] ??= [0, 0, 0]);
    this.totals[label] = [total[0] + milliseconds, total[1] + allocated, process.memoryUsage.rss()];
  }

  snapshot(): SerializedTimings {
    return structuredClone(this.totals);
  }
}
