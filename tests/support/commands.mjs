import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { repositoryRoot } from './project.mjs';

/** The native command, or the one that FURL_COMMAND names, such as a `dotnet build` of src/Furl.Tool. */
export const furlCommand = process.env.FURL_COMMAND
  ? path.resolve(repositoryRoot, process.env.FURL_COMMAND)
  : path.join(repositoryRoot, 'artifacts', 'furl', process.platform === 'win32' ? 'furl.exe' : 'furl');

/** Runs a program to its end and returns `{ status, stdout, stderr }`. Options are those of `spawnSync`; `env` adds variables. */
export function run(command, args, { env, ...options } = {}) {
  const { status, signal, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 30,
    timeout: 180_000,
    ...options,
    // A child that inherits the runner's variable would report to the runner instead of printing.
    env: { ...process.env, NODE_TEST_CONTEXT: undefined, NODE_ENV: undefined, FORCE_COLOR: undefined, NO_COLOR: '1', ...env },
  });
  assert.ifError(error);
  assert.equal(signal, null, `${command} was killed:\n${stderr}`);
  return { status, stdout, stderr };
}

/** Runs `furl` in a directory, whatever its exit status. */
export function furl(cwd, args, options) {
  return run(furlCommand, args, { cwd, ...options });
}

/** Runs `furl` in a directory and asserts that it built. */
export function build(cwd, args, options) {
  const result = furl(cwd, args, options);
  assert.equal(result.status, 0, result.stderr);
  return result;
}

/** Runs Node in a directory, asserts that it succeeded, and returns what it printed. */
export function node(cwd, args, options) {
  const { status, stdout, stderr } = run(process.execPath, args, { cwd, ...options });
  assert.equal(status, 0, stderr);
  return stdout;
}

/** Bundles an entry as ES modules into out/, runs the bundle, and returns what it printed. */
export function buildAndRun(cwd, entry, flags = []) {
  build(cwd, [entry, '--dir', 'out', '--entryFileNames', 'bundle.mjs', '--chunkFileNames', '[name]-[hash].mjs', ...flags]);
  return node(cwd, ['out/bundle.mjs']);
}
