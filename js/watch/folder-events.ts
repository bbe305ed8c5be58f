import fs from 'node:fs';
import path from 'node:path';

export function isAtOrBelow(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/**
 * Reports activity in folders. A report is only a reason to look: it may be false, and it does not say what happened.
 * Folders are watched, not files, because editors and git replace files instead of changing them.
 */
export class FolderEvents {
  private readonly watchers = new Map<string, fs.FSWatcher | undefined>();

  constructor(
    private readonly onActivity: (file: string) => void,
    private readonly onUnavailable: () => void,
    private readonly persistent: boolean,
  ) {}

  has(folder: string): boolean {
    return this.watchers.has(folder);
  }

  /** Watches a folder, which need not exist, and those above it, any of which could be renamed or made. */
  watch(folder: string): void {
    if (this.watchers.has(folder)) return;
    if (path.dirname(folder) !== folder) this.watch(path.dirname(folder));
    this.start(folder);
  }

  /** Watches whatever is now at and below a path. Parents come first, so a folder made in between is found or reported. */
  restart(replaced: string): void {
    for (const folder of this.watchers.keys()) {
      if (isAtOrBelow(folder, replaced)) this.start(folder);
    }
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher?.close();
    this.watchers.clear();
  }

  private start(folder: string): void {
    this.watchers.get(folder)?.close();
    this.watchers.set(folder, undefined);
    try {
      const watcher = fs.watch(folder, { persistent: this.persistent }, (event, name) => {
        const file = path.join(folder, name ?? '');
        // On Windows a folder "changes" whenever one of its files does.
        if (!(event === 'change' && name && this.watchers.has(file))) this.onActivity(file);
      });
      watcher.on('error', () => this.onActivity(folder));
      this.watchers.set(folder, watcher);
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (!['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM', 'ELOOP', 'ENAMETOOLONG'].includes(code)) this.onUnavailable();
    }
  }
}
