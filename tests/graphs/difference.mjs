// Compares what one program does unbundled and bundled.
import { createRequire } from 'node:module';
import path from 'node:path';
import { repositoryRoot } from '../support/project.mjs';
import { execute, resolveImport } from './execute.mjs';

const { rollup } = createRequire(import.meta.url)(path.resolve(process.env.FURL_PACKAGE ?? repositoryRoot));

const FOLDER = '/program/';
const FILE_NAMES = { entryFileNames: '[name].mjs', chunkFileNames: 'chunk-[name].mjs' };
const ordered = output => ({ input: { builtins: true }, output: { strictExecutionOrder: true, ...output } });

const VARIANTS = {
  bundled: { output: { inlineDynamicImports: true } },
  split: { output: { preserveModules: true } },
  minified: { output: { minify: true } },
  lowered: { input: { target: 'es2020' } },
  'lowered far': { input: { target: 'es2015' } },
  'ordered chunks': ordered({}),
  'ordered bundle': ordered({ inlineDynamicImports: true }),
  'ordered and minified': ordered({ minify: true, keepNames: true }),
  'ordered manual chunks': ordered({ manualChunks: id => (/m[25]\.mjs/.test(id) ? 'manual' : null) }),
};

/** Files whose names start with `pure` count as a package with `"sideEffects": false`. */
function filesPlugin(files) {
  const nameOf = id => id.slice(FOLDER.length);
  return {
    name: 'files',
    resolveId(source, importer) {
      const name = importer?.startsWith(FOLDER) ? resolveImport(source, nameOf(importer)) : source;
      if (!Object.hasOwn(files, name)) return null;
      return { id: FOLDER + name, moduleSideEffects: !name.startsWith('pure') };
    },
    load: id => files[nameOf(id)],
  };
}

/** Variants with equal input options share a build. */
function builderOf({ files, entries }) {
  const builds = new Map();
  return async variant => {
    const { input = {}, output } = VARIANTS[variant];
    const key = JSON.stringify(input);
    const plugins = [filesPlugin(files)];
    if (!builds.has(key)) builds.set(key, await rollup({ ...input, input: entries, plugins, logLevel: 'silent' }));
    const result = await builds.get(key).generate({ ...FILE_NAMES, ...output });
    return Object.fromEntries(result.output.map(chunk => [chunk.fileName, chunk.code]));
  };
}

const textOf = ({ notes, error }) => [...notes, ...(error ? [`throws ${error}`] : [])].join(' | ');

/**
 * Takes `{ files, entries, variants }`, and gives the number of `comparisons` and the first `difference`, if any.
 * A program that throws or reports nothing proves nothing, and gets the reason in `unfit`.
 */
export async function compare(program) {
  const { files, entries, variants } = program;
  const sourceRuns = await Promise.all(entries.map(entry => execute(files, entry)));
  const failure = sourceRuns.find(run => run.error);
  if (failure) return { comparisons: 0, unfit: failure.error };
  if (sourceRuns.every(run => run.notes.length === 0)) return { comparisons: 0, unfit: 'It reports nothing' };

  const build = builderOf(program);
  const expected = sourceRuns.map(textOf);
  let comparisons = 0;
  for (const variant of variants) {
    let built;
    try {
      built = await build(variant);
    } catch (error) {
      const actual = `the build fails: ${error.message}`;
      return { comparisons, difference: { variant, symptom: `build ${error.code}`, expected: expected[0], actual } };
    }
    for (const [index, entry] of entries.entries()) {
      const run = await execute(built, entry);
      comparisons++;
      if (textOf(run) === expected[index]) continue;
      const symptom = run.error ? 'throws' : 'differs';
      return { comparisons, difference: { variant, symptom, expected: expected[index], actual: textOf(run), built } };
    }
  }
  return { comparisons, expected };
}
