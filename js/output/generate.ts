import { dirname, resolve } from 'node:path';
import type { BuildSession } from '../build/session';
import { call, request } from '../engine/connection';
import { buildHookInOutputPlugin, missingOutputTarget } from '../logs/catalogue';
import { fail } from '../logs/errors';
import { ANONYMOUS, BUILD_HOOKS, flattenPlugins, nameAnonymous } from '../plugins/hooks';
import type { OutputAsset, OutputChunk, OutputOptions, RollupOutput } from '../types';
import { OutputSession } from './session';

type OutputFile = OutputAsset | OutputChunk;

/** `bundle.generate` and `bundle.write`. */
export async function generate(build: BuildSession, options: OutputOptions, isWrite: boolean): Promise<RollupOutput> {
  const plugins = nameAnonymous(await flattenPlugins(options.plugins), ANONYMOUS.output);
  for (const plugin of plugins) {
    for (const hook of BUILD_HOOKS.filter((name) => name in plugin)) {
      build.options.onLog('warn', buildHookInOutputPlugin(plugin.name, hook));
    }
  }
  const output = new OutputSession(build, options, plugins);
  if (isWrite && !output.options.dir && !output.options.file) fail(missingOutputTarget());
  const { bundle } = output.files;
  const stop = build.timings?.start('# GENERATE');
  try {
    await render(output);
    await output.driver.sequential('generateBundle', [output.options, bundle, isWrite]);
    const names = Object.entries(bundle).flatMap(([name, file]) => [name, file.fileName]);
    const toCheck = output.options.validate ? Object.values(bundle).filter((file) => file.type === 'chunk') : [];
    call(output, 'finishOutput', names, toCheck.map((chunk) => [chunk.fileName, chunk.code]));
  } finally {
    call(output, 'detachOutput');
    stop?.();
  }
  if (isWrite) {
    await write(output, filesOf(output));
    await output.driver.parallel('writeBundle', [output.options, bundle]);
  }
  return { output: filesOf(output).sort((left, right) => rankOf(left) - rankOf(right)) as RollupOutput['output'] };
}

async function render(output: OutputSession): Promise<void> {
  try {
    await request(output, 'render');
  } catch (error) {
    await output.driver.parallel('renderError', [error]);
    throw error;
  }
}

function filesOf(output: OutputSession): OutputFile[] {
  return Object.values(output.files.bundle).filter((file) => Object.keys(file).length > 0);
}

function rankOf(file: OutputFile): number {
  return file.type === 'asset' ? 2 : file.isEntry ? 0 : 1;
}

function contentOf(file: OutputFile): string | Uint8Array {
  return file.type === 'asset' ? file.source : file.code;
}

async function write(output: OutputSession, files: OutputFile[]): Promise<void> {
  const { build, options } = output;
  const folder = resolve(options.dir || dirname(options.file ?? ''));
  const stop = build.timings?.start('# WRITE');
  if (build.hasOwnFs) {
    const { fs } = build.options;
    const writeOne = async (file: OutputFile): Promise<void> => {
      const path = resolve(folder, file.fileName);
      await fs.mkdir(dirname(path), { recursive: true });
      await fs.writeFile(path, contentOf(file));
    };
    await Promise.all(files.map((file) => build.fileQueue.run(() => writeOne(file))));
  } else {
    await request(output, 'write', folder, files.map((file) => [file.fileName, output.files.untouchedKeyOf(file) ?? contentOf(file)]));
  }
  stop?.();
}
