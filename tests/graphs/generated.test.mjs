import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compareSeeds, explain } from './compare.mjs';

for (const [kind, count, fewestComparisons] of [['values', 2000, 2500], ['order', 150, 600]]) {
  test(`generated programs about ${kind} do the same in every variant of their bundles`, async () => {
    const { passed, comparisons, failures } = await compareSeeds(kind, 1, count);
    if (failures.length > 0) assert.fail(`${failures.length} failed. The first:\n${await explain(kind, failures[0])}`);
    assert.equal(passed, count);
    assert.ok(comparisons >= fewestComparisons, `only ${comparisons} comparisons`);
  });
}
