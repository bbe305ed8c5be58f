import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { rollup } from '../../dist/es/rollup.mjs';
import { createProject, repositoryRoot, writeFiles } from '../support/project.mjs';

export { rollup };

/** A plugin that serves modules from an object, by their exact ids. */
export function virtual(modules) {
  return {
    name: 'virtual',
    resolveId: id => (Object.hasOwn(modules, id) ? id : null),
    load: id => (Object.hasOwn(modules, id) ? modules[id] : null),
  };
}

/** Builds virtual modules from `main`, and returns the bundle and the logs so far. */
export async function bundleOf(modules, { plugins = [], ...options } = {}) {
  const logs = [];
  const onLog = (level, log) => logs.push({ level, ...log });
  return { logs, bundle: await rollup({ input: 'main', onLog, ...options, plugins: [virtual(modules), plugins] }) };
}

/** The text of each file of an output, by name. */
export function textsOf({ output }) {
  return Object.fromEntries(output.map(file => [file.fileName, file.type === 'chunk' ? file.code : Buffer.from(file.source).toString()]));
}

/** Imports the entry of an ES output, and returns its exports. */
export async function evaluate(result) {
  const directory = createProject({ 'package.json': { type: 'module' } }, { packages: true });
  writeFiles(directory, textsOf(result));
  return { ...(await import(pathToFileURL(path.join(directory, result.output[0].fileName)))) };
}

export async function exportsOf(bundle, options = {}) {
  return evaluate(await bundle.generate(options));
}

export async function rejection(promise) {
  const error = await promise.then(() => undefined, thrown => thrown);
  assert.ok(error, 'it should have failed');
  return error;
}

/** A project in which the package name `rollup` means Furl, as after an override in package.json. */
export function projectWithFurl(files) {
  const directory = createProject(files, { packages: true });
  fs.mkdirSync(path.join(directory, 'node_modules'), { recursive: true });
  fs.symlinkSync(repositoryRoot, path.join(directory, 'node_modules', 'rollup'), 'junction');
  return directory;
}

export async function inDirectory(directory, work) {
  const before = process.cwd();
  process.chdir(directory);
  try {
    return await work();
  } finally {
    process.chdir(before);
  }
}
