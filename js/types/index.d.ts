// The package's types. They carry Rollup's names, so that configs and plugins written for it check unchanged.
import type { RollupBuild } from './bundle';
import type { RollupOptions, RollupOptionsFunction } from './options';
import type { RollupWatcher, RollupWatchOptions } from './watch';

export * from './bundle';
export * from './common';
export * from './files';
export * from './modules';
export * from './options';
export * from './output-options';
export * from './plugins';
export * from './watch';

/** The version of Rollup whose behaviour this package has. */
export declare const VERSION: string;

export declare function rollup(options: RollupOptions): Promise<RollupBuild>;

export declare function watch(config: RollupWatchOptions | RollupWatchOptions[]): RollupWatcher;

/** Returns its argument, which gives a config file type checking and completion. */
export declare function defineConfig(options: RollupOptions): RollupOptions;
export declare function defineConfig(options: RollupOptions[]): RollupOptions[];
export declare function defineConfig(options: RollupOptionsFunction): RollupOptionsFunction;
