// Runs generated programs unbundled and bundled, and reports those that print something else.
// For a long run: node tests/graphs/compare.mjs values|order FIRST_SEED COUNT
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createProject, repositoryRoot, writeFiles } from '../support/project.mjs';
import { orderProgram } from './order-programs.mjs';
import { valueProgram } from './value-programs.mjs';

const { rollup } = createRequire(import.meta.url)(repositoryRoot);

const KINDS = {
  values: { generate: valueProgram, input: {}, outputs: { bundled: {}, split: { preserveModules: true }, minified: { minify: true } } },
  order: {
    generate: orderProgram,
    input: { builtins: true },
    output: { strictExecutionOrder: true },
    outputs: { split: {}, bundled: { inlineDynamicImports: true }, minified: { minify: true, keepNames: true }, manual: { manualChunks: id => (/m[25]\.mjs/.test(id) ? 'manual' : null) } },
  },
};

const root = createProject();
let runs = 0;

/** Each run has its own copy, since Node evaluates a file only once. */
async function execute(files, entry) {
  const directory = path.join(root, `run${runs++}`);
  writeFiles(directory, files);
  const [notes, pending] = [[], []];
  globalThis.note = (...values) => (notes.push(values.join(' ')), values[0]);
  globalThis.later = action => pending.length < 20 && pending.push(action);
  try {
    await import(pathToFileURL(path.join(directory, entry)));
    for (const action of pending) await action();
  } catch (error) {
    notes.push(`throws ${error}`);
  }
  fs.rmSync(directory, { recursive: true });
  return notes.join('|');
}

/** Null if every bundle of the program behaves as its sources do. */
export async function findDifference(kind, seed, program = KINDS[kind].generate(seed)) {
  const { files, entries } = program;
  const directory = path.join(root, `source${runs++}`);
  writeFiles(directory, files);
  const expected = [];
  for (const entry of entries) expected.push(await execute(files, entry));
  try {
    // A program that throws is the generator's fault, and bundlers may drop the statement that does.
    if (expected.some(notes => notes.includes('throws '))) return null;
    const bundle = await rollup({ ...KINDS[kind].input, input: entries.map(entry => path.join(directory, entry)), logLevel: 'silent' });
    for (const [variant, options] of Object.entries(KINDS[kind].outputs)) {
      if (options.inlineDynamicImports && entries.length > 1) continue;
      const { output } = await bundle.generate({ ...KINDS[kind].output, ...options, entryFileNames: '[name].mjs', chunkFileNames: 'chunk-[name].mjs' });
      const built = Object.fromEntries(output.map(chunk => [chunk.fileName, chunk.code]));
      for (const [index, entry] of entries.entries()) {
        const actual = await execute(built, entry);
        if (actual !== expected[index]) return { seed, variant, entry, expected: expected[index], actual, files, built };
      }
    }
    return null;
  } catch (error) {
    return { seed, variant: 'build', actual: error.message, files };
  } finally {
    fs.rmSync(directory, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [kind, first, count] = [process.argv[2], Number(process.argv[3]), Number(process.argv[4])];
  let failed = 0;
  for (let seed = first; seed < first + count; seed++) {
    const difference = await findDifference(kind, seed);
    if (difference) console.log(JSON.stringify(difference));
    failed += difference ? 1 : 0;
  }
  console.error(`${count - failed} passed, ${failed} failed`);
  process.exitCode = failed ? 1 : 0;
}
