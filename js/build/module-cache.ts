import { call, newId, register, type Peer } from '../engine/connection';
import { defineLazy, isUntouched } from '../lazy';
import { parseAst } from '../parse';
import type { PluginCaches } from '../plugins/cache';
import { mapFields, type MapFields, type MapStep } from '../source-maps';
import type { ModuleJSON, ResolvedIdMap, RollupCache } from '../types';
import type { ModuleState } from './modules';
import { optionsMessage, Resolutions, type OptionsMessage, type ResolutionMessage } from './resolutions';

/** A cached module as it travels. */
interface ModuleMessage {
  id: string;
  code: string;
  originalCode: string;
  originalSourcemap: MapFields | null;
  sourcemapChain: MapStep[];
  customTransformCache: boolean;
  dependencies?: string[];
  transformDependencies: string[];
  options: OptionsMessage;
  resolvedIds: Record<string, ResolutionMessage>;
}

type CachedState = Pick<ModuleState, 'meta' | 'files'>;

const heldByEngine = new WeakMap<RollupCache, ModuleCache>();

/** The modules of an earlier build. They stay in the engine, trees and all, unless someone reads `cache.modules`. */
export class ModuleCache implements Peer {
  readonly id = newId();
  readonly callbacks = {};
  readonly thrown = [];

  private constructor(
    readonly states: Map<string, CachedState>,
    readonly resolutions: Resolutions,
  ) {
    register(this);
  }

  static ofBuild(build: Peer, states: Map<string, ModuleState>, resolutions: Resolutions, plugins: PluginCaches): RollupCache {
    const kept = new Map([...states].map(([id, { meta, files }]) => [id, { meta, files }]));
    const modules = new ModuleCache(kept, resolutions);
    call(modules, 'cacheBuild', build.id);
    return modules.toRollupCache(plugins);
  }

  static of(cache: RollupCache): ModuleCache {
    const held = heldByEngine.get(cache);
    if (held && isUntouched(cache, 'modules')) return held;
    // A module whose original code has been taken away is meant to be transformed again.
    const modules = ((cache as Partial<RollupCache>).modules ?? []).filter(({ originalCode }) => typeof originalCode === 'string');
    const states = new Map(modules.map(({ id, meta, transformFiles }) => [id, { meta, files: transformFiles }]));
    const restored = new ModuleCache(states, new Resolutions());
    call(restored, 'restoreCache', modules.map((module) => restored.toMessage(module)));
    return restored;
  }

  moduleOf(id: string): ModuleJSON {
    return this.fromMessage(call(this, 'cachedModule', id));
  }

  // Kept apart from ofBuild, so that the cache's closure does not keep the build alive.
  private toRollupCache(plugins: PluginCaches): RollupCache {
    const all = (): ModuleJSON[] => call<string[]>(this, 'cachedIds').map((id) => this.moduleOf(id));
    const cache = Object.assign(defineLazy({}, 'modules', all), { plugins });
    heldByEngine.set(cache, this);
    return cache;
  }

  private toMessage(module: ModuleJSON): ModuleMessage {
    const { resolvedIds = {}, sourcemapChain = [], transformDependencies = [] } = module as Partial<ModuleJSON>;
    return {
      id: module.id,
      code: module.code,
      originalCode: module.originalCode,
      originalSourcemap: mapFields(module.originalSourcemap),
      sourcemapChain: sourcemapChain.map((step) => (step.missing ? step : { mappings: step.mappings, names: step.names })),
      customTransformCache: module.customTransformCache,
      transformDependencies,
      options: optionsMessage(module),
      resolvedIds: Object.fromEntries(Object.entries(resolvedIds).map(([source, id]) => [source, this.resolutions.toMessage(id)])),
    };
  }

  private fromMessage({ options: [moduleSideEffects, syntheticNamedExports, attributes], ...message }: ModuleMessage): ModuleJSON {
    const resolvedIds = Object.create(null) as ResolvedIdMap;
    for (const [source, id] of Object.entries(message.resolvedIds)) resolvedIds[source] = this.resolutions.fromMessage(id);
    const state = this.states.get(message.id);
    const module = {
      ...message,
      attributes: attributes ?? {},
      meta: state?.meta ?? {},
      moduleSideEffects: moduleSideEffects ?? true,
      resolvedIds,
      syntheticNamedExports: syntheticNamedExports ?? false,
      transformFiles: state?.files,
    };
    return defineLazy(module, 'ast', () => astIfJavaScript(message.code)) as unknown as ModuleJSON;
  }
}

/** The cache has a module's code from before the built-ins, when it may still be TypeScript or CSS. */
function astIfJavaScript(code: string): unknown {
  try {
    return parseAst(code, { jsx: true });
  } catch {
    return null;
  }
}

/** Makes the next build transform again the modules in `ids`, and those whose transforms named one of the `paths`. */
export function markChanged(cache: RollupCache, paths: string[], ids: string[] = []): void {
  const held = heldByEngine.get(cache);
  const isStale = (module: ModuleJSON): boolean => ids.includes(module.id) || module.transformDependencies.some((path) => paths.includes(path));
  if (held && isUntouched(cache, 'modules')) call(held, 'invalidate', paths, ids);
  else cache.modules = cache.modules.filter((module) => !isStale(module));
}
