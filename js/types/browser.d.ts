export type * from './bundle';
export type * from './common';
export type * from './files';
export type * from './modules';
export type * from './options';
export type * from './output-options';
export type * from './plugins';
export { defineConfig, rollup, VERSION } from './index';

/**
 * Downloads and starts the engine, which `rollup` otherwise does at its first call.
 * @param folder Where `dist/browser/engine` is served, if not beside this module.
 */
export declare function loadEngine(folder?: string | URL): Promise<void>;
