import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { generateTable, TABLE_FILE } from '../../tools/known-globals.mjs';

test('the table of known globals is what its script generates, and this engine agrees with it', () => {
  const { source, checked } = generateTable();
  assert.equal(fs.readFileSync(TABLE_FILE, 'utf8'), source, 'Run: node tools/known-globals.mjs');
  assert.ok(checked > 850, `only ${checked} entries were checked`);
});
