import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueProgram } from '../graphs/value-programs.mjs';
import { build } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

function assertSameInAnyOrder(project, entries) {
  const [expected, ...others] = [[2], [1, 1], [2, 2], [3, 3], [7, 4], [2, 5]].map(([threads, seed], run) => {
    const env = { DOTNET_PROCESSOR_COUNT: String(threads), FURL_SOLVER_SEED: seed && String(seed) };
    build(project, [...entries, '--dir', `out${run}`, '--sourcemap', '--silent'], { env });
    return readFiles(project, `out${run}`);
  });
  for (const actual of others) {
    assert.deepEqual(Object.keys(actual), Object.keys(expected));
    for (const name of Object.keys(expected)) assert.ok(actual[name] === expected[name], `${name} differs`);
  }
  return Object.keys(expected).length;
}

test('real packages give the same bytes in any order of work, on any number of threads', () => {
  const project = createProject({
    'a.js': `export { Mesh } from 'three'; export { line, scaleTime } from 'd3'; export { string } from 'zod';`,
    'b.js': `export { sortBy } from 'lodash-es'; export { format } from 'date-fns'; export { of } from 'rxjs';`,
    'c.js': `export { ref } from 'vue'; export { createElement } from 'react'; export default () => import('immer');`,
  }, { packages: true });
  assert.ok(assertSameInAnyOrder(project, ['a.js', 'b.js', 'c.js']) >= 8);
});

test('so do generated programs', () => {
  const [files, entries] = [{}, []];
  for (let seed = 1; seed <= Number(process.env.PROGRAMS ?? 600); seed++) {
    const program = valueProgram(seed);
    for (const [name, text] of Object.entries(program.files)) files[`p${seed}/${name}`] = text;
    entries.push(`p${seed}=p${seed}/${program.entries[0]}`);
  }
  assert.ok(assertSameInAnyOrder(createProject(files), entries) >= 1200);
});
