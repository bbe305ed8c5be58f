import fs from 'node:fs';
import path from 'node:path';
import { toError } from '../logs/failure';
import type { Plugin } from '../types';

/** Refuses to overwrite an input, as the native command does. A Rollup config may mean to, as when it rewrites declarations in place. */
export function inputGuardPlugin(): Plugin {
  return {
    name: 'input-guard',
    generateBundle: {
      order: 'post',
      handler({ dir, file }, bundle, isWrite) {
        if (!isWrite) return;
        const inputs = new Set(this.getWatchFiles());
        const targets = Object.keys(bundle).map(name => path.resolve(dir ?? path.dirname(file ?? ''), name));
        const input = targets.find(target => inputs.has(target) || (fs.existsSync(target) && inputs.has(fs.realpathSync(target))));
        if (input) throw toError({ code: 'OUTPUT_OVERWRITES_INPUT', message: `${input} is an input of this build; choose another output file or folder` });
      },
    },
  };
}
