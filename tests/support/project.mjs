import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const repositoryRoot = fileURLToPath(new URL('../..', import.meta.url));
export const testPackages = path.join(repositoryRoot, 'tests', 'node_modules');

const created = [];
process.on('exit', () => {
  for (const directory of created) fs.rmSync(directory, { recursive: true, force: true });
});

/**
 * Makes a temporary directory that lasts as long as the process, and returns its real path.
 * With `packages: true`, everything in tests/package.json can be imported from it.
 */
export function createProject(files = {}, { packages = false } = {}) {
  const parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'furl-test-')));
  created.push(parent);
  if (packages) fs.symlinkSync(fs.realpathSync(testPackages), path.join(parent, 'node_modules'), 'junction');
  const directory = path.join(parent, 'project');
  fs.mkdirSync(directory);
  writeFiles(directory, files);
  return directory;
}

/** Writes each string or buffer as it is, and any other value as JSON. */
export function writeFiles(directory, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(directory, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content));
  }
}

/** The text of every file below a directory, by sorted relative name with forward slashes. */
export function readFiles(...segments) {
  const directory = path.join(...segments);
  const names = fs.readdirSync(directory, { recursive: true }).filter(name => fs.statSync(path.join(directory, name)).isFile());
  return Object.fromEntries(names.toSorted().map(name => [name.replaceAll('\\', '/'), fs.readFileSync(path.join(directory, name), 'utf8')]));
}
