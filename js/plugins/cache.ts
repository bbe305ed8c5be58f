import { anonymousPluginCache, duplicatePluginName } from '../logs/catalogue';
import { fail } from '../logs/failure';
import type { Plugin, PluginCache, RollupLog, SerializablePluginCache } from '../types';
import { ANONYMOUS } from './hooks';

/** Each entry holds the number of builds since its last use, and its value. */
export type PluginCaches = Record<string, SerializablePluginCache>;

const DISABLED: PluginCache = { delete: () => false, get: () => undefined as never, has: () => false, set: () => undefined };

function refusing(log: RollupLog): PluginCache {
  const refuse = (): never => fail({ ...log });
  return { delete: refuse, get: refuse, has: refuse, set: refuse };
}

function cacheOver(entries: SerializablePluginCache): PluginCache {
  const touch = (key: string): [number, unknown] | undefined => {
    const entry = Object.hasOwn(entries, key) ? entries[key] : undefined;
    if (entry) entry[0] = 0;
    return entry;
  };
  return {
    delete: (key) => Reflect.deleteProperty(entries, key),
    get: (key) => touch(key)?.[1] as never,
    has: (key) => touch(key) !== undefined,
    set(key, value) {
      entries[key] = [0, value];
    },
  };
}

/** The `this.cache` of one plugin among `plugins`. */
export function cacheFor(plugin: Plugin, plugins: readonly Plugin[], caches: PluginCaches | undefined): PluginCache {
  if (!caches) return DISABLED;
  if (typeof plugin.cacheKey !== 'string') {
    if (Object.values(ANONYMOUS).some((prefix) => plugin.name.startsWith(prefix))) return refusing(anonymousPluginCache());
    const first = plugins.find((other) => other.name === plugin.name && typeof other.cacheKey !== 'string');
    if (first !== plugin) return refusing(duplicatePluginName(plugin.name));
  }
  return cacheOver((caches[plugin.cacheKey ?? plugin.name] ??= Object.create(null) as SerializablePluginCache));
}

export function withUseNoticed(cache: PluginCache, notice: () => void): PluginCache {
  return {
    delete: (key) => (notice(), cache.delete(key)),
    get: (key) => (notice(), cache.get(key)),
    has: (key) => (notice(), cache.has(key)),
    set: (key, value) => (notice(), cache.set(key, value)),
  };
}

export function age(caches: PluginCaches): void {
  for (const entries of Object.values(caches)) {
    for (const entry of Object.values(entries)) entry[0]++;
  }
}

export function evict(caches: PluginCaches, expiry: number): void {
  for (const [name, entries] of Object.entries(caches)) {
    for (const [key, [buildsUnused]] of Object.entries(entries)) {
      if (buildsUnused >= expiry) Reflect.deleteProperty(entries, key);
    }
    if (Object.keys(entries).length === 0) Reflect.deleteProperty(caches, name);
  }
}
