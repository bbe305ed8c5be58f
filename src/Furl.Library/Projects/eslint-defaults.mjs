// @ts-check
// The ESLint config of `furl lib lint`: the recommended rules of whichever of these packages the project has installed.
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(join(process.cwd(), 'package.json'));

/** @param {string} name */
function installed(name) {
  try {
    require.resolve(name);
  } catch {
    return undefined;
  }
  return require(name);
}

const essentials = ['no-const-assign', 'no-debugger', 'no-dupe-keys', 'no-unreachable', 'no-unused-vars', 'use-isnan', 'valid-typeof'];

export default [
  { ignores: ['dist/', 'coverage/'] },
  installed('@eslint/js')?.configs.recommended ?? { rules: Object.fromEntries(essentials.map(rule => [rule, 'error'])) },
  {
    files: ['**/*.{js,jsx,mjs,cjs}'],
    languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
    // Which globals there are depends on where the library runs.
    rules: { 'no-undef': 'off' },
  },
  ...(installed('typescript-eslint')?.configs.recommended ?? []),
];
