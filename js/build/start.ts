import { buildEndFailedToo, missingOptions } from '../logs/catalogue';
import { openLogChannel } from '../logs/channel';
import { fail, isError, messageOf, toError } from '../logs/failure';
import { completeBuildOptions } from '../options/build';
import { rewriteOptions } from '../options/rewriting';
import { ANONYMOUS, flattenPlugins, nameAnonymous } from '../plugins/hooks';
import { StallDetector } from '../plugins/stalls';
import type { InputOptions, RollupBuild, RollupOptions } from '../types';
import { VERSION } from '../version';
import { bundleOf } from './bundle';
import { BuildSession } from './session';

/** How a step ended: with nothing, or with what it threw. It is also the arguments of the hook that is told. */
type Ending = [] | [thrown: unknown];

export async function rollup(options: RollupOptions): Promise<RollupBuild> {
  return runBuild(await prepareBuild(options, false));
}

/** Settles the options and the plugins. From here on plugins have a context, even if the build then fails. */
export function prepareBuild(given: InputOptions, watchMode: boolean): Promise<BuildSession> {
  if (!given) fail(missingOptions('rollup'));
  const meta = { rollupVersion: VERSION, watchMode };
  const stalls = new StallDetector();
  const prepare = async (): Promise<BuildSession> => {
    const written = await rewriteOptions(given, meta, stalls);
    const plugins = nameAnonymous(await flattenPlugins(written.plugins), ANONYMOUS.input);
    const options = completeBuildOptions(written, plugins, openLogChannel(written, plugins, meta));
    return new BuildSession(written, options, meta, stalls);
  };
  return stalls.guard(prepare());
}

/** A build that fails has no bundle for anyone to close, so its plugins get their `closeBundle` here. */
export async function runBuild(build: BuildSession): Promise<RollupBuild> {
  const ending = await build.stalls.guard(build.timed('# BUILD', () => loadAndTell(build)));
  if (ending.length === 0) return bundleOf(build);
  await build.stalls.guard(build.driver.parallel('closeBundle', ending));
  throw ending[0];
}

async function loadAndTell(build: BuildSession): Promise<Ending> {
  const { driver, options } = build;
  const ofLoading = await endingOf(driver.parallel('buildStart', [options]).then(() => build.run()));
  noteWatchFiles(ofLoading, build);
  const ofBuildEnd = await endingOf(driver.parallel('buildEnd', ofLoading));
  if (ofLoading.length === 0 || ofBuildEnd.length === 0) return ofLoading.length > 0 ? ofLoading : ofBuildEnd;
  const [first] = ofLoading;
  return [toError(buildEndFailedToo(isError(first) ? first : { message: messageOf(first) }, ofBuildEnd[0]))];
}

function endingOf(step: Promise<unknown>): Promise<Ending> {
  return step.then(() => [], (thrown: unknown) => [thrown]);
}

function noteWatchFiles([thrown]: Ending, build: BuildSession): void {
  if (typeof thrown !== 'object' || thrown === null) return;
  const { watchFiles } = build;
  if (watchFiles.length > 0) Reflect.set(thrown, 'watchFiles', watchFiles);
}
