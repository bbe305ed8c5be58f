import { hasDisk } from '../engine/addon';
import { call, newId, register, request, type Peer } from '../engine/connection';
import { invalidOption } from '../logs/catalogue';
import { isShown } from '../logs/delivery';
import { fail } from '../logs/failure';
import { externalIds } from '../options/external';
import { ownOptions } from '../options/known';
import { treeshakeFields } from '../options/treeshake';
import { age, evict, type PluginCaches } from '../plugins/cache';
import { PluginDriver } from '../plugins/driver';
import type { StallDetector } from '../plugins/stalls';
import type { InputOptions, IsExternal, NormalizedInputOptions, Plugin, PluginContextMeta, RollupCache, RollupLog, RollupOptions } from '../types';
import { BuildCallbacks } from './callbacks';
import { createContext } from './context';
import { createEmitter, type Emitter, type Payloads } from './emitter';
import { FileQueue } from './file-queue';
import { Lookups } from './lookups';
import { ModuleCache } from './module-cache';
import { Modules } from './modules';
import { Resolutions } from './resolutions';
import { Timings } from './timings';

const LOADER_HOOKS = ['resolveId', 'resolveDynamicImport', 'load', 'transform', 'shouldTransformCachedModule', 'moduleParsed'] as const;

/** JavaScript's half of one build. src/Furl.Node/Bridge/BuildSession.cs is the other. */
export class BuildSession implements Peer {
  readonly id = newId();
  readonly thrown: unknown[] = [];
  readonly callbacks = new BuildCallbacks(this);
  readonly lookups = new Lookups(this);
  /** The ids for which `this.load` has succeeded. Plugins ask again for every import, and the engine need not. */
  readonly preloaded = new Set<string>();
  readonly payloads: Payloads = [];
  readonly emitter: Emitter = createEmitter(this, this.payloads);
  readonly previous: ModuleCache | undefined;
  readonly resolutions: Resolutions;
  readonly modules: Modules;
  readonly pluginCaches: PluginCaches | undefined;
  readonly fileQueue: FileQueue;
  readonly timings: Timings | undefined;
  readonly driver: PluginDriver;
  readonly hasOwnFs: boolean;
  readonly hasBuiltIns: boolean;
  /** The test that the engine has as a list of ids, and need not call. */
  private readonly listedExternals: IsExternal | undefined;

  constructor(
    written: InputOptions,
    readonly options: NormalizedInputOptions,
    readonly meta: PluginContextMeta,
    readonly stalls: StallDetector,
  ) {
    const own = ownOptions(written, 'input', options.onLog);
    const { cache } = options;
    this.previous = cache ? ModuleCache.of(cache) : undefined;
    this.resolutions = new Resolutions(new Map(this.previous?.resolutions.metas));
    this.modules = new Modules(this, this.resolutions);
    this.pluginCaches = cache === false ? undefined : (cache?.plugins ?? (Object.create(null) as PluginCaches));
    if (this.pluginCaches) age(this.pluginCaches);
    this.fileQueue = new FileQueue(options.maxParallelFileOps);
    this.timings = options.perf ? new Timings() : undefined;
    this.driver = this.createDriver(options.plugins, this.emitter);
    this.hasOwnFs = Boolean(written.fs) || !hasDisk;
    this.hasBuiltIns = Boolean(written.builtins);
    if (written.fs && written.builtins) fail(invalidOption('fs', 'the built-ins read from the disk, so leave out "builtins" or "fs"'));
    const external = externalIds(written.external);
    this.listedExternals = external && options.external;
    register(this);
    call(this, 'createBuild', this.engineOptions(written, external), own, this.presentHooks());
  }

  get watchFiles(): string[] {
    return call(this, 'watchFiles');
  }

  /** In watch mode, what the built-ins have read or sought in vain since the last call, beyond `watchFiles`. */
  takeSideFiles(): string[] {
    return call(this, 'takeSideFiles');
  }

  addWatchFile(id: string): void {
    call(this, 'addWatchFile', id);
  }

  createDriver(plugins: readonly Plugin[], emitter: Emitter): PluginDriver {
    return new PluginDriver(plugins, (plugin) => createContext(this, emitter, plugin, plugins), this.stalls, this.timings);
  }

  /** Loads and shakes. Plugins may have changed the input and the hooks in `buildStart`, so both are read now. */
  async run(): Promise<void> {
    const { input } = this.options;
    const entries = Array.isArray(input) ? input.map((id) => [id, null]) : Object.entries(input).map(([name, id]) => [id, name]);
    if (entries.some(([id]) => typeof id !== 'string')) fail(invalidOption('input', 'use a path, a list of paths or an object of paths'));
    await request(this, 'build', entries, this.presentHooks());
  }

  /** With `perf`, measures `work` and the phases that the engine goes through meanwhile. */
  async timed<Result>(label: string, work: () => Promise<Result>): Promise<Result> {
    const { timings } = this;
    if (!timings) return work();
    const stop = timings.start(label);
    try {
      return await work();
    } finally {
      stop();
      const phases = call<[name: string, milliseconds: number, bytes: number][]>(this, 'takeTimings');
      for (const [name, milliseconds, bytes] of phases) timings.add(`## ${name}`, milliseconds, bytes);
    }
  }

  toCache(): RollupCache | undefined {
    if (!this.pluginCaches) return undefined;
    evict(this.pluginCaches, this.options.experimentalCacheExpiry);
    return ModuleCache.ofBuild(this, this.modules.states, this.resolutions, this.pluginCaches);
  }

  /** For features that go away in the next major version of Rollup, which only `strictDeprecations` refuses. */
  deprecate(log: RollupLog, isAnnounced = false): void {
    if (this.options.strictDeprecations) fail(log);
    if (isAnnounced) this.options.onLog('warn', log);
  }

  private presentHooks(): string[] {
    const present: string[] = LOADER_HOOKS.filter((name) => this.driver.has(name));
    if (this.options.external !== this.listedExternals) present.push('external');
    if (this.hasOwnFs) present.push('findFile', 'load');
    if (this.options.plugins.some(({ transform }) => transform && !(typeof transform === 'object' && transform.filter?.id))) {
      present.push('transformAll');
    }
    return present;
  }

  private engineOptions(written: InputOptions, external: string[] | undefined): object {
    const { options } = this;
    return {
      cache: this.previous?.id,
      context: options.context,
      experimentalLogSideEffects: options.experimentalLogSideEffects,
      external,
      jsx: options.jsx,
      logLevels: (['debug', 'info', 'warn'] as const).filter((level) => isShown(level, options.logLevel)),
      makeAbsoluteExternalsRelative: options.makeAbsoluteExternalsRelative,
      moduleContext: written.moduleContext && options.moduleContext,
      minify: [(written as RollupOptions).output ?? []].flat().map((output) => output.minify),
      preserveEntrySignatures: options.preserveEntrySignatures,
      preserveSymlinks: options.preserveSymlinks,
      shimMissingExports: options.shimMissingExports,
      strictDeprecations: options.strictDeprecations,
      treeshake: options.treeshake && { ...options.treeshake, moduleSideEffects: treeshakeFields(written.treeshake).moduleSideEffects },
      watchMode: this.meta.watchMode,
      workingDirectory: process.cwd(),
    };
  }
}
