import { BuildSession } from './build/session';
import { call } from './engine/connection';
import { defineLazy } from './lazy';
import { alreadyClosed, buildEndFailedToo, missingOptions } from './logs/catalogue';
import { fail, toError, toLog, toPluginError } from './logs/errors';
import { createLogger, pluginLogMethods, userLogHandler } from './logs/logger';
import { normalizeInputOptions } from './options/input';
import { generate } from './output/generate';
import { evict } from './plugins/cache';
import { ANONYMOUS, flattenPlugins, isThenable, nameAnonymous, sortByOrder } from './plugins/hooks';
import { UnsettledHooks } from './plugins/unsettled';
import type {
  InputOptions,
  OutputOptions,
  PluginContextMeta,
  RollupBuild,
  RollupError,
  RollupOptions,
  RollupOutput,
  RollupWatcher,
  SerializedTimings,
} from './types';
import { VERSION } from './version';

// Node 20 gained this symbol in a minor version.
(Symbol as { asyncDispose?: symbol }).asyncDispose ??= Symbol.for('nodejs.asyncDispose');

export function rollup(options: RollupOptions): Promise<RollupBuild> {
  return buildWithWatcher(options, null);
}

/** With a watcher, plugins are in watch mode and hear of its changes. */
export async function buildWithWatcher(given: RollupOptions | undefined, watcher: RollupWatcher | null): Promise<RollupBuild> {
  if (!given) fail(missingOptions('rollup'));
  const meta = { rollupVersion: VERSION, watchMode: watcher !== null };
  const unsettled = new UnsettledHooks();
  const written = await unsettled.guard(runOptionsHooks(given, meta, unsettled));
  const plugins = nameAnonymous(await flattenPlugins(written.plugins), ANONYMOUS.input);
  const options = normalizeInputOptions(written, plugins, meta);
  const build = new BuildSession(written, options, meta, unsettled);
  watcher?.onCurrentRun('change', async (...change) => void (await build.driver.parallel('watchChange', change)));
  watcher?.onCurrentRun('close', async () => void (await build.driver.parallel('closeWatcher', [])));
  const stop = build.timings?.start('# BUILD');
  await unsettled.guard(runBuild(build));
  stop?.();
  if (build.pluginCaches) evict(build.pluginCaches, options.experimentalCacheExpiry);
  return createBundle(build);
}

async function runOptionsHooks(given: InputOptions, meta: PluginContextMeta, unsettled: UnsettledHooks): Promise<InputOptions> {
  const plugins = await flattenPlugins(given.plugins);
  const logLevel = given.logLevel ?? 'info';
  const logger = createLogger(plugins, userLogHandler(given, logLevel), logLevel, meta);
  let options = given;
  for (const hook of sortByOrder(plugins, 'options')) {
    const name = hook.plugin.name || `${ANONYMOUS.input}${plugins.indexOf(hook.plugin) + 1}`;
    const error = (log: RollupError | string): never => {
      // Rollup reports this hook's name here, and tools match on it.
      throw toPluginError(toLog(log), name, { hook: 'onLog' });
    };
    try {
      const result = hook.handler.call({ ...pluginLogMethods(name, logger, logLevel), error, meta }, options);
      options = ((isThenable(result) ? await unsettled.track(result, hook, []) : result) as InputOptions | null) || options;
    } catch (thrown) {
      throw (thrown as RollupError | null)?.plugin ? thrown : toPluginError(thrown, name, { hook: 'options' });
    }
  }
  return options;
}

async function runBuild(build: BuildSession): Promise<void> {
  const { driver } = build;
  let failure: { error: RollupError } | undefined;
  try {
    await driver.parallel('buildStart', [build.options]);
    await build.run();
  } catch (error) {
    failure = { error: error as RollupError };
    const { watchFiles } = build;
    if (watchFiles.length > 0 && typeof error === 'object' && error !== null) Reflect.set(error, 'watchFiles', watchFiles);
  }
  try {
    await driver.parallel('buildEnd', failure ? [failure.error] : []);
  } catch (error) {
    failure = { error: failure ? toError(buildEndFailedToo(failure.error, error)) : (error as RollupError) };
  }
  if (!failure) return;
  await driver.parallel('closeBundle', [failure.error]);
  throw failure.error as Error;
}

function timingsOf(build: BuildSession): SerializedTimings {
  for (const [phase, milliseconds, allocated] of call<[string, number, number][]>(build, 'takeTimings')) {
    build.timings?.add(`## ${phase}`, milliseconds, allocated);
  }
  return build.timings?.snapshot() ?? {};
}

function createBundle(build: BuildSession): RollupBuild {
  const output = async (options: OutputOptions | undefined, isWrite: boolean): Promise<RollupOutput> => {
    if (bundle.closed) fail(alreadyClosed());
    if (!options) fail(missingOptions(isWrite ? 'write' : 'generate'));
    const result = await build.unsettled.guard(generate(build, options, isWrite));
    if (build.timings) timingsOf(build);
    return result;
  };
  const close = async (): Promise<void> => {
    if (bundle.closed) return;
    bundle.closed = true;
    await build.unsettled.guard(build.driver.parallel('closeBundle', []));
  };
  const methods = {
    closed: false,
    close,
    generate: (options: OutputOptions) => output(options, false),
    write: (options: OutputOptions) => output(options, true),
    get watchFiles() {
      return build.watchFiles;
    },
    [Symbol.asyncDispose]: close,
  };
  const bundle: RollupBuild = defineLazy(methods, 'cache', () => build.toCache());
  if (build.timings) {
    timingsOf(build);
    bundle.getTimings = () => timingsOf(build);
  }
  return bundle;
}
