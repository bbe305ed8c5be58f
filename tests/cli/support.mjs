import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { furlCommand, run } from '../support/commands.mjs';
import { repositoryRoot } from '../support/project.mjs';

const { bin } = JSON.parse(fs.readFileSync(path.join(repositoryRoot, 'package.json'), 'utf8'));

export const rollupScript = path.join(repositoryRoot, bin.rollup);
export const furlScript = path.join(repositoryRoot, bin.furl);

/** The two commands that can watch, with the built-ins on. */
export const watchers = {
  furl: { command: furlCommand, args: [], idle: /Watching for changes/ },
  rollup: { command: process.execPath, args: [rollupScript, '--builtins'], idle: /waiting for changes/ },
};

/** Runs the npm package's `rollup` command. */
export function rollup(cwd, args, options) {
  return run(process.execPath, [rollupScript, ...args], { cwd, ...options });
}

/** Saves a file as editors do: under another name, which then takes its place. */
export function saveAtomically(file, text) {
  fs.writeFileSync(`${file}.saving`, text);
  fs.renameSync(`${file}.saving`, file);
}

/** Starts a command that runs until the test ends. */
export function startCommand(t, cwd, command, args) {
  const child = spawn(command, args, { cwd, env: { ...process.env, NODE_TEST_CONTEXT: undefined, NO_COLOR: '1' } });
  const exited = once(child, 'close');
  let unread = '';
  let wake = () => {};
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', data => {
      unread += data;
      wake();
    });
  }
  t.after(() => child.kill('SIGKILL'));
  return {
    child,
    exited,
    /** Waits for a pattern, and returns all that was printed up to it since the last call. */
    async until(pattern) {
      const deadline = Date.now() + 30_000;
      for (;;) {
        const match = pattern.exec(unread);
        if (match) {
          const read = unread.slice(0, match.index + match[0].length);
          unread = unread.slice(read.length);
          return read;
        }
        if (Date.now() > deadline) throw new Error(`never printed ${pattern}, but:\n${unread}`);
        await new Promise(resolve => {
          wake = resolve;
          setTimeout(resolve, 500).unref();
        });
      }
    },
  };
}
