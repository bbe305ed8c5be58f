import fs from 'node:fs';
import path from 'node:path';
import type { ChangeEvent } from '../types';
import { FolderEvents, isAtOrBelow } from './folder-events';

export interface MonitorOptions {
  /** Checks the files at this interval, for file systems that do not report changes. */
  pollMilliseconds?: number | undefined;
  /** How long files must be left alone before they are looked at. */
  quietMilliseconds?: number | undefined;
  persistent?: boolean | undefined;
  ignores?: (file: string) => boolean;
}

/** Told of a change to a file, and of the id that was added: the file's own, or that of a folder above it. */
export type ChangeListener = (file: string, event: ChangeEvent, id: string) => void;

const QUIET_MILLISECONDS = 10;
const FALLBACK_POLL_MILLISECONDS = 1000;
const CLOCK_MILLISECONDS = 10;
const FOLDER = 'folder';

/** What changes when a file does; undefined while there is none. */
type Signature = string | undefined;

interface Watched {
  id: string;
  signature: Signature;
  /** Added by `addSideFiles` alone. */
  isSide: boolean;
  /** For a folder, the signatures of everything below it. */
  contents?: Map<string, string> | undefined;
}

/** Tells when files, or anything in folders, are created, changed or deleted. */
export class FileMonitor {
  private readonly watched = new Map<string, Watched>();
  private readonly linksTo = new Map<string, Set<string>>();
  private readonly suspects = new Set<string>();
  private readonly events: FolderEvents;
  private quietTimer: NodeJS.Timeout | undefined;
  private pollTimer: NodeJS.Timeout | undefined;
  private firstSuspicion = 0;

  constructor(
    private readonly options: MonitorOptions,
    private readonly onChange: ChangeListener,
  ) {
    const fallBack = () => this.poll(FALLBACK_POLL_MILLISECONDS);
    this.events = new FolderEvents(file => this.suspect(file), fallBack, options.persistent ?? true);
    if (options.pollMilliseconds !== undefined) this.poll(options.pollMilliseconds);
  }

  /** Watches more files. One that has changed since `readAt`, before it could be watched, is reported now. */
  add(ids: Iterable<string>, readAt: number): void {
    for (const id of ids) {
      const file = path.resolve(id);
      if (this.watched.get(file)?.isSide !== false) this.start(file, id, readAt, false);
    }
  }

  /**
   * Watches paths that mostly do not exist. What is inside a folder at one does not count. They are kept until the
   * end, as a build that reuses modules does not ask for them again.
   */
  addSideFiles(files: Iterable<string>, readAt: number): void {
    for (const file of files) {
      if (!this.watched.has(file)) this.start(file, file, readAt, true);
    }
  }

  keepOnly(ids: Set<string>): void {
    for (const [file, { id, isSide }] of this.watched) {
      if (!isSide && !ids.has(id)) this.watched.delete(file);
    }
  }

  close(): void {
    this.events.close();
    this.watched.clear();
    clearTimeout(this.quietTimer);
    clearInterval(this.pollTimer);
  }

  private start(file: string, id: string, readAt: number, isSide: boolean): void {
    this.watchFolder(path.dirname(file));
    const stats = this.stat(file);
    const signature = signatureOf(stats);
    // The clock of file times is coarse. For a path that was missing, any doubt is settled by building again.
    const since = isSide ? readAt - CLOCK_MILLISECONDS : readAt + 1;
    const isStale = stats && (isSide || stats.isFile()) && stats.ctimeMs > since && stats.ctimeMs <= Date.now() + 1;
    const contents = signature === FOLDER && !isSide ? this.scan(file) : undefined;
    this.watched.set(file, { id, signature: isStale ? 'stale' : signature, isSide, contents });
    if (isStale) this.suspect(file);
  }

  private watchFolder(folder: string): void {
    if (this.options.pollMilliseconds === undefined) this.events.watch(folder);
  }

  private poll(milliseconds: number): void {
    this.pollTimer ??= setInterval(() => this.compare([...this.watched.keys()]), milliseconds);
    if (this.options.persistent === false) this.pollTimer.unref();
  }

  private suspect(file: string): void {
    const affected = this.watchedAround(file);
    if (affected.length === 0 && !this.events.has(file)) return;
    if (this.events.has(file)) this.events.restart(file);
    if (this.suspects.size === 0) this.firstSuspicion = performance.now();
    for (const suspect of affected) this.suspects.add(suspect);

    // A file that never comes to rest must not hold builds back for ever.
    const quiet = this.options.quietMilliseconds ?? QUIET_MILLISECONDS;
    if (performance.now() - this.firstSuspicion > quiet * 50) return;
    clearTimeout(this.quietTimer);
    this.quietTimer = setTimeout(() => {
      const suspects = [...this.suspects];
      this.suspects.clear();
      this.compare(suspects);
    }, quiet);
  }

  /** The watched paths that activity at this one can have changed. */
  private watchedAround(file: string): string[] {
    const affected = [...(this.linksTo.get(file) ?? [])];
    if (this.events.has(file)) affected.push(...[...this.watched.keys()].filter(other => isAtOrBelow(other, file)));
    if (this.watched.has(file)) affected.push(file);
    for (let inner = file, folder = path.dirname(file); folder !== inner; inner = folder, folder = path.dirname(folder)) {
      if (this.watched.get(folder)?.contents && !this.options.ignores?.(file)) affected.push(folder);
    }
    return affected;
  }

  private compare(files: string[]): void {
    for (const file of files) {
      const watched = this.watched.get(file);
      if (!watched) continue;
      const { id, signature: before, contents: contentsBefore = new Map<string, string>() } = watched;
      watched.signature = signatureOf(this.stat(file));
      watched.contents = watched.signature === FOLDER && !watched.isSide ? this.scan(file) : undefined;
      this.report(id, before, watched.signature, id);
      for (const inner of new Set([...contentsBefore.keys(), ...(watched.contents?.keys() ?? [])])) {
        this.report(inner, contentsBefore.get(inner), watched.contents?.get(inner), id);
      }
    }
  }

  private report(file: string, before: Signature, after: Signature, id: string): void {
    if (before !== after) this.onChange(file, before === undefined ? 'create' : after === undefined ? 'delete' : 'update', id);
  }

  private scan(folder: string, contents = new Map<string, string>()): Map<string, string> {
    this.watchFolder(folder);
    for (const entry of attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []) {
      const file = path.join(folder, entry.name);
      if (this.options.ignores?.(file)) continue;
      const signature = entry.isDirectory() ? undefined : signatureOf(this.stat(file));
      if (entry.isDirectory()) this.scan(file, contents);
      else if (signature !== undefined) contents.set(file, signature);
    }
    return contents;
  }

  /** Follows a link, and watches its target too, whose changes are reported in another folder. */
  private stat(file: string): fs.Stats | undefined {
    return attempt(() => {
      const stats = fs.lstatSync(file, { throwIfNoEntry: false });
      if (!stats?.isSymbolicLink()) return stats;
      const target = fs.realpathSync(file);
      this.linksTo.set(target, (this.linksTo.get(target) ?? new Set<string>()).add(file));
      this.watchFolder(path.dirname(target));
      return fs.statSync(target);
    });
  }
}

function signatureOf(stats: fs.Stats | undefined): Signature {
  return stats && (stats.isDirectory() ? FOLDER : `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.mode}`);
}

// A file that cannot be reached is as good as missing; the build says why.
function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
