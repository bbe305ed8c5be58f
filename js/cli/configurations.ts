import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { toError } from '../logs/failure';
import { protectInputs } from '../output/saving';
import type { MergedRollupOptions, RollupOptions } from '../types';
import { importConfig } from './config-import';
import { callEngine, toOptions } from './engine';
import type { CommandOptions, TypedFlags } from './engine';
import { createLogQueue } from './log-queue';
import type { BatchWarnings } from '../types/loadConfigFile';
import { mergeOptions } from './merge';
import { loadPlugins } from './plugin-flags';
import { stdinName, stdinPlugin } from './stdin';
import type { Terminal } from './terminal';
import { waitForInputPlugin } from './wait-for-input';

export interface Configurations {
  options: MergedRollupOptions[];
  warnings: BatchWarnings;
  command: CommandOptions;
}

/** The real path of a config file, or of the config that a package named as `node:NAME` exports. */
export function resolveConfigFile(name: string): string {
  if (!name.startsWith('node:')) {
    if (fs.existsSync(name)) return fs.realpathSync(name);
    throw toError({ code: 'MISSING_CONFIG', message: `cannot read ${name}: there is no such file` });
  }
  const packages = [`rollup-config-${name.slice('node:'.length)}`, name.slice('node:'.length)];
  for (const candidate of packages) {
    try {
      return createRequire(path.resolve('package.json')).resolve(candidate);
    } catch {
      // The next name may be installed.
    }
  }
  throw toError({ code: 'MISSING_EXTERNAL_CONFIG', message: `the config ${name} needs one of these packages to be installed: ${packages.join(', ')}` });
}

/** What to build: the file's configurations, if there is a file, with the flags and their plugins added. */
export async function loadConfigurations(file: string | undefined, flags: TypedFlags, terminal: Terminal, watchMode: boolean): Promise<Configurations> {
  const isJson = file !== undefined && /\.jsonc?$/i.test(file);
  let configs: RollupOptions[] = [{}];
  if (isJson) configs = callEngine('readConfiguration', { file });
  else if (file !== undefined) configs = await evaluate(file, await importConfig(file, toOptions(flags).command, terminal, watchMode), flags);

  // A config function may have changed the flags, so they are read only now.
  const flagOptions = toOptions(flags);
  const { command } = flagOptions;
  if (file === undefined && flagOptions.input['input'] === undefined && (command.stdin ?? !process.stdin.isTTY)) {
    flagOptions.input['input'] = stdinName(command.stdin);
  }
  if (terminal.dialect === 'furl') protectInputs(file);
  const hasBuiltIns = terminal.dialect === 'furl' && (file === undefined || isJson);
  const warnings = createLogQueue(terminal, command.filterLogs);
  const options = [];
  for (const config of configs) {
    const merged = await mergeOptions(hasBuiltIns ? { builtins: true, ...config } : config, flagOptions, flags, warnings.log);
    if (command.stdin !== false) merged.plugins.push(stdinPlugin(command.stdin, merged));
    if (command.waitForBundleInput) merged.plugins.push(waitForInputPlugin(terminal));
    merged.plugins.push(...(await loadPlugins(command.plugin ?? [])));
    options.push(merged);
  }
  return { options, warnings, command };
}

async function evaluate(file: string, exported: unknown, flags: TypedFlags): Promise<RollupOptions[]> {
  const value = await exported;
  const result: unknown = await (typeof value === 'function' ? value(flags) : value);
  const configs: unknown[] = await Promise.all(Array.isArray(result) ? result : [result]);
  if (configs.length === 0 || !configs.every(config => typeof config === 'object' && config !== null) || Object.keys(result as object).length === 0) {
    throw toError({
      code: 'MISSING_CONFIG',
      message: `${path.basename(file)} gives no options. Its default export must be an object of options or a list of them, or a function or promise that gives either`,
    });
  }
  return configs as RollupOptions[];
}
