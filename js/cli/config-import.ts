import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { toError } from '../logs/failure';
import { rollup } from '../build/start';
import type { Plugin } from '../types';
import type { CommandOptions } from './engine';
import { createLogQueue } from './log-queue';
import { loadPlugins } from './plugin-flags';
import type { Terminal } from './terminal';

const TYPESCRIPT = /\.[cm]?ts$/;

let loads = 0;

/** Runs a config file, compiling it first if it is TypeScript or the flags say so, and returns its default export. */
export async function importConfig(file: string, command: CommandOptions, terminal: Terminal, watchMode: boolean): Promise<unknown> {
  if (command.configPlugin || command.bundleConfigAsCjs || TYPESCRIPT.test(file)) return importCompiled(file, command, terminal);
  const url = pathToFileURL(file);
  if (watchMode) {
    url.search = String(++loads);
    delete require.cache[file];
  }
  try {
    return defaultExport(await import(url.href));
  } catch (error) {
    throw explainModuleFormat(error, file, false);
  }
}

async function importCompiled(file: string, command: CommandOptions, terminal: Terminal): Promise<unknown> {
  const asCommonJs = command.bundleConfigAsCjs === true || (!command.configPlugin && file.endsWith('.cts'));
  const code = await compile(file, asCommonJs, command, terminal);
  // The copy stands beside the config, so that it finds the same packages.
  const copy = path.join(path.dirname(file), `rollup.config-${process.pid}-${Date.now()}-${++loads}.${asCommonJs ? 'cjs' : 'mjs'}`);
  const remove = () => fs.rmSync(copy, { force: true });
  process.once('exit', remove);
  try {
    fs.writeFileSync(copy, code);
    return defaultExport(await import(pathToFileURL(copy).href));
  } catch (error) {
    throw explainModuleFormat(error, copy, true);
  } finally {
    process.off('exit', remove);
    remove();
  }
}

async function compile(file: string, asCommonJs: boolean, command: CommandOptions, terminal: Terminal): Promise<string> {
  const warnings = createLogQueue(terminal, command.filterLogs);
  const builtins = !command.configPlugin && TYPESCRIPT.test(file);
  try {
    const bundle = await rollup({
      input: file,
      ...(builtins && { builtins, platform: 'node' }),
      external: (id, importer = file) => (isPackage(id) ? !typeScriptSourceOf(id, importer) : !builtins && id.endsWith('.json')),
      onwarn: warnings.add,
      plugins: [await loadPlugins(command.configPlugin ?? []), workspaceSources],
      treeshake: false,
    });
    const { output } = await bundle.generate({
      format: asCommonJs ? 'cjs' : 'es',
      exports: 'named',
      inlineDynamicImports: true,
      importAttributesKey: command.configImportAttributesKey ?? 'with',
      plugins: [originalImportMeta],
    });
    await bundle.close();
    return output[0].code;
  } finally {
    warnings.flush();
  }
}

function isPackage(id: string): boolean {
  return !id.startsWith('.') && !id.startsWith('\0') && !path.isAbsolute(id);
}

/** A package of the same workspace may have only TypeScript sources, which Node cannot be left to load. */
function typeScriptSourceOf(id: string, importer: string): string | null {
  try {
    const file = createRequire(importer).resolve(id);
    return TYPESCRIPT.test(file) ? file : null;
  } catch {
    return null;
  }
}

const workspaceSources: Plugin = {
  name: 'config-workspace-sources',
  resolveId: (id, importer) => (importer && isPackage(id) ? typeScriptSourceOf(id, importer) : null),
};

/** Keeps `import.meta` pointing at each source file, not at the compiled copy. */
const originalImportMeta: Plugin = {
  name: 'config-import-meta',
  resolveImportMeta(property, { moduleId }) {
    const meta: Record<string, string> = { url: pathToFileURL(moduleId).href, filename: moduleId, dirname: path.dirname(moduleId) };
    if (property === null) return `(${JSON.stringify(meta)})`;
    return Object.hasOwn(meta, property) ? JSON.stringify(meta[property]) : null;
  },
};

// A CommonJS file that was compiled from an ES module has its default export one level down.
function defaultExport(namespace: unknown): unknown {
  const exported = (namespace as { default?: unknown }).default as { default?: unknown } | undefined;
  return exported?.default ?? exported;
}

function explainModuleFormat(error: unknown, file: string, wasCompiled: boolean): unknown {
  if (!(error instanceof Error)) return error;
  const [origin = ''] = /^.*:\d+\n|\n\s+at .*/.exec(error.stack ?? '') ?? [];
  if (!origin.includes(file) && !origin.includes(pathToFileURL(file).href)) return error;
  let message;
  if (error.message.includes('is not defined in ES module scope')) {
    message = wasCompiled
      ? 'the config was compiled as an ES module, but it uses CommonJS. Add --bundleConfigAsCjs, or write it with import and export'
      : 'the config uses CommonJS, but Node runs it as an ES module. Rename it to end in .cjs, or add --bundleConfigAsCjs';
  } else if (/^Unexpected token 'export'|^Cannot use (import statement|'import\.meta') outside a module/.test(error.message)) {
    message = 'the config uses import or export, but Node runs it as CommonJS. Rename it to end in .mjs, put "type": "module" in package.json, or add --bundleConfigAsCjs';
  }
  return message ? toError({ code: 'INVALID_CONFIG_MODULE_FORMAT', message, cause: error }) : error;
}
