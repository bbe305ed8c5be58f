import { call, request } from '../engine/connection';
import { defineLazy } from '../lazy';
import { pluginLogMethods } from '../logs/logger';
import { parseAst } from '../parse';
import { cacheFor } from '../plugins/cache';
import type { ModuleInfo, Plugin, PluginContext } from '../types';
import type { Emitter } from './emitter';
import type { BuildSession } from './session';

/** The `this` of a plugin's hooks. `plugins` are all that run beside it. */
export function createContext(build: BuildSession, emitter: Emitter, plugin: Plugin, plugins: readonly Plugin[]): PluginContext {
  const { modules, options } = build;
  const context: Omit<PluginContext, 'fs'> = {
    ...emitter,
    ...pluginLogMethods(plugin.name, options.onLog, options.logLevel),
    addWatchFile: (id) => call(build, 'addWatchFile', id),
    cache: cacheFor(plugin, plugins, build.pluginCaches),
    getModuleIds: modules.getModuleIds,
    getModuleInfo: modules.getModuleInfo,
    getWatchFiles: () => build.watchFiles,
    async load(module) {
      await request(build, 'load', build.resolutions.toMessage({ ...module, external: false }), module.resolveDependencies);
      return modules.getModuleInfo(module.id) as ModuleInfo;
    },
    meta: { ...build.meta },
    parse: parseAst,
    resolve: build.resolver.resolveFor(plugin),
  };
  return defineLazy(context, 'fs', () => options.fs);
}
