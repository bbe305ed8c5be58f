export { rollup } from './rollup';
export { VERSION } from './version';
export { watch } from './watch/watch';

export function defineConfig<Options>(options: Options): Options {
  return options;
}
