import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { rollup as reference } from 'rollup';
import { rollup } from '../api/support.mjs';
import { createProject, writeFiles } from '../support/project.mjs';
import { agreed, mended } from './programs.mjs';

async function notesOf(file) {
  const notes = [];
  globalThis.note = (...values) => (notes.push(values.join(' ')), values[0]);
  await import(pathToFileURL(file));
  return notes;
}

async function bundle(bundler, project, options = {}) {
  const built = await bundler({ input: path.join(project, 'main.mjs'), logLevel: 'silent', ...options });
  return (await built.generate({ inlineDynamicImports: true })).output[0].code;
}

async function assertBehavesTheSame(program) {
  const project = createProject(typeof program === 'string' ? { 'main.mjs': program } : program);
  const code = await bundle(rollup, project);
  writeFiles(project, { 'bundle.mjs': code });
  const expected = await notesOf(path.join(project, 'main.mjs'));
  assert.notDeepEqual(expected, []);
  assert.deepEqual(await notesOf(path.join(project, 'bundle.mjs')), expected, code);
  return { project, code };
}

for (const [name, program] of Object.entries(agreed)) {
  test(`as in Rollup: ${name}`, async () => {
    const { project, code } = await assertBehavesTheSame(program);
    assert.doesNotMatch(code, /dropped/i);
    assert.equal(code, await bundle(reference, project));
  });
}

for (const [name, program] of Object.entries(mended)) test(`as unbundled: ${name}`, () => assertBehavesTheSame(program));

test('every treeshake option gives what it does in Rollup', async () => {
  const project = createProject({
    'main.mjs': `import './effect.mjs';\nimport styled from 'styles';\nunknown;\nunknown.read;\n({}).read;\nstyled.div();\n/*#__PURE__*/ call();
      try { Math.abs(1); } catch {}\nvar late = true;\nif (late) yes(); else no();`,
    'effect.mjs': 'effect();',
  });
  const seen = new Set();
  for (const treeshake of [
    true, false, 'smallest', 'safest', 'recommended', { annotations: false }, { manualPureFunctions: ['styled'] }, { moduleSideEffects: false },
    { moduleSideEffects: 'no-external' }, { propertyReadSideEffects: false }, { propertyReadSideEffects: 'always' }, { tryCatchDeoptimization: false },
  ]) {
    const options = { treeshake, external: ['styles'] };
    const code = await bundle(rollup, project, options);
    assert.equal(code, await bundle(reference, project, options), JSON.stringify(treeshake));
    seen.add(code);
  }
  assert.ok(seen.size > 9, 'the program tells the options apart');
});
