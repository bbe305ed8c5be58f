import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { faults, orderFaults } from './fault-programs.mjs';
import { Judge } from './judge.mjs';

const judge = new Judge();
after(() => judge.stop());

for (const [kinds, all] of [
  [faults, ['bundled', 'split', 'minified', 'lowered']],
  [orderFaults, ['ordered bundle', 'ordered chunks', 'ordered and minified']],
]) {
  for (const [kind, cases] of Object.entries(kinds)) {
    for (const [index, [program, notes]] of cases.entries()) {
      const files = typeof program === 'string' ? { 'main.mjs': program } : program;
      // A chunk cannot export a string before ES2022: tests/output checks that error.
      const exportsString = /import\(.*'\*'/.test(files['main.mjs']);
      const variants = all.filter(variant => !exportsString || variant !== 'lowered');
      test(`${kind}, ${index + 1}`, async () => {
        assert.equal(await judge.assertSame({ files, entries: ['main.mjs'], variants }), notes);
      });
    }
  }
}
