import path from 'node:path';
import type { MergedRollupOptions } from '../types';
import { loadConfigurations } from './configurations';
import type { BatchWarnings } from '../types/loadConfigFile';
import { Terminal } from './terminal';

/** Loads a config file as the `rollup` command does, with `commandOptions` in the place of its flags. */
export async function loadConfigFile(
  fileName: string,
  commandOptions: Record<string, unknown> = {},
  watchMode = false,
): Promise<{ options: MergedRollupOptions[]; warnings: BatchWarnings }> {
  const terminal = new Terminal('rollup');
  terminal.isSilent = commandOptions['silent'] === true;
  const { options, warnings } = await loadConfigurations(path.resolve(fileName), commandOptions, terminal, watchMode);
  return { options, warnings };
}
