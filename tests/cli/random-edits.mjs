// A project with every kind of input, and random contents for each of its files.

const modules = ['m0', 'm1', 'm2', 'm3'];

export const fixedFiles = {
  'src/lib.js': 'print(1);\n//# sourceMappingURL=lib.js.map',
  // The map's source is a module too.
  'src/mapped.js': 'print(4);\n//# sourceMappingURL=mapped.js.map',
  'src/mapped.js.map': { version: 3, sources: ['flag.js'], names: [], mappings: 'AAAA' },
  'src/pick/index.js': 'print(2);',
  'src/pages/home.js': 'print(3);',
  'src/urls.js': `print(new URL('./data.bin', import.meta.url), import(\`./pages/\${page}.js\`));`,
  'src/view.tsx': `import { name } from 'alias'; import { Shape, side } from './reexports';
    import { Kind } from './kinds'; import './mapped.js';
    export class View { field: number; @print kind: Kind; shape?: Shape; show() { return <b>{name}{side}</b>; } }`,
  'src/reexports.ts': `export { Shape, side } from './shapes';`,
  // Never edited, but its text follows what the others keep and how they name it.
  'src/shared.js': `import { flag } from './flag.js'; import * as all from './flag.js';
    const name = 'shared'; export default () => name;
    export function shout(loud) { const flag$1 = name; return loud ? [flag$1, flag, !flag] : all.flag; }
    export const spare = [name];`,
  'src/old.cjs': `const { part } = require('./part.cjs'); exports.whole = () => part; exports.more = require('./m3');`,
  'src/x.js': `export const name = 'x';`,
  'src/y.js': `export const name = 'y';`,
  'node_modules/kit/package.json': { sideEffects: false },
  'node_modules/kit/saw.js': `export const saw = print('saw');`,
  'node_modules/dep/index.js': `print('far');`,
  'node_modules/dep/other.js': `print('other');`,
};

/** For each file that changes, a function from the edit's number to its content. */
export function editableFiles(random) {
  const pick = items => items[random(items.length)];
  const script = mark => pick([
    `export const value = ${mark}; export function use(a) { return a ? 'yes' : 'no'; }`,
    `import { value as other, use } from './${pick(modules)}'; export const value = ${mark};
      function name(x) { print(x); } export { name as use }; print(() => use(other));`,
    `export let value = ${mark}; export const use = () => import('./${pick(modules)}').then(print);`,
    `import * as all from './${pick(modules)}'; export const value = false, use = () => all;
      if (value) print(${mark});`,
    `exports.value = ${mark}; exports.use = () => print(this);`,
    `const other = require('./${pick(modules)}'); module.exports = { value: ${mark}, use: () => other };`,
  ]);
  const map = { version: 3, sources: ['lib.source.ts'], names: [], mappings: 'AAAA' };
  const required = {
    ...Object.fromEntries(modules.map(name => [`src/${name}.js`, script])),
    'src/main.js': mark => `import './lib.js'; import './page.css'; import './pick'; import 'dep'; import './urls.js';
      import { View } from './view'; import styles from './box.module.css'; import data from './data.json';
      import ${pick(['label', 'title'])}, { shout, spare } from './shared.js'; import { whole } from './old.cjs';
      import { value, use } from './${pick(modules)}'; import './${pick(modules)}'; import * as all from './reexports';
      print(use(value), View, styles, data.a, whole, all, ${pick(['shout', 'shout(true)', 'shout(false)', 'spare'])});
      import { ${pick(['saw', 'drill'])} as tool } from 'kit'; print(typeof label, typeof title, tool, ${mark});`,
    'node_modules/kit/index.js': () =>
      ['saw', 'drill'].map(name => `export ${pick(['*', `{ ${name} }`])} from './${name}.js';`).join('\n'),
    'node_modules/kit/drill.js': mark => `export const drill = print(${mark});`,
    'src/flag.js': mark => pick([
      `export const flag = ${mark % 2 === 0};`,
      `export const flag = print(${mark});`,
      ...['name', 'shout', 'loud'].map(name => `const ${name} = print(${mark}); export { ${name} as flag };`),
    ]),
    'src/part.cjs': mark => pick([`exports.part = ${mark};`, `module.exports = print(${mark});`,
      `exports.part = require('./old.cjs'); print(${mark});`]),
    'src/shapes.ts': mark => `export ${pick(['interface', 'class'])} Shape {} export const side: number = ${mark};`,
    'src/kinds.ts': mark => pick([`export enum Kind { A = ${mark} }`, `export enum Kind { A = '${mark}' }`,
      'export interface Kind {}']),
    'src/data.json': mark => ({ a: mark, b: 0 }),
    'src/page.css': mark => `${pick(['', '@import "./base.css";'])} h1 { background: url(./logo.svg); top: ${mark}px }`,
    'src/base.css': mark => `body { margin: ${mark}px; background: url(./${pick(['logo.svg', 'data.bin'])}) }`,
    'src/box.module.css': mark => `.box { composes: edge from './edge.module.css'; width: ${mark}px }`,
    'src/edge.module.css': mark => `.edge { ${pick(['', 'composes: thin;'])} left: ${mark}px } .thin { top: 0 }`,
    'tsconfig.json': () => ({
      extends: './base.json',
      compilerOptions: { jsx: 'react', experimentalDecorators: true, emitDecoratorMetadata: random(2) > 0 },
    }),
    'base.json': mark => ({
      compilerOptions: { jsxFactory: `h${mark}`, paths: { alias: [pick(['./src/x.js', './src/y.js'])] } },
    }),
  };
  const optional = {
    // A .ts file beside a .js file changes what an import without an extension means.
    'src/m0.ts': script,
    'src/m3.ts': script,
    'src/lib.js.map': mark => ({ ...map, ...(random(2) && { sourcesContent: [`// map ${mark}`] }) }),
    'src/lib.source.ts': mark => `// source ${mark}`,
    'src/logo.svg': mark => `<svg id="logo${mark}"/>`,
    'src/data.bin': mark => `data ${mark}`,
    'src/pick.js': mark => `print('pick', ${mark});`,
    'src/pages/extra.js': mark => `print('page', ${mark});`,
    'src/node_modules/dep/index.js': mark => `print('near', ${mark});`,
    'src/tsconfig.json': mark => ({ extends: '../tsconfig.json', compilerOptions: { jsxFactory: `near${mark}` } }),
    'package.json': () => ({ sideEffects: random(2) === 0 }),
    'node_modules/dep/package.json': () => ({ main: pick(['index.js', 'other.js']), sideEffects: random(3) > 0 }),
  };
  return { required, optional };
}
