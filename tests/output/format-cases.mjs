/** A library that uses every kind of import and export that a format has to express. */
export const SOURCES = {
  'package.json': { type: 'commonjs' },
  'main.js': `
    import ext, { twice } from 'ext';
    import * as shapes from './shapes.js';
    export { count, increment } from './counter.js';
    export * from 'ext';
    const value = 'main';
    export const text = \`first
second\`;
    export const describe = () => [value, shapes.value, Object.keys(shapes).join(), twice(4), typeof ext].join(' ');
    export const load = () => import('./lazy.js');
    export default 'the default';`,
  'shapes.js': `export const value = 'shapes'; export function circle() {}`,
  'counter.js': `export let count = 0; export function increment() { count++; }`,
  'lazy.js': `import { count } from './counter.js'; export const seen = () => count; export default 'lazy';`,
};
