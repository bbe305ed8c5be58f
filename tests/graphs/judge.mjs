import assert from 'node:assert/strict';
import { fork } from 'node:child_process';

/**
 * Builds and runs programs in a process of its own: `vm` runs modules only behind a flag and never frees them, and an
 * engine that crashes or hangs must not take the report with it. It answers one request at a time.
 */
export class Judge {
  #child;

  constructor(seconds = 120) {
    this.seconds = seconds;
  }

  ask(...request) {
    const child = (this.#child ??= fork(new URL('./judge-process.mjs', import.meta.url), {
      execArgv: ['--experimental-vm-modules', '--no-warnings'],
    }));
    return new Promise((resolve, reject) => {
      const settle = ({ result, error }) => {
        clearTimeout(timer);
        child.removeAllListeners();
        if (!error) return resolve(result);
        this.stop();
        reject(new Error(error));
      };
      const timer = setTimeout(settle, this.seconds * 1000, { error: `No answer in ${this.seconds} s` });
      child.on('message', settle);
      child.on('exit', (status, signal) => settle({ error: `The process ended with ${signal ?? status}` }));
      child.send(request);
    });
  }

  /** The next request starts a new process. */
  stop() {
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
  }

  /** Asserts that every variant of a program reports what its source does, and returns that. */
  async assertSame(program) {
    const { comparisons, unfit, difference, expected } = await this.ask('compare', program);
    if (unfit || difference) assert.fail(reportOf(program.files, { unfit, difference }));
    assert.equal(comparisons, program.variants.length * program.entries.length);
    return expected.join('\n');
  }
}

const listing = (label, files) => Object.entries(files).map(([name, text]) => `// ${label} ${name}\n${text.trim()}`);

export function reportOf(files, { unfit, difference }) {
  if (!difference) return [...listing('source', files), `No comparison: ${unfit}`].join('\n');
  const { variant, built = {}, expected, actual } = difference;
  const outcome = [`expected: ${expected}`, `actual:   ${actual}`];
  return [...listing('source', files), ...listing(variant, built), ...outcome].join('\n');
}
