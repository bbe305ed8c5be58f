// By code, a run of a command that prints it: the files, the arguments, and whether it is the npm package's.
import fs from 'node:fs';

const bundle = files => ({ files, args: ['main.js', '--dir', 'out'] });
const styled = css => bundle({ 'main.js': `import './a.css';`, 'a.css': css });
const inNode = (args, files = {}, rest = {}) => ({
  files: { 'main.js': 'console.log(1);', ...files },
  args,
  inNode: true,
  ...rest,
});
const library = (manifest, files) => ({
  files: {
    'package.json': { name: 'p', source: 'src/index.js', ...manifest },
    'src/index.js': 'export const a = 1;',
    ...files,
  },
  args: ['lib'],
});

export const commandCases = {
  INVALID_CONFIG_MODULE_FORMAT: inNode(['-c', 'a.cjs'], { 'a.cjs': 'export default {};' }),
  INVALID_PLUGIN_FLAG: inNode(['main.js', '--plugin', './unknown.js']),
  LATE_CSS_IMPORT: bundle({ 'main.js': `import './a.css';`, 'a.css': `a { top: 0 } @import './b.css';`, 'b.css': '' }),
  MISSING_BASE_CONFIG: bundle({ 'main.js': `import './a.ts';`, 'a.ts': '', 'tsconfig.json': { extends: 'unknown' } }),
  MISSING_CONFIG: { args: ['--config', 'unknown.json'] },
  MISSING_EXTERNAL_CONFIG: inNode(['--config', 'node:unknown']),
  NODE_REQUIRED: { files: { 'a.mjs': 'export default {};' }, args: ['--config', 'a.mjs'], env: { PATH: '' } },
  PACKAGE_FORMAT_MISMATCH: library({ bin: 'dist/index.mjs' }),
  PACKAGE_PATH_INVALID: library({ main: 'dist/index.cjs', exports: { '.': './dist/index.cjs', './a': 'a.txt' } }),
  PACKAGE_PATH_MISSING: library({ main: 'dist/index.cjs', exports: { '.': './dist/index.cjs', './a': './a.txt' } }),
  SLOPPY_MODE: bundle({ 'main.js': 'with (Math) module.exports = PI;' }),
  TYPE_ERROR: {
    ...library(
      { source: 'src/a.ts', main: 'dist/a.cjs', types: 'dist/a.d.cts' },
      { 'src/a.ts': 'export const a: string = 1;' },
    ),
    packages: true,
  },
  UNFINISHED_CSS_RULE: styled('a { top: 0 } b'),
  UNMATCHED_DYNAMIC_IMPORT: bundle({ 'main.js': 'import(`./locales/${process.argv[2]}.js`);' }),
  UNREADABLE_FILE: {
    ...bundle({ 'main.js': `import './a.css';`, 'a.css': `@import './b.css';`, 'b.css': '' }),
    // Permissions would not stop root. The file is sparse, so it takes no room.
    prepare: project => fs.truncateSync(`${project}/b.css`, 2 ** 32),
  },
  UNRESOLVED_ASSET: styled('a { background: url(./unknown.png) }'),
  UNSETTLED_HOOKS: inNode(['main.js', '--plugin', '{ name: "slow", buildStart: () => new Promise(() => {}) }']),
  UNSUPPORTED_FILE_TYPE: bundle({ 'main.js': `import './a.scss';`, 'a.scss': '$a: 1;' }),
  WATCH_HOOK_FAILED: { ...bundle({ 'main.js': 'console.log(1);' }), watch: ['--watch', '--watch.onStart', 'exit 3'] },
};
