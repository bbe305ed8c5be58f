// Every template that hands an object on or writes to it, alone in the plainest program that shows the change.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { Judge } from './judge.mjs';
import { wayPrograms } from './way-programs.mjs';

const judge = new Judge();
after(() => judge.stop());

const FEWEST_WAYS = { through: 120, holder: 100, delivery: 200, awaited: 25, write: 40 };

for (const [rule, fewest] of Object.entries(FEWEST_WAYS)) {
  test(`a change is seen after each way of the kind "${rule}"`, async context => {
    const ways = wayPrograms(rule);
    assert.ok(ways.length >= fewest, `only ${ways.length} ways`);
    const failures = [];
    for (const program of ways) {
      try {
        assert.match(await judge.assertSame(program), /'changed'$/, program.files['main.mjs']);
      } catch (error) {
        failures.push(error.message);
      }
    }
    context.diagnostic(`${ways.length - failures.length} of ${ways.length} ways`);
    if (failures.length > 0) assert.fail(failures.join('\n\n'));
  });
}
