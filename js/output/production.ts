// One call of `generate` or `write`, from the options to the list of files.
import type { BuildSession } from '../build/session';
import { call, request } from '../engine/connection';
import { buildHookInOutputPlugin, missingOptions } from '../logs/catalogue';
import { fail } from '../logs/failure';
import { ANONYMOUS, BUILD_HOOKS, flattenPlugins, nameAnonymous } from '../plugins/hooks';
import type { OutputAsset, OutputChunk, OutputOptions, Plugin, RollupOutput } from '../types';
import { folderOf, save } from './saving';
import { OutputSession } from './session';

export async function produce(
  build: BuildSession,
  given: OutputOptions,
  method: 'generate' | 'write',
): Promise<RollupOutput> {
  if (!given) fail(missingOptions(method));
  const output = new OutputSession(build, given, await outputPlugins(build, given));
  const isWrite = method === 'write';
  if (isWrite) folderOf(output.options);
  try {
    await build.timed('# GENERATE', () => render(output, isWrite));
    if (isWrite) {
      await build.timed('# WRITE', async () => {
        await save(output);
        await output.driver.parallel('writeBundle', [output.options, output.files.bundle]);
      });
    }
  } finally {
    call(output, 'detachOutput');
  }
  return { output: entriesFirst(Object.values(output.files.bundle)) };
}

async function outputPlugins(build: BuildSession, given: OutputOptions): Promise<Plugin[]> {
  const plugins = nameAnonymous(await flattenPlugins(given.plugins), ANONYMOUS.output);
  // A plugin that is in both lists has had its build hooks run.
  for (const plugin of plugins.filter((candidate) => !build.options.plugins.includes(candidate))) {
    for (const hook of BUILD_HOOKS) {
      if (hook in plugin) build.options.onLog('warn', buildHookInOutputPlugin(plugin.name, hook));
    }
  }
  return plugins;
}

async function render(output: OutputSession, isWrite: boolean): Promise<void> {
  const { driver, files: { bundle }, options } = output;
  try {
    await request(output, 'render');
  } catch (error) {
    await driver.parallel('renderError', [error]);
    throw error;
  }
  await driver.sequential('generateBundle', [options, bundle, isWrite]);
  const files = Object.values(bundle);
  const toValidate = options.validate ? files.filter((file): file is OutputChunk => 'code' in file) : [];
  const names = [...Object.keys(bundle), ...files.map((file) => file.fileName)];
  call(output, 'finishOutput', [...new Set(names)], toValidate.map((chunk) => [chunk.fileName, chunk.code]));
}

/** Callers take `output[0]` for their entry. Other chunks follow the entries, and assets come last. */
function entriesFirst(files: (OutputAsset | OutputChunk)[]): RollupOutput['output'] {
  const chunks = files.filter((file): file is OutputChunk => file.type !== 'asset');
  return [
    ...chunks.filter((chunk) => chunk.isEntry),
    ...chunks.filter((chunk) => !chunk.isEntry),
    ...files.filter((file) => file.type === 'asset'),
  ] as RollupOutput['output'];
}
