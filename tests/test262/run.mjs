// Counts the language tests of test262 that still pass after bundling, against a reference: Rollup, followed by
// esbuild if a flag is given. It needs a checkout of test262 and a built npm package.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseArgs } from 'node:util';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import { repositoryRoot } from '../support/project.mjs';
import { describe, execute } from './execute.mjs';

const USAGE = `node --experimental-vm-modules tests/test262/run.mjs FOLDER [--minify] [--target NAME] [--only PATTERN] [--losses]
  --only    run the tests whose paths match
  --losses  run the reference only where Furl fails: faster, but it gives no share`;

const { values: flags, positionals: [folder] } = parseArgs({
  allowPositionals: true,
  options: { minify: { type: 'boolean' }, target: { type: 'string' }, only: { type: 'string' }, losses: { type: 'boolean' } },
});
if (!folder) {
  console.error(USAGE);
  process.exit(1);
}

const furl = createRequire(import.meta.url)(repositoryRoot);
const { minify, target } = flags;

async function bundleWith(bundler, input, output) {
  const build = await bundler({ ...input, logLevel: 'silent', cache: false });
  const chunks = (await build.generate(output)).output;
  await build.close();
  return new Map(chunks.map(chunk => [chunk.fileName, chunk.code]));
}

const withFurl = input => bundleWith(furl.rollup, { input, ...(target && { target }) }, minify ? { minify } : {});

async function withReference(input) {
  const files = await bundleWith(rollup, { input }, {});
  for (const [name, code] of minify || target ? files : []) {
    files.set(name, (await esbuild.transform(code, { format: 'esm', minify, target, logLevel: 'silent' })).code);
  }
  return files;
}

/** Why a test fails, or undefined. One about a syntax error passes if the bundler refuses it. */
async function failureOf(file, test, bundle) {
  const mustBeRefused = test.negative && test.negative.phase !== 'runtime';
  let files;
  try {
    files = await bundle(file);
    if (mustBeRefused) return 'It was not refused';
    await execute(folder, test, files);
    return undefined;
  } catch (error) {
    return mustBeRefused ? undefined : `${error?.message ?? 'It threw'}`.split('\n')[0].slice(0, 160);
  }
}

process.on('unhandledRejection', () => {});
const root = path.resolve(folder, 'test', 'language');
const only = new RegExp(flags.only ?? '');
const names = fs.readdirSync(root, { recursive: true }).filter(name => name.endsWith('.js') && !name.includes('_FIXTURE') && only.test(name));
const totals = { run: { all: 0, passed: 0, reference: 0, lost: 0 }, refused: { all: 0, passed: 0, reference: 0, lost: 0 } };
for (const name of names.toSorted()) {
  const file = path.join(root, name);
  const test = describe(fs.readFileSync(file, 'utf8'));
  const mustBeRefused = test?.negative && test.negative.phase !== 'runtime';
  // What is refused does not depend on the flags.
  if (!test || (mustBeRefused && (minify || target))) continue;
  const failure = await failureOf(file, test, withFurl);
  const total = mustBeRefused ? totals.refused : totals.run;
  total.all++;
  if (!failure) total.passed++;
  if ((flags.losses && !failure) || (await failureOf(file, test, withReference))) continue;
  total.reference++;
  if (!failure) continue;
  total.lost++;
  console.log(`${name}: ${failure}`);
}

for (const [kind, { all, passed, reference, lost }] of Object.entries(totals)) {
  if (flags.losses) console.log(`${kind}: ${passed} of ${all} pass; ${lost} of the others pass with the reference`);
  else if (reference > 0) console.log(`${kind}: ${reference - lost} of ${reference} (${((1 - lost / reference) * 100).toFixed(2)}%)`);
}
await esbuild.stop();
process.exitCode = Object.values(totals).some(({ reference, lost }) => lost > (flags.losses ? 0 : reference * 0.005)) ? 1 : 0;
