import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import { build, node } from '../support/commands.mjs';
import { createProject, readFiles } from '../support/project.mjs';
import { assertNoLarger } from '../support/sizes.mjs';

/** Bundles a package whole and through the named imports. Each bundle must run, and be at most 1% larger than Rollup's. */
export function compareWithRollup(specifier, names, expression, expected) {
  for (const [variant, exported] of [['whole', '*'], ['a few names', `{ ${names} }`]]) {
    test(`${specifier}, ${variant}`, async () => {
      const project = createProject({
        'main.js': `export ${exported} from '${specifier}';\n`,
        'use.mjs': `import { ${names} } from './out/main.mjs';\nconsole.log(String(${expression}));\n`,
      }, { packages: true });
      build(project, ['main.js', '--file', 'out/main.mjs']);
      assert.equal(node(project, ['use.mjs']), `${expected}\n`);

      const bundle = await rollup({ input: path.join(project, 'main.js'), plugins: [nodeResolve({ exportConditions: ['production'] })], logLevel: 'silent' });
      const { output } = await bundle.generate({});
      assertNoLarger(readFiles(project, 'out'), { 'main.mjs': output[0].code });
    });
  }
}
