// furl-bundler/browser. tools/build-js.mjs puts the other files of this folder in the place of Node's modules and the addon.
import { rollup as build } from '../build/start';
import type { RollupBuild, RollupOptions } from '../types';
import { loadEngine } from './channel';

export { VERSION } from '../version';
export { loadEngine };

export async function rollup(options: RollupOptions): Promise<RollupBuild> {
  await loadEngine();
  return build(options);
}

export function defineConfig<Options>(options: Options): Options {
  return options;
}
