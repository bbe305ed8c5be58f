// Node ends without a word when all that is left is a promise that nothing will settle. This makes it an error.
import { unsettledHooks } from '../logs/catalogue';
import { toError } from '../logs/failure';
import type { Hook } from './hooks';

interface Call {
  hook: Hook;
  parameters: unknown[];
}

/** How to fail each piece of work that is under way, in all builds. They share one listener. */
const alarms = new Set<() => void>();

function raiseAlarms(): void {
  for (const raise of alarms) raise();
}

function describe({ hook: { name, plugin }, parameters: [first, second] }: Call): string {
  const subjects =
    name === 'resolveId' || name === 'resolveDynamicImport' ? [first, second]
    : name === 'transform' ? [second]
    : name === 'moduleParsed' || name === 'shouldTransformCachedModule' ? [(first as { id: string }).id]
    : name === 'load' || name === 'watchChange' ? [first]
    : [];
  const quoted = subjects.filter((subject) => typeof subject === 'string').map((subject) => JSON.stringify(subject));
  return [`(${plugin.name})`, name, ...quoted].join(' ');
}

/** Knows which hooks of one build have yet to answer. */
export class StallDetector {
  private readonly waitingFor = new Set<Call>();

  /** Waits for a hook's promise. `explain` makes the error for a rejection. */
  async follow(
    answer: PromiseLike<unknown>,
    hook: Hook,
    parameters: unknown[],
    explain: (reason: unknown, hook: Hook) => Error,
  ): Promise<unknown> {
    const call = { hook, parameters };
    this.waitingFor.add(call);
    try {
      return await answer;
    } catch (reason) {
      throw explain(reason, hook);
    } finally {
      this.waitingFor.delete(call);
    }
  }

  /** Settles as `work` does, or fails with the names of the silent hooks if the event loop runs dry first. */
  guard<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const disarm = (): void => {
        if (alarms.delete(raise) && alarms.size === 0) process.off('beforeExit', raiseAlarms);
      };
      const raise = (): void => {
        disarm();
        reject(toError(unsettledHooks([...this.waitingFor].map(describe))));
      };
      if (alarms.size === 0) process.on('beforeExit', raiseAlarms);
      alarms.add(raise);
      work.finally(disarm).then(resolve, reject);
    });
  }
}
