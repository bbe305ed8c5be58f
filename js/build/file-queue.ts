/** Limits how many file operations are under way at once. */
export class FileQueue {
  private readonly waiting: (() => void)[] = [];
  private next = 0;

  constructor(private free: number) {}

  async run<Result>(operation: () => Promise<Result>): Promise<Result> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((start) => this.waiting.push(start));
    try {
      return await operation();
    } finally {
      const start = this.waiting[this.next];
      if (start) {
        this.next++;
        start();
      } else {
        this.waiting.length = this.next = 0;
        this.free++;
      }
    }
  }
}
