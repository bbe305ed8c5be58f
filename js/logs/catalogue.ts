// The logs that arise in JavaScript. The engine has its own catalogue.
import type { RollupLog } from '../types';
import { messageOf } from './failure';

export function alreadyClosed(): RollupLog {
  return { code: 'ALREADY_CLOSED', message: 'This bundle is closed. Call generate() and write() before close().' };
}

export function missingOptions(method: string): RollupLog {
  return { code: 'MISSING_OPTION', message: `${method}() needs an object with options.` };
}

export function missingOutputTarget(): RollupLog {
  return { code: 'MISSING_OPTION', message: 'There is nowhere to write to. Set "output.file" or "output.dir".' };
}

export function invalidOption(option: string, advice: string, value?: unknown): RollupLog {
  const problem = value === undefined ? 'is not valid' : `cannot be ${JSON.stringify(value)}`;
  return { code: 'INVALID_OPTION', message: `The option "${option}" ${problem}: ${advice}.` };
}

export function unknownOptions(kind: string, hints: Record<string, string | null>): RollupLog {
  const list = Object.entries(hints).map(([name, hint]) => (hint ? `"${name}" (${hint})` : `"${name}"`));
  return { code: 'UNKNOWN_OPTION', message: `Ignoring unknown ${kind} option${list.length > 1 ? 's' : ''} ${list.join(', ')}` };
}

export function deprecation(what: string, instead: string): RollupLog {
  return { code: 'DEPRECATED_FEATURE', message: `${what} is deprecated. ${instead}.` };
}

export function validation(message: string): RollupLog {
  return { code: 'VALIDATION_ERROR', message };
}

export function invalidHook(hook: string, plugin: string): RollupLog {
  const message = `The "${hook}" hook must be a function, or an object with a "handler" function.`;
  return { code: 'INVALID_PLUGIN_HOOK', hook, plugin, message };
}

export function invalidAddon(hook: string, plugin: string): RollupLog {
  const message = `The "${hook}" hook must be a string, a function, or an object with either as its "handler".`;
  return { code: 'INVALID_PLUGIN_HOOK', hook, plugin, message };
}

export function addonFailed(error: unknown): RollupLog {
  const { hook = 'addon', plugin } = (error ?? {}) as RollupLog;
  const source = plugin ? `The "${hook}" of plugin "${plugin}"` : 'A banner, footer, intro or outro option';
  return { code: 'ADDON_ERROR', message: `${source} failed: ${messageOf(error)}` };
}

export function buildHookInOutputPlugin(plugin: string, hook: string): RollupLog {
  const message = `The output plugin "${plugin}" has a "${hook}" hook, which runs only for plugins in the top-level "plugins" option.`;
  return { code: 'INPUT_HOOK_IN_OUTPUT_PLUGIN', message };
}

export function positionOutsideTransform(plugin: string): RollupLog {
  const message = `Plugin "${plugin}" gave a log a position, which only has a meaning in the "transform" hook.`;
  return { code: 'INVALID_LOG_POSITION', message };
}

export function mapWithoutCode(plugin: string): RollupLog {
  const message = `The "transform" hook of plugin "${plugin}" returned a map or an AST but no code, so neither is used.`;
  return { code: 'NO_TRANSFORM_MAP_OR_AST_WITHOUT_CODE', message };
}

export function assetSourceInTransform(): RollupLog {
  const message = 'A cached transform could not repeat setAssetSource. Pass the source to emitFile, or set it in another hook.';
  return { code: 'INVALID_SETASSETSOURCE', message };
}

export function emitInOutputOptions(): RollupLog {
  return { code: 'CANNOT_EMIT_FROM_OPTIONS_HOOK', message: 'Files cannot be emitted yet in "outputOptions". Do it in "renderStart".' };
}

export function anonymousPluginCache(): RollupLog {
  return { code: 'ANONYMOUS_PLUGIN_CACHE', message: 'A plugin needs a "name" or a "cacheKey" in order to use this.cache.' };
}

export function duplicatePluginName(plugin: string): RollupLog {
  const message = `Two plugins are named "${plugin}" and would share this.cache. Give one of them another name or a "cacheKey".`;
  return { code: 'DUPLICATE_PLUGIN_NAME', message };
}

export function buildEndFailedToo(error: RollupLog, buildEndError: unknown): RollupLog {
  const message = `${error.message}\nA "buildEnd" hook then failed too: ${messageOf(buildEndError)}`;
  return { ...error, message };
}

export function unsettledHooks(calls: string[]): RollupLog {
  const message = `The build cannot finish, because these hooks returned promises that nothing is left to settle:\n${calls.join('\n')}`;
  return { code: 'UNSETTLED_HOOKS', message };
}
