import { unsettledHooks } from '../logs/catalogue';
import { toError } from '../logs/errors';
import type { ModuleInfo } from '../types';
import type { Hook } from './hooks';

interface HookCall {
  hook: Hook;
  parameters: unknown[];
}

const waiting = new Set<() => void>();

function giveUp(): void {
  for (const abandon of waiting) abandon();
}

function subjectsOf({ hook, parameters }: HookCall): unknown[] {
  switch (hook.name) {
    case 'resolveId':
    case 'resolveDynamicImport':
      return parameters.slice(0, 2);
    case 'load':
      return [parameters[0]];
    case 'transform':
      return [parameters[1]];
    case 'moduleParsed':
    case 'shouldTransformCachedModule':
      return [(parameters[0] as ModuleInfo).id];
    default:
      return [];
  }
}

function describe(call: HookCall): string {
  const subjects = subjectsOf(call).filter((subject) => typeof subject === 'string');
  return [`(${call.hook.plugin.name})`, call.hook.name, ...subjects.map((subject) => JSON.stringify(subject))].join(' ');
}

/** Knows which hooks have yet to settle, so that a process that runs out of work can say what it was waiting for. */
export class UnsettledHooks {
  private readonly calls = new Set<HookCall>();

  /** Settles as `result` does. `blame` turns what it rejects with into the hook's error. */
  async track(result: PromiseLike<unknown>, hook: Hook, parameters: unknown[], blame?: (error: unknown, hook: Hook) => Error): Promise<unknown> {
    const call = { hook, parameters };
    this.calls.add(call);
    try {
      return await result;
    } catch (error) {
      throw blame ? blame(error, hook) : error;
    } finally {
      this.calls.delete(call);
    }
  }

  /** Rejects if the event loop empties before `work` is done. */
  async guard<Result>(work: Promise<Result>): Promise<Result> {
    let abandon = (): void => undefined;
    const abandoned = new Promise<never>((_, reject) => {
      abandon = () => reject(toError(unsettledHooks([...this.calls].map(describe))));
    });
    if (waiting.size === 0) process.on('beforeExit', giveUp);
    waiting.add(abandon);
    try {
      return await Promise.race([work, abandoned]);
    } finally {
      waiting.delete(abandon);
      if (waiting.size === 0) process.off('beforeExit', giveUp);
    }
  }
}
