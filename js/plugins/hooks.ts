import { invalidAddon, invalidHook } from '../logs/catalogue';
import { fail } from '../logs/failure';
import type { AddonHooks, HookFilter, Plugin, PluginHooks } from '../types';

export type HookName = keyof PluginHooks | AddonHooks;

/** One plugin's implementation of a hook, whichever way it was written. */
export interface Hook {
  name: HookName;
  plugin: Plugin;
  handler: (this: unknown, ...parameters: unknown[]) => unknown;
  isSequential: boolean;
  filter: HookFilter | undefined;
}

interface ObjectForm {
  handler?: unknown;
  order?: unknown;
  sequential?: unknown;
  filter?: HookFilter;
}

export const ADDON_HOOKS: readonly AddonHooks[] = ['banner', 'footer', 'intro', 'outro'];

export const BUILD_HOOKS: readonly HookName[] = [
  'buildEnd',
  'buildStart',
  'closeBundle',
  'closeWatcher',
  'load',
  'moduleParsed',
  'onLog',
  'options',
  'resolveDynamicImport',
  'resolveId',
  'shouldTransformCachedModule',
  'transform',
  'watchChange',
];

function handlerOf(form: ObjectForm, name: HookName, plugin: Plugin): Hook['handler'] {
  const { handler } = form;
  if (typeof handler === 'function') return handler as Hook['handler'];
  if (!(ADDON_HOOKS as string[]).includes(name)) fail(invalidHook(name, plugin.name));
  return typeof handler === 'string' ? () => handler : fail(invalidAddon(name, plugin.name));
}

/** The plugins' implementations of a hook: those marked `pre`, the unmarked, and those marked `post`. */
export function sortByOrder(plugins: readonly Plugin[], name: HookName): Hook[] {
  const [pre, normal, post]: [Hook[], Hook[], Hook[]] = [[], [], []];
  for (const plugin of plugins) {
    const written: unknown = plugin[name];
    if (!written) continue;
    const form: ObjectForm = typeof written === 'object' ? written : { handler: written };
    const handler = handlerOf(form, name, plugin);
    const group = form.order === 'pre' ? pre : form.order === 'post' ? post : normal;
    group.push({ name, plugin, handler, isSequential: Boolean(form.sequential), filter: form.filter });
  }
  return [...pre, ...normal, ...post];
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** The plugins in an option that may nest lists, promises and falsy values. */
export async function flattenPlugins(option: unknown): Promise<Plugin[]> {
  const value = await option;
  if (Array.isArray(value)) return (await Promise.all(value.map(flattenPlugins))).flat();
  return value ? [value as Plugin] : [];
}

export const ANONYMOUS = { input: 'at position ', output: 'at output position ' };

export function nameAnonymous(plugins: Plugin[], prefix: string): Plugin[] {
  return plugins.map((plugin, index) => {
    const name = `${prefix}${index + 1}`;
    return plugin.name || Reflect.set(plugin, 'name', name) ? plugin : { ...plugin, name };
  });
}
