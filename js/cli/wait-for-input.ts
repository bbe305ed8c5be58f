import fs from 'node:fs';
import type { Plugin } from '../types';
import type { Terminal } from './terminal';

const POLL_MILLISECONDS = 200;

/** Holds a build back until all its entries exist. */
export function waitForInputPlugin(terminal: Terminal): Plugin {
  return {
    name: 'wait-for-input',
    async buildStart(options) {
      for (const input of Object.values(options.input)) {
        // Resolving may remember that a file was missing, so the disk has a say too.
        const exists = async () => ['', '.mjs', '.js'].some(extension => fs.existsSync(input + extension)) || (await this.resolve(input, undefined, { isEntry: true })) !== null;
        if (await exists()) continue;
        terminal.status({ line: 'waitingForInput', input });
        while (!(await exists())) await new Promise(resolve => setTimeout(resolve, POLL_MILLISECONDS));
      }
    },
  };
}
