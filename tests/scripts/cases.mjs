import path from 'node:path';
import { build, node } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';

const runner = before => `
  import { format } from 'node:util';
  const printed = {};
  const log = console.log;
  for (const [name, file] of Object.entries(JSON.parse(process.argv[2]))) {
    const lines = (printed[name] = []);
    { ${before} }
    console.log = (...values) => lines.push(format(...values));
    await import('./' + file).catch(error => lines.push('uncaught ' + error.name + ': ' + error.message.split('\\n')[0]));
    await Promise.all(globalThis.pending?.splice(0) ?? []);
  }
  log(JSON.stringify(printed));
`;

/**
 * Many small programs in one project, each in a folder of its own, with its first file as the entry.
 * `before` is code that runs before each.
 */
export class Programs {
  constructor(programs, sharedFiles = {}, { before = '' } = {}) {
    this.directory = createProject({ 'run.mjs': runner(before), ...sharedFiles }, { packages: true });
    this.folders = new Map(Object.keys(programs).map((name, index) => [name, `p${index}`]));
    this.entries = {};
    for (const [name, files] of Object.entries(programs)) {
      writeFiles(path.join(this.directory, this.folders.get(name)), files);
      this.entries[name] = `${this.folders.get(name)}/${Object.keys(files)[0]}`;
    }
  }

  /** The lines that each program prints when Node runs the file that `fileOf` gives for its entry and folder. */
  run(fileOf = entry => entry) {
    const files = Object.fromEntries([...this.folders].map(([name, folder]) => [name, fileOf(this.entries[name], folder)]));
    return JSON.parse(node(this.directory, ['run.mjs', JSON.stringify(files)]));
  }

  /** Bundles all programs in one build, and returns what each prints and each one's code. */
  bundle(flags = [], extension = 'mjs') {
    const inputs = [...this.folders].flatMap(([name, folder]) => ['--input', `${folder}=${this.entries[name]}`]);
    const names = ['--entryFileNames', `[name].${extension}`, '--chunkFileNames', `[name]-[hash].${extension}`];
    const { stderr } = build(this.directory, [...inputs, '--dir', 'out', ...names, ...flags]);
    const output = readFiles(this.directory, 'out');
    const code = Object.fromEntries([...this.folders].map(([name, folder]) => [name, output[`${folder}.${extension}`]]));
    return { printed: this.run((_, folder) => `out/${folder}.${extension}`), code, stderr };
  }
}

export function once(make) {
  let outcome;
  return () => {
    try {
      outcome ??= { value: make() };
    } catch (error) {
      outcome = { error };
    }
    if (outcome.error) throw outcome.error;
    return outcome.value;
  };
}
