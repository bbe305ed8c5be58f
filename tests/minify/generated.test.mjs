import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parse } from 'acorn';
import { build } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';
import { generateProgram } from './generator.mjs';
import { importFrom } from './same.mjs';
import { trace } from './trace.mjs';

// FIRST_SEED=5000 tries other programs.
const firstSeed = Number(process.env.FIRST_SEED ?? 0);
const seeds = Array.from({ length: 300 }, (_, index) => firstSeed + index);
const project = createProject({ 'main.mjs': seeds.map(seed => `export const seed${seed} = ${generateProgram(seed)};\n`).join('\n') });

async function traceAll(file) {
  const programs = await importFrom(project, file);
  const logs = [];
  for (const seed of seeds) logs.push(await trace(programs[`seed${seed}`]));
  return logs;
}

const expected = await traceAll('main.mjs');

for (const [index, [flags, ecmaVersion]] of [
  [['--minify'], 'latest'],
  [['--minify', '--keepNames'], 'latest'],
  [['--no-minify.compress', '--no-minify.whitespace'], 'latest'],
  [['--target', 'es2015'], 2015],
  [['--target', 'es2017', '--minify'], 2017],
  [['--target', 'es2020', '--minify'], 2020],
].entries()) {
  test(`generated programs log the same after ${flags.join(' ')}`, async () => {
    build(project, ['main.mjs', '--no-treeshake', '--file', `out${index}/main.mjs`, ...flags]);
    parse(readFiles(project, `out${index}`)['main.mjs'], { ecmaVersion, sourceType: 'module' });
    const actual = await traceAll(`out${index}/main.mjs`);
    for (const [at, seed] of seeds.entries()) assert.deepEqual(actual[at], expected[at], `seed ${seed}`);
  });
}
