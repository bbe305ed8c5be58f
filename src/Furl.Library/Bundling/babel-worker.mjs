// @ts-check
// Runs the project's own Babel for `furl lib`. Each line of input is a request, and each line of output its answer.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

/** @typedef {{ file: string, code: string, step: 'project' | 'macros' | 'es5', mode: string }} Request */

const require = createRequire(join(process.cwd(), 'package.json'));
const babel = require('@babel/core');

// Plugins may print, which must not be taken for an answer.
const answer = process.stdout.write.bind(process.stdout);
process.stdout.write = process.stderr.write.bind(process.stderr);

/** @param {Request} request */
function optionsFor({ step }) {
  const alone = { babelrc: false, configFile: false };
  if (step === 'macros') return { ...alone, plugins: [require.resolve('babel-plugin-macros')] };
  if (step === 'project') return { rootMode: 'upward-optional' };
  const preset = [require.resolve('@babel/preset-env'), { modules: false, targets: 'ie 11', exclude: ['transform-typeof-symbol'] }];
  return { ...alone, presets: [preset] };
}

/** @param {Request} request */
async function transform(request) {
  const result = await babel.transformAsync(request.code, {
    ...optionsFor(request),
    filename: request.file,
    envName: process.env.BABEL_ENV ?? process.env.NODE_ENV ?? request.mode,
    sourceMaps: true,
    inputSourceMap: false,
    sourceType: 'unambiguous',
    highlightCode: false,
    compact: false,
    parserOpts: { plugins: /\.[cm]?ts$/.test(request.file) ? [] : ['jsx'] },
    caller: { name: 'furl', supportsStaticESM: true, supportsDynamicImport: true, supportsTopLevelAwait: true, supportsExportNamespaceFrom: true },
  });
  return result ? { code: result.code, map: JSON.stringify(result.map) } : {};
}

for await (const line of createInterface({ input: process.stdin })) {
  const reply = await transform(JSON.parse(line)).catch(error => ({ error: String(error?.message ?? error) }));
  answer(`${JSON.stringify(reply)}\n`);
}
