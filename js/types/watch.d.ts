import type { RollupBuild } from './bundle';
import type { MaybeArray, MaybePromise, RollupError } from './common';
import type { InputOption, InputOptions } from './options';
import type { OutputOptions } from './output-options';

export type ChangeEvent = 'create' | 'update' | 'delete';

export interface ChokidarOptions {
  alwaysStat?: boolean;
  atomic?: boolean | number;
  awaitWriteFinish?: boolean | { pollInterval?: number; stabilityThreshold?: number };
  binaryInterval?: number;
  cwd?: string;
  depth?: number;
  disableGlobbing?: boolean;
  followSymlinks?: boolean;
  ignoreInitial?: boolean;
  ignorePermissionErrors?: boolean;
  ignored?: any;
  interval?: number;
  persistent?: boolean;
  useFsEvents?: boolean;
  usePolling?: boolean;
}

export interface WatcherOptions {
  allowInputInsideOutputPath?: boolean;
  buildDelay?: number;
  chokidar?: ChokidarOptions;
  clearScreen?: boolean;
  exclude?: MaybeArray<string | RegExp>;
  include?: MaybeArray<string | RegExp>;
  onInvalidate?: (id: string) => void;
  skipWrite?: boolean;
}

export interface RollupWatchOptions extends InputOptions {
  output?: OutputOptions | OutputOptions[];
}

export type RollupWatchHooks = Record<'onError' | 'onStart' | 'onBundleStart' | 'onBundleEnd' | 'onEnd', string | undefined>;

export type AwaitedEventListener<Events extends Record<string, (...values: any) => any>, Name extends keyof Events> = (
  ...values: Parameters<Events[Name]>
) => MaybePromise<void>;

/** An emitter that waits for the promises that its listeners return. */
export interface AwaitingEventEmitter<Events extends Record<string, (...values: any) => any>> {
  close(): Promise<void>;
  emit<Name extends keyof Events>(event: Name, ...values: Parameters<Events[Name]>): Promise<unknown>;
  on<Name extends keyof Events>(event: Name, listener: AwaitedEventListener<Events, Name>): this;
  once<Name extends keyof Events>(event: Name, listener: AwaitedEventListener<Events, Name>): this;
  off<Name extends keyof Events>(event: Name, listener: AwaitedEventListener<Events, Name>): this;
  /** Listens until the next round of builds starts. */
  onCurrentRun<Name extends keyof Events>(event: Name, listener: AwaitedEventListener<Events, Name>): this;
  removeAllListeners(): this;
  removeListenersForCurrentRun(): this;
}

export type RollupWatcherEvent =
  | { code: 'START' }
  | { code: 'BUNDLE_START'; input?: InputOption; output: readonly string[] }
  | { code: 'BUNDLE_END'; duration: number; input?: InputOption; output: readonly string[]; result: RollupBuild }
  | { code: 'END' }
  | { code: 'ERROR'; error: RollupError; result: RollupBuild | null };

export type RollupWatcher = AwaitingEventEmitter<{
  change: (id: string, change: { event: ChangeEvent }) => void;
  close: () => void;
  event: (event: RollupWatcherEvent) => void;
  restart: () => void;
}>;
