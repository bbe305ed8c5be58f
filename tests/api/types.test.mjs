import assert from 'node:assert/strict';
import path from 'node:path';
import test from 'node:test';
import { run } from '../support/commands.mjs';
import { testPackages } from '../support/project.mjs';
import { projectWithFurl } from './support.mjs';

test('a config and published plugins check against the package\'s types, and mistakes do not', () => {
  const directory = projectWithFurl({
    'rollup.config.mts': `
      import commonjs from '@rollup/plugin-commonjs';
      import { nodeResolve } from '@rollup/plugin-node-resolve';
      import { defineConfig, rollup, watch, type Plugin, type RollupLog } from 'rollup';
      import { getLogFilter } from 'rollup/getLogFilter';
      import { parseAst } from 'rollup/parseAst';

      const own: Plugin = {
        name: 'own',
        resolveId: { order: 'pre', filter: { id: /x/ }, handler(source, importer) { return this.resolve(source, importer); } },
        async transform(code, id) {
          this.warn({ message: this.parse(code).body[0].type }, 3);
          return { code, map: null, meta: { id } };
        },
        generateBundle(_, bundle) {
          for (const file of Object.values(bundle)) if (file.type === 'chunk') file.code += file.moduleIds.length;
        },
        // @ts-expect-error a number is no code
        load: () => 5,
      };
      const config = defineConfig({ input: 'main.js', builtins: true, plugins: [own, nodeResolve(), false], output: { format: 'umd', minify: true } });
      // @ts-expect-error there is no such format
      defineConfig({ output: { format: 'vanilla' } });
      await using bundle = await rollup(config);
      const code: string = (await bundle.generate({})).output[0].code;
      watch(config).on('event', event => void (event.code === 'ERROR' && getLogFilter([])(event.error satisfies RollupLog)));
      export default [parseAst(code).start, commonjs];`,
    'tsconfig.json': {
      compilerOptions: { strict: true, noEmit: true, module: 'preserve', target: 'es2022', lib: ['es2022', 'esnext.disposable', 'dom'], types: [], skipDefaultLibCheck: true, paths: { rollup: ['./node_modules/rollup/dist/types/index.d.ts'] } },
    },
  });
  const { status, stdout } = run(process.execPath, [path.join(testPackages, 'typescript/bin/tsc')], { cwd: directory });
  assert.deepEqual([stdout, status], ['', 0]);
});
