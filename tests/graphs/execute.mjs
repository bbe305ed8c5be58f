// Runs ES modules from memory. The process needs --experimental-vm-modules.
import path from 'node:path';
import vm from 'node:vm';

const TIME_LIMIT = 2000;
const MOST_NOTES = 2000;

/** Stopping endless loops costs a thread for each run, which is a third of the time. */
export const settings = { stopsLoops: true };

/** The name of the file that an import means. Names are relative to the program's folder. */
export const resolveImport = (source, importer) => path.posix.join(path.posix.dirname(importer), source);

function describe(value) {
  if (Object(value) === value) return typeof value;
  if (typeof value === 'string') return `'${value}'`;
  return Object.is(value, -0) ? '-0' : String(value);
}

class Loader {
  modules = new Map();

  constructor(files) {
    this.files = files;
  }

  find(name) {
    if (!Object.hasOwn(this.files, name)) throw new Error(`There is no file ${name}`);
    if (!this.modules.has(name)) this.modules.set(name, name.endsWith('.cjs') ? this.script(name) : this.module(name));
    return this.modules.get(name);
  }

  module(name) {
    const importModuleDynamically = source => this.evaluate(resolveImport(source, name));
    return new vm.SourceTextModule(this.files[name], { identifier: name, importModuleDynamically });
  }

  script(name) {
    const module = new vm.SyntheticModule(['default'], () => {
      const exports = {};
      vm.compileFunction(this.files[name], ['exports'])(exports);
      module.setExport('default', exports);
    });
    return module;
  }

  async evaluate(name) {
    const module = this.find(name);
    if (module.status === 'unlinked') {
      await module.link((source, importer) => this.find(resolveImport(source, importer.identifier)));
    }
    await module.evaluate({ timeout: settings.stopsLoops ? TIME_LIMIT : undefined });
    return module;
  }
}

// A half-shrunk program may assign to `Proxy`, which the bundler in this process needs too.
for (const [name, { writable }] of Object.entries(Object.getOwnPropertyDescriptors(globalThis))) {
  if (writable && /^[A-Z]/.test(name)) Object.defineProperty(globalThis, name, { writable: false });
}

let failure;
const fail = error => (failure ??= error instanceof Error ? String(error) : `${describe(error)} was thrown`);
process.on('uncaughtException', fail).on('unhandledRejection', fail);

async function play(files, entry, pending) {
  const { namespace } = await new Loader(files).evaluate(entry);
  await namespace.drive?.(7);
  for (const action of pending) await action();
}

/** A wrong bundle may wait for a promise that nothing settles. */
function inTime(work) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('It does not end')), 2 * TIME_LIMIT);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

async function run(files, entry) {
  const [notes, pending] = [[], []];
  failure = undefined;
  globalThis.note = (...values) => {
    if (notes.push(values.map(describe).join(' ')) > MOST_NOTES) throw new Error('It does not end');
    return values[0];
  };
  globalThis.later = action => pending.length < 20 && pending.push(action);
  try {
    await inTime(play(files, entry, pending));
  } catch (error) {
    fail(error);
  }
  // Rejections are reported between tasks, and no callback may reach the next program's notes.
  await new Promise(resolve => setImmediate(resolve));
  return { notes, error: failure };
}

let previous;

/**
 * Gives `{ notes, error }`. A program reports through the global `note`, which returns its first argument. After the
 * entry, its export `drive` is called, and then each function that the global `later` was given.
 * Programs share those globals, so they take turns.
 */
export function execute(files, entry) {
  return (previous = Promise.resolve(previous).then(() => run(files, entry)));
}
