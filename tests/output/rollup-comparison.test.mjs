import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { rollup } from 'rollup';
import { repositoryRoot } from '../support/project.mjs';
import { randomBuild, resultOf } from './random-builds.mjs';

const furl = createRequire(import.meta.url)(repositoryRoot);

/** The seeds whose outputs differ, by what Rollup does there. */
const KNOWN_DIFFERENCES = {
  'lists modules in a manual chunk that no entry reaches':
    [58, 68, 69, 97, 98, 140, 141, 196, 234, 235, 285, 296, 298, 331, 338, 389, 391],
  'imports the namespace of an external `export *`, and never uses it': [39, 200, 223, 266, 283],
  'keeps a module without side effects of which nothing is used': [360],
  'keeps the comment of a module without code': [248],
  'leaves a module out of the sources of a map': [133],
  'indents in the middle of a line that exports an assignment': [20, 22, 160, 341],
  'lets a facade skip the effects of its own entry': [61],
  'lets an entry that allows extension add exports to a strict one': [241],
  'warns of a conflict in a namespace that nothing uses': [135],
  'imports files in another order than a cycle reaches them': [87, 271],
  'lists imported bindings, or names shared ones, in another order': [232, 259, 381],
};

/** Furl places its own mappings, which source-maps.test.mjs checks. The rest of a map is compared. */
function withoutMappings(result) {
  return JSON.parse(JSON.stringify(result)
    .replaceAll(/"names(\\?)":\[[^\]]*\],\\?"mappings\\?":\\?"[^"\\]*/g, '"mappings$1":$1"')
    .replaceAll(/"mappings":"[^"]*","names":\[[^\]]*\]/g, '"mappings":""')
    .replaceAll(/base64,[\w+/=]+/g, 'base64,')
    .replaceAll(/-[\w-]{8}\.map\b/g, '.map'));
}

test('generated graphs and options give the chunks, code, hashes and logs that Rollup gives', async () => {
  const differing = [];
  let [successes, files] = [0, 0];
  for (let seed = 0; seed < 400; seed++) {
    const build = randomBuild(seed);
    const [ours, theirs] = [await resultOf(furl.rollup, build), await resultOf(rollup, build)].map(withoutMappings);
    assert.equal(ours.error, theirs.error, `seed ${seed}`);
    if (!isDeepStrictEqual(ours, theirs)) differing.push(seed);
    else if (ours.files) [successes, files] = [successes + 1, files + ours.files.length];
  }
  assert.deepEqual(differing, Object.values(KNOWN_DIFFERENCES).flat().toSorted((a, b) => a - b));
  // Two builds that fail alike are equal too, and say nothing of the output.
  assert.ok(successes >= 350, `only ${successes} builds succeeded`);
  assert.ok(files >= 1600, `only ${files} files were compared`);
});
