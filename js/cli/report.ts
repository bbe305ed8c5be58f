import type { InputOption, RollupBuild } from '../types';
import type { Terminal } from './terminal';

export function inputsOf(input: InputOption | undefined): string[] {
  return (typeof input === 'string' ? [input] : Object.values(input ?? {})).filter(id => typeof id === 'string');
}

/** Prints what `perf: true` has measured. */
export function reportTimings(bundle: RollupBuild, terminal: Terminal): void {
  const timings = bundle.getTimings?.();
  if (!timings) return;
  terminal.status({ line: 'phases', phases: Object.entries(timings).map(([name, [milliseconds, bytes]]) => ({ name, milliseconds, bytes })) });
}
