import { basename, dirname } from 'node:path';
import type { NormalizedInputOptions, RollupError } from '../types';

/** The id of the file at `path` in the file system of the `fs` option, or null if there is none. */
export async function findInOwnFs(path: string, options: NormalizedInputOptions): Promise<string | null> {
  const { fs, preserveSymlinks } = options;
  try {
    const entry = await fs.lstat(path);
    if (entry.isSymbolicLink() && !preserveSymlinks) return await findInOwnFs(await fs.realpath(path), options);
    if (!entry.isFile() && !entry.isSymbolicLink()) return null;
    // Where names ignore case, one file must still have one id.
    return (await fs.readdir(dirname(path))).includes(basename(path)) ? path : null;
  } catch (error) {
    // Each file system says "missing" in its own way, so only the lack of any file system is an error.
    if ((error as RollupError | null | undefined)?.code === 'NO_FS_IN_BROWSER') throw error;
    return null;
  }
}
