// Runs generated programs unbundled and bundled, and prints those that behave differently, shrunk.
import os from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { generators } from './generators.mjs';
import { Judge, reportOf } from './judge.mjs';

const USAGE = 'node tests/graphs/compare.mjs values|order FIRST_SEED COUNT [--package FOLDER] [--jobs N] [--show N]';
const BATCH = 100;
const BATCHES_PER_PROCESS = 25;
const SECONDS_PER_BATCH = 45;

/** A batch that hangs or brings its process down is run again, seed by seed, up to the one that does. */
async function compareBatch(judge, kind, seeds) {
  const whole = await judge.ask('compareSeeds', kind, seeds, false).catch(() => null);
  if (whole) return whole;
  const results = [];
  for (const seed of seeds) {
    try {
      results.push(...(await judge.ask('compareSeeds', kind, [seed], true)));
    } catch (error) {
      return [...results, { seed, comparisons: 0, crash: error.message }];
    }
  }
  return results;
}

/** Counts the programs that `passed` and the `comparisons`, and lists every other result among the `failures`. */
export async function compareSeeds(kind, first, count, { jobs = 1, onProgress } = {}) {
  const summary = { passed: 0, comparisons: 0, failures: [] };
  const end = first + count;
  let [next, hasCrashed] = [first, false];
  await Promise.all(Array.from({ length: jobs }, async () => {
    const judge = new Judge(SECONDS_PER_BATCH);
    for (let batch = 1; next < end && !hasCrashed; batch++) {
      const seeds = Array.from({ length: Math.min(BATCH, end - next) }, () => next++);
      for (const result of await compareBatch(judge, kind, seeds)) {
        summary.comparisons += result.comparisons;
        hasCrashed ||= Boolean(result.crash);
        if (result.difference || result.unfit || result.crash) summary.failures.push(result);
        else summary.passed++;
      }
      onProgress?.(summary);
      if (batch % BATCHES_PER_PROCESS === 0) judge.stop();
    }
    judge.stop();
  }));
  summary.failures.sort((one, other) => one.seed - other.seed);
  return summary;
}

/** The smallest program that fails as this one does, with its bundle. */
export async function explain(kind, failure) {
  const program = generators[kind](failure.seed);
  const title = `==== ${kind} ${failure.seed}`;
  if (!failure.difference) return `${title}\n${reportOf(program.files, { unfit: failure.unfit ?? failure.crash })}`;
  const judge = new Judge();
  const shrunk = await judge.ask('shrink', program, failure.difference).catch(() => null);
  judge.stop();
  return `${title}\n${shrunk?.difference ? reportOf(shrunk.files, shrunk) : reportOf(program.files, failure)}`;
}

async function main() {
  const options = Object.fromEntries(['package', 'jobs', 'show'].map(name => [name, { type: 'string' }]));
  const { values, positionals: [kind, ...range] } = parseArgs({ options, allowPositionals: true });
  const [first, count] = range.map(Number);
  const [jobs, shown] = [Number(values.jobs ?? os.availableParallelism()), Number(values.show ?? 5)];
  if (!Object.hasOwn(generators, kind) || !(first >= 0 && count > 0 && jobs > 0 && shown >= 0)) {
    console.error(`Usage: ${USAGE}`);
    return false;
  }
  if (values.package) process.env.FURL_PACKAGE = values.package;

  const onProgress = ({ passed, failures }) => {
    if ((passed + failures.length) % 10_000 === 0) console.error(`${passed} passed, ${failures.length} failed so far`);
  };
  const { passed, comparisons, failures } = await compareSeeds(kind, first, count, { jobs, onProgress });
  for (const failure of failures.slice(0, shown)) console.log(`${await explain(kind, failure)}\n`);
  for (const [label, seeds] of groupsOf(failures)) {
    console.log(`${label}: ${seeds.length} (seeds ${seeds.slice(0, 30).join(' ')})`);
  }
  console.log(`${passed} of ${count} programs passed, in ${comparisons} comparisons`);
  return passed === count && comparisons >= count;
}

function groupsOf(failures) {
  const groups = new Map();
  for (const { seed, difference, unfit } of failures) {
    const label = difference ? `${difference.variant}, ${difference.symptom}` : unfit ? 'source unfit' : 'crash';
    if (!groups.has(label)) groups.set(label, []);
    groups.get(label).push(seed);
  }
  return groups;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) process.exitCode = (await main()) ? 0 : 1;
