import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { run } from '../support/commands.mjs';
import { createProject, readFiles, writeFiles } from '../support/project.mjs';
import { seededRandom } from '../support/random.mjs';
import { editableFiles, fixedFiles } from './random-edits.mjs';
import { startCommand, watchers } from './support.mjs';

const firstSeed = Number(process.env.FURL_SEED ?? 1);

const textIfPresent = file => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined);

const cases = [
  ['furl', [], 120],
  ['furl', ['-f', 'iife', '--inlineDynamicImports', '--keepNames'], 40],
  ['furl', ['--minify'], 40],
  ['rollup', [], 30],
];

for (const [index, [name, options, edits]] of cases.entries()) {
  test(`${[name, '--watch', ...options].join(' ')} equals a cold build after each random edit`, async t => {
    const { command, args, idle } = watchers[name];
    const random = seededRandom((firstSeed + index) * 7919);
    const { required, optional } = editableFiles(random);
    const contents = { ...required, ...optional };
    const files = Object.keys(contents);
    const project = createProject(fixedFiles);
    for (const file of [...Object.keys(required), 'src/logo.svg']) writeFiles(project, { [file]: contents[file](0) });
    const flags = [...args, 'src/main.js', '-m', '--chunkFileNames', '[name].js', ...options];
    const { until } = startCommand(t, project, command, [...flags, '-w', '-d', 'out/warm']);
    await until(idle);

    const rebuilt = output => textIfPresent(path.join(project, 'out/warm', output));
    const isCurrent = ([output, text]) => rebuilt(output) === text;
    let [previous, differences, waiting] = [undefined, 0, []];
    for (let mark = 1; mark <= edits; mark++) {
      if (waiting.length === 0) waiting = [...files];
      const [file] = waiting.splice(random(waiting.length), 1);
      const exists = fs.existsSync(path.join(project, file));
      if (file in optional && exists && random(2) === 0) fs.rmSync(path.join(project, file));
      else writeFiles(project, { [file]: contents[file](mark) });
      fs.rmSync(path.join(project, 'out/cold'), { recursive: true, force: true });
      const { status, stderr } = run(command, [...flags, '-d', 'out/cold'], { cwd: project });
      assert.equal(status, 0, stderr);
      const cold = readFiles(project, 'out/cold');
      while (!Object.entries(cold).every(isCurrent)) {
        await until(idle).catch(() => {
          const [output, text] = Object.entries(cold).find(entry => !isCurrent(entry)) ?? [];
          assert.equal(rebuilt(output), text, `${output}, edit ${mark} to ${file}`);
        });
      }
      if (!isDeepStrictEqual(cold, previous)) differences++;
      previous = cold;
    }
    assert.ok(differences >= edits * 0.4, `only ${differences} edits reached the output`);
  });
}
