import { defineLazy } from '../lazy';
import { alreadyClosed } from '../logs/catalogue';
import { fail } from '../logs/failure';
import { produce } from '../output/production';
import type { OutputOptions, RollupBuild, RollupOutput } from '../types';
import type { BuildSession } from './session';

// Node has had this symbol since 20.4.
const ASYNC_DISPOSE = (Symbol.asyncDispose as symbol | undefined) ?? Symbol.for('Symbol.asyncDispose');

/** What `rollup()` returns. Its functions do not use `this`, as callers take them apart. */
export function bundleOf(build: BuildSession): RollupBuild {
  const output = (method: 'generate' | 'write') => async (options: OutputOptions): Promise<RollupOutput> =>
    bundle.closed ? fail(alreadyClosed()) : build.stalls.guard(produce(build, options, method));
  const close = async (): Promise<void> => {
    if (bundle.closed) return;
    bundle.closed = true;
    await build.stalls.guard(build.driver.parallel('closeBundle', []));
  };
  const { timings } = build;
  const bundle = {
    close,
    closed: false,
    generate: output('generate'),
    get watchFiles() {
      return build.watchFiles;
    },
    write: output('write'),
    [ASYNC_DISPOSE]: close,
    ...(timings && { getTimings: () => timings.snapshot() }),
  };
  return defineLazy(bundle, 'cache', () => build.toCache()) as unknown as RollupBuild;
}
