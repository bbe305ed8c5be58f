import { call, request } from '../engine/connection';
import { parseAst } from '../parse';
import { cacheFor } from '../plugins/cache';
import { pluginVoice } from '../plugins/voice';
import type { ModuleInfo, Plugin, PluginContext } from '../types';
import type { Emitter } from './emitter';
import type { BuildSession } from './session';

/** The `this` of a plugin's hooks. `plugins` are all that run beside it. */
export function createContext(build: BuildSession, emitter: Emitter, plugin: Plugin, plugins: readonly Plugin[]): PluginContext {
  const { modules, options } = build;
  const { debug, info, warn, error } = pluginVoice(plugin.name, options.onLog, options.logLevel);
  const { emitFile, getFileName, setAssetSource } = emitter;
  // Hooks get copies of this object, and V8 copies a plain literal much faster than one made by spreading.
  return {
    debug,
    info,
    warn,
    error,
    emitFile,
    getFileName,
    setAssetSource,
    addWatchFile: (id) => call(build, 'addWatchFile', id),
    cache: cacheFor(plugin, plugins, build.pluginCaches),
    fs: options.fs,
    getModuleIds: modules.getModuleIds,
    getModuleInfo: modules.getModuleInfo,
    getWatchFiles: () => build.watchFiles,
    async load(module) {
      if (module.resolveDependencies || !build.preloaded.has(module.id)) {
        await request(build, 'load', build.resolutions.toMessage({ ...module, external: false }), module.resolveDependencies);
        build.preloaded.add(module.id);
      }
      return modules.getModuleInfo(module.id) as ModuleInfo;
    },
    meta: { ...build.meta },
    parse: parseAst,
    resolve: build.lookups.resolverFor(plugin),
  };
}
