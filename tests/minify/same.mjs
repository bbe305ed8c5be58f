import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { build } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';

export const importFrom = (project, name) => import(pathToFileURL(path.join(project, name)));

async function logOf(program) {
  const log = [];
  try {
    await program((...values) => (log.push(...values), values[0]));
  } catch (error) {
    log.push(`threw ${error?.name}`);
  }
  return log;
}

/**
 * One test for each program: the body of an async function, which calls `log`. All are bundled at once, without
 * tree-shaking, and each must log what it does as it was written. One that Node cannot run gives `[body, log]`.
 */
export function testSameLog(flags, programs, checkBundle) {
  const source = entries => entries.map(([, program], index) => `export async function program${index}(log) {\n${[program].flat()[0]}\n}\n`).join('');
  const entries = Object.entries(programs);
  const project = createProject({
    'main.mjs': source(entries),
    'plain.mjs': source(entries.map(([name, program]) => [name, Array.isArray(program) ? '' : program])),
  });
  build(project, ['main.mjs', '--no-treeshake', '--file', 'out/main.mjs', ...flags]);
  if (checkBundle) test(`${flags.join(' ')}: the bundle's syntax`, () => checkBundle(readFiles(project, 'out')['main.mjs']));
  for (const [index, [name, program]] of entries.entries()) {
    test(`${flags.join(' ')}: ${name}`, async () => {
      const run = async file => logOf((await importFrom(project, file))[`program${index}`]);
      const expected = Array.isArray(program) ? program[1] : await run('plain.mjs');
      assert.ok(expected.length > 0 && !String(expected.at(-1)).startsWith('threw'), `the program itself logs ${expected}`);
      assert.deepEqual(await run('out/main.mjs'), expected);
    });
  }
}
