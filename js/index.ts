export { rollup } from './build/start';
export { VERSION } from './version';
export { watch } from './watch/watcher';

export function defineConfig<Options>(options: Options): Options {
  return options;
}
