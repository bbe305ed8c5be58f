import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { rollup } from 'rollup';
import { repositoryRoot } from '../support/project.mjs';
import { randomBuild, resultOf } from './random-builds.mjs';

const furl = createRequire(import.meta.url)(repositoryRoot);

const KNOWN_DIFFERENCES = new Map([
  [135, 'Rollup also warns of a conflict between `export *` in a namespace that nothing uses'],
  [241, 'Rollup lets an entry that allows extension overwrite an export of a strict entry in the same chunk'],
]);

test('generated graphs and options give the files, maps, hashes and logs that Rollup gives', async () => {
  let [successes, files] = [0, 0];
  for (let seed = 0; seed < 400; seed++) {
    if (KNOWN_DIFFERENCES.has(seed)) continue;
    const build = randomBuild(seed);
    const result = await resultOf(furl.rollup, build);
    assert.deepEqual({ seed, ...result }, { seed, ...(await resultOf(rollup, build)) });
    successes += result.files ? 1 : 0;
    files += result.files?.length ?? 0;
  }
  // Two builds that fail alike are equal too, and say nothing of the output.
  assert.ok(successes >= 380, `only ${successes} builds succeeded`);
  assert.ok(files >= 1800, `only ${files} files were compared`);
});
