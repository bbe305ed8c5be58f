import fs from 'node:fs';
import path from 'node:path';
import { toError } from '../logs/failure';
import { rollup } from '../build/start';
import type { MergedRollupOptions, OutputOptions, RollupBuild, RollupOutput } from '../types';
import { loadConfigurations, resolveConfigFile } from './configurations';
import type { TypedFlags } from './engine';
import type { BatchWarnings } from '../types/loadConfigFile';
import { inputsOf, reportTimings } from './report';
import { wakeStdinPlugin } from './stdin';
import type { FileSize, Terminal } from './terminal';

/** Builds each configuration in turn, and stops at the first that fails. */
export async function buildOnce(configFile: string | undefined, flags: TypedFlags, terminal: Terminal): Promise<void> {
  const file = configFile === undefined ? undefined : resolveConfigFile(configFile);
  const { options, warnings, command } = await loadConfigurations(file, flags, terminal, false);
  try {
    for (const configuration of options) await build(configuration, warnings, terminal);
  } finally {
    warnings.flush();
  }
  if (command.failAfterWarnings && warnings.warningOccurred) {
    throw toError({ code: 'FAIL_AFTER_WARNINGS', message: 'the build gave warnings, and --failAfterWarnings is set' });
  }
}

async function build(options: MergedRollupOptions, warnings: BatchWarnings, terminal: Terminal): Promise<void> {
  const start = performance.now();
  const [first = {}] = options.output;
  const targets = first.file || first.dir ? options.output.map(output => output.file || output.dir || '') : [];
  terminal.status({ line: 'starting', inputs: inputsOf(options.input), targets: targets.length > 0 ? targets : ['stdout'], isWatching: false });

  const bundle = await rollup(options).catch((error: unknown) => {
    if (!wakeStdinPlugin(error, options.plugins)) throw error;
    return rollup(options);
  });
  let files;
  try {
    files = targets.length > 0 ? await write(bundle, options.output, terminal) : await print(bundle, first, terminal);
  } finally {
    await bundle.close();
  }
  warnings.flush();
  terminal.status({ line: 'finished', targets, files, milliseconds: performance.now() - start });
  reportTimings(bundle, terminal);
}

async function write(bundle: RollupBuild, outputs: OutputOptions[], terminal: Terminal): Promise<FileSize[]> {
  // Leaving at the first failure would end the process in the middle of another output's writing.
  const writes = outputs.map(async output => sizesOf(await bundle.write(output), output, terminal));
  await Promise.allSettled(writes);
  return (await Promise.all(writes)).flat();
}

async function print(bundle: RollupBuild, options: OutputOptions, terminal: Terminal): Promise<FileSize[]> {
  if (options.sourcemap && options.sourcemap !== 'inline') {
    throw toError({
      code: 'ONLY_INLINE_SOURCEMAPS',
      message: 'a bundle on standard output has nowhere to put a source map file. Use --sourcemap inline, or write to a --file or --dir',
    });
  }
  const result = await bundle.generate(options);
  process.stdout.on('error', ignoreClosedPipe);
  for (const file of result.output) {
    if (result.output.length > 1) process.stdout.write(terminal.fileHeading(file.fileName));
    process.stdout.write(file.type === 'chunk' ? file.code : file.source);
  }
  return sizesOf(result, options, terminal);
}

function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}

function sizesOf({ output }: RollupOutput, options: OutputOptions, terminal: Terminal): FileSize[] {
  // Only furl's summary has sizes, and reading a file's content makes the engine hand it over.
  if (terminal.dialect === 'rollup' || terminal.isSilent) return [];
  const folder = options.file ? path.dirname(options.file) : options.dir;
  return output.map(file => {
    const name = path.resolve(folder ?? '', file.fileName);
    const written = folder === undefined ? undefined : fs.statSync(name, { throwIfNoEntry: false });
    return { name, bytes: written?.size ?? Buffer.byteLength(file.type === 'chunk' ? file.code : file.source) };
  });
}
