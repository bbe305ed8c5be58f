import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findDifference } from './compare.mjs';

for (const [kind, count] of [['values', 250], ['order', 100]]) {
  test(`generated programs about ${kind} print the same bundled, split and minified`, async () => {
    for (let seed = 1; seed <= count; seed++) assert.equal(await findDifference(kind, seed), null);
  });
}
