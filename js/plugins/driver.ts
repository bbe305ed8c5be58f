import type { Timings } from '../build/timings';
import type { Plugin, PluginContext } from '../types';
import { compileFilter, type CompiledFilter } from './filters';
import { isThenable, sortByOrder, type Hook, type HookName } from './hooks';
import type { StallDetector } from './stalls';
import { blame } from './voice';

export interface FilteredHook extends Hook {
  accepts: CompiledFilter | undefined;
}

export interface Answer<Result> {
  result: Result;
  plugin: Plugin;
}

function blameHook(error: unknown, hook: Hook): Error {
  return blame(error, { plugin: hook.plugin.name, hook: hook.name });
}

/** Calls the hooks of a list of plugins, each kind of hook in its own way. */
export class PluginDriver {
  private readonly sorted = new Map<HookName, FilteredHook[]>();
  private readonly contexts = new Map<Plugin, PluginContext>();

  constructor(
    readonly plugins: readonly Plugin[],
    private readonly createContext: (plugin: Plugin) => PluginContext,
    private readonly stalls: StallDetector,
    private readonly timings: Timings | undefined,
  ) {}

  has(name: HookName): boolean {
    return this.plugins.some((plugin) => plugin[name]);
  }

  hooks(name: HookName): FilteredHook[] {
    let hooks = this.sorted.get(name);
    if (!hooks) {
      hooks = sortByOrder(this.plugins, name).map((hook) => ({ ...hook, accepts: hook.filter && compileFilter(hook.filter) }));
      this.sorted.set(name, hooks);
    }
    return hooks;
  }

  contextOf(plugin: Plugin): PluginContext {
    let context = this.contexts.get(plugin);
    if (!context) this.contexts.set(plugin, (context = this.createContext(plugin)));
    return context;
  }

  runSync(hook: Hook, parameters: unknown[], context: object = this.contextOf(hook.plugin)): unknown {
    const stop = this.timings?.start(`- plugin ${this.plugins.indexOf(hook.plugin)} (${hook.plugin.name}) - ${hook.name}`);
    try {
      return hook.handler.apply(context, parameters);
    } catch (error) {
      throw blameHook(error, hook);
    } finally {
      stop?.();
    }
  }

  /** Returns a promise only if the hook does, which saves most calls a trip through the microtask queue. */
  run(hook: Hook, parameters: unknown[], context?: object): unknown {
    const result = this.runSync(hook, parameters, context);
    if (!isThenable(result)) return result;
    return this.stalls.follow(result, hook, parameters, blameHook);
  }

  /** Filters are matched against `id`. A plugin for which `contextOf` gives null is skipped. */
  async first<Result>(
    name: HookName,
    parameters: unknown[],
    id?: string,
    contextOf?: (plugin: Plugin) => PluginContext | null,
  ): Promise<Answer<Result> | null> {
    for (const hook of this.hooks(name)) {
      if (id !== undefined && hook.accepts?.id(id) === false) continue;
      const context = contextOf?.(hook.plugin);
      if (context === null) continue;
      let result = this.run(hook, parameters, context);
      if (isThenable(result)) result = await result;
      if (result !== null && result !== undefined) return { result: result as Result, plugin: hook.plugin };
    }
    return null;
  }

  firstSync(name: HookName, parameters: unknown[]): unknown {
    for (const hook of this.hooks(name)) {
      const result = this.runSync(hook, parameters);
      if (result !== null && result !== undefined) return result;
    }
    return null;
  }

  async sequential(name: HookName, parameters: unknown[]): Promise<void> {
    for (const hook of this.hooks(name)) await this.run(hook, parameters);
  }

  /** Starts all hooks at once, except that one marked `sequential` runs alone. The results keep the hooks' order. */
  async parallel(name: HookName, parameters: unknown[]): Promise<unknown[]> {
    const results: Promise<unknown>[] = [];
    for (const hook of this.hooks(name)) {
      if (hook.isSequential) await Promise.all(results);
      results.push(Promise.resolve().then(() => this.run(hook, parameters)));
      if (hook.isSequential) await Promise.all(results);
    }
    return Promise.all(results);
  }
}
