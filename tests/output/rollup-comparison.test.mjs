import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { rollup } from 'rollup';
import { repositoryRoot } from '../support/project.mjs';
import { randomBuild, resultOf } from './random-builds.mjs';

const furl = createRequire(import.meta.url)(repositoryRoot);

test('generated graphs and options give the files, maps, hashes and logs that Rollup gives', async () => {
  for (let seed = 0; seed < 400; seed++) {
    const build = randomBuild(seed);
    assert.deepEqual({ seed, ...(await resultOf(furl.rollup, build)) }, { seed, ...(await resultOf(rollup, build)) });
  }
});
