import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { toError } from '../logs/failure';
import { flattenPlugins } from '../plugins/hooks';
import type { Plugin } from '../types';

const PREFIXES = ['@rollup/plugin-', 'rollup-plugin-'];

/** Makes the plugins that `--plugin` flags describe: `NAME,NAME`, `NAME=ARGUMENT` or `{ an object }`. */
export async function loadPlugins(flags: string[]): Promise<Plugin[]> {
  const plugins = [];
  for (const flag of flags.flatMap(text => (/[={}]/.test(text) ? [text] : text.split(',')))) {
    plugins.push(flag.trimStart().startsWith('{') ? evaluate(flag) : await instantiate(flag));
  }
  return flattenPlugins(plugins);
}

function pluginError(message: string, cause?: unknown): Error {
  return toError({ code: 'INVALID_PLUGIN_FLAG', message, ...(cause === undefined ? {} : { cause }) });
}

// The flag is documented to be JavaScript, written by whoever runs the command.
function evaluate(expression: string): unknown {
  try {
    return runInThisContext(`(${expression}\n)`);
  } catch (error) {
    throw pluginError(`--plugin holds an expression that cannot be evaluated: ${expression}\n${String(error)}`);
  }
}

async function instantiate(flag: string): Promise<unknown> {
  const equals = flag.indexOf('=');
  const name = equals < 0 ? flag : flag.slice(0, equals);
  const isPath = name.startsWith('.') || path.isAbsolute(name);
  if (!isPath && !/^[\w@./-]+$/.test(name)) {
    throw pluginError(`"${flag}" does not name a plugin. Write --plugin NAME, --plugin NAME=OPTIONS, --plugin ./FILE or --plugin "{ HOOKS }"`);
  }
  const isComplete = isPath || PREFIXES.some(prefix => name.startsWith(prefix));
  const candidates = isComplete ? [name] : [...PREFIXES.map(prefix => prefix + name), name];
  const file = candidates.map(findModule).find(Boolean);
  if (file === undefined) {
    throw pluginError(isPath ? `the plugin file ${name} does not exist` : `the plugin "${name}" is not installed. Looked for ${candidates.join(', ')}`);
  }

  const namespace = (await import(pathToFileURL(file).href)) as Record<string, unknown>;
  const main = namespace['default'] as Record<string, unknown> | undefined;
  const exportName = toExportName(name);
  const factory = [main, main?.['default'], namespace[exportName], main?.[exportName]].find(value => typeof value === 'function');
  if (factory) return factory(equals < 0 ? undefined : evaluate(flag.slice(equals + 1)));
  throw pluginError(`the plugin ${name} must export a function that creates it, as its default export or as "${exportName}"`);
}

/** Looks in the project first, and then beside Furl, where globally installed plugins are. */
function findModule(name: string): string | undefined {
  for (const from of name.startsWith('.') ? [path.resolve('package.json')] : [path.resolve('package.json'), __filename]) {
    const { resolve } = createRequire(from);
    try {
      return resolve(name);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_PACKAGE_PATH_NOT_EXPORTED') return findImportOnlyEntry(name, resolve.paths(name) ?? []);
    }
  }
  return undefined;
}

// Node has no stable way to resolve an import from another folder, so the "import" condition is read here.
function findImportOnlyEntry(name: string, searched: string[]): string | undefined {
  const [, packageName = name, subpath = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(name) ?? [];
  const manifest = searched.map(folder => path.join(folder, packageName, 'package.json')).find(file => fs.existsSync(file));
  if (manifest === undefined) return undefined;
  const { exports } = JSON.parse(fs.readFileSync(manifest, 'utf8')) as { exports: Record<string, unknown> };
  const target = importTarget(exports[`.${subpath}`] ?? (subpath ? undefined : exports));
  return target && path.join(path.dirname(manifest), target);
}

function importTarget(entry: unknown): string | undefined {
  if (typeof entry !== 'object' || entry === null) return typeof entry === 'string' ? entry : undefined;
  const applicable = Object.entries(entry).filter(([condition]) => Array.isArray(entry) || ['node', 'import', 'default'].includes(condition));
  return applicable.map(([, target]) => importTarget(target)).find(Boolean);
}

/** `@rollup/plugin-node-resolve` exports `nodeResolve`. */
function toExportName(name: string): string {
  const bare = path.basename(name).replace(/\.[cm]?js$/, '');
  const words = bare.replace(name.includes('@rollup') ? /^plugin-(?=.)/ : /^rollup-plugin-(?=.)/, '').split('-');
  return words.map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join('');
}
