export { rollup } from './rollup';
export { VERSION } from './version';

export function defineConfig<Options>(options: Options): Options {
  return options;
}
