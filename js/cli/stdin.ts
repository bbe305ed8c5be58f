import type { MergedRollupOptions, Plugin } from '../types';
import { inputsOf } from './report';

const NAME = /^-(\.[^/\\]+)?$/;

// Standard input can be read only once, however many builds import it.
let content: Promise<string> | undefined;

/** The hooks that each dormant plugin gains when it is woken. */
const dormant = new WeakMap<Plugin, Partial<Plugin>>();

export function stdinName(flag: boolean | string | undefined): string {
  return typeof flag === 'string' ? `-.${flag}` : '-';
}

/**
 * Supplies the module `-`. Its hooks would take every module of a plain build through JavaScript, so unless they are
 * likely to be needed, or that price is paid anyway, the plugin lies dormant and only stops a build that imports `-`.
 */
export function stdinPlugin(flag: boolean | string | undefined, options: MergedRollupOptions): Plugin {
  const hooks: Partial<Plugin> = {
    resolveId: id => (id === '-' ? stdinName(flag) : NAME.test(id) ? id : null),
    load: id => (NAME.test(id) ? (content ??= import('node:stream/consumers').then(({ text }) => text(process.stdin))) : null),
  };
  if (flag !== undefined || inputsOf(options.input).some(id => NAME.test(id)) || options.plugins.some(plugin => plugin.resolveId)) {
    return { name: 'stdin', ...hooks };
  }
  const plugin: Plugin = {
    name: 'stdin',
    onLog(_level, { code, exporter = '' }) {
      if (code === 'UNRESOLVED_IMPORT' && NAME.test(exporter)) this.error({ code: 'STDIN_IMPORTED', message: 'a module imports standard input; add --stdin' });
    },
  };
  dormant.set(plugin, hooks);
  return plugin;
}

/** Returns whether a dormant plugin stopped the build, which can now be run again. */
export function wakeStdinPlugin(error: unknown, plugins: Plugin[]): boolean {
  const plugin = plugins.find(candidate => dormant.has(candidate));
  if (!plugin || (error as { code?: unknown } | null)?.code !== 'STDIN_IMPORTED') return false;
  Object.assign(plugin, dormant.get(plugin));
  return dormant.delete(plugin);
}
