import type { ChangeEvent } from '../types';

/** What has happened since the last round of builds. */
export interface Batch {
  /** Each file's changes taken together. A file that came and went is not among them. */
  changes: [file: string, event: ChangeEvent][];
  /** To be run once the changes are told, so that no build sees a change of which its plugins have not heard. */
  consequences: (() => void)[];
}

/** Collects changes, and hands them over once they have stopped coming for a while. */
export class Inbox {
  private readonly files = new Map<string, { existed: boolean; exists: boolean }>();
  private readonly consequences: (() => void)[] = [];
  private timer: NodeJS.Timeout | undefined;
  private wake: (() => void) | undefined;
  private isClosed = false;
  quietMilliseconds = 0;

  add(file: string, event: ChangeEvent, consequence: () => void): void {
    this.files.set(file, { existed: this.files.get(file)?.existed ?? event !== 'create', exists: event !== 'delete' });
    this.consequences.push(consequence);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.wake?.();
    }, this.quietMilliseconds);
  }

  /** Null once it is closed. */
  async next(): Promise<Batch | null> {
    while (!this.isClosed && (this.timer || this.files.size === 0)) {
      await new Promise<void>((wake) => (this.wake = wake));
    }
    if (this.isClosed) return null;
    const changes: Batch['changes'] = [];
    for (const [file, { existed, exists }] of this.files) {
      if (existed || exists) changes.push([file, !exists ? 'delete' : existed ? 'update' : 'create']);
    }
    this.files.clear();
    return { changes, consequences: this.consequences.splice(0) };
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    this.wake?.();
  }
}
