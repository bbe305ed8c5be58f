import { dirname, resolve } from 'node:path';
import type { BuildSession } from '../build/session';
import { request } from '../engine/connection';
import { missingOutputTarget } from '../logs/catalogue';
import { fail } from '../logs/failure';
import type { NormalizedOutputOptions, OutputAsset, OutputChunk } from '../types';
import type { OutputSession } from './session';

/** Set if this process is the `furl` command: the config file, if it has one. */
let commandFiles: string[] | undefined;

export function protectInputs(configFile: string | undefined): void {
  commandFiles = configFile === undefined ? [] : [resolve(configFile)];
}

/** What must not be overwritten. Rollup's API and command may rewrite a file in place, as they can under Rollup. */
function protectedFiles(build: BuildSession): string[] {
  if (!commandFiles && !build.hasBuiltIns) return [];
  // Declarations are commonly bundled onto the entry that tsc has just written.
  return [...(commandFiles ?? []), ...build.watchFiles.filter((file) => !/\.d\.[cm]?ts$/.test(file))];
}

/** The folder that the file names count from. Fails if the options name none. */
export function folderOf({ dir, file }: NormalizedOutputOptions): string {
  return resolve(dir || (file ? dirname(file) : fail(missingOutputTarget())));
}

function contentOf(file: OutputAsset | OutputChunk): string | Uint8Array {
  return file.type === 'asset' ? file.source : file.code;
}

/** Writes the files as the plugins have left them. */
export async function save(output: OutputSession): Promise<void> {
  const { build, files } = output;
  const folder = folderOf(output.options);
  const all = Object.values(files.bundle);
  if (!build.hasOwnFs) {
    // What no plugin has read is still in the engine, and need not pass through JavaScript.
    const contents = all.map((file) => [file.fileName, files.untouchedKeyOf(file) ?? contentOf(file)]);
    return request(output, 'write', folder, contents, protectedFiles(build));
  }
  const { fs } = build.options;
  const saveOne = async (file: OutputAsset | OutputChunk): Promise<void> => {
    const path = resolve(folder, file.fileName);
    await fs.mkdir(dirname(path), { recursive: true });
    await fs.writeFile(path, contentOf(file));
  };
  await Promise.all(all.map((file) => build.fileQueue.run(() => saveOne(file))));
}
