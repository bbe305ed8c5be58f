import { openLogChannel } from '../logs/channel';
import { flattenPlugins, isThenable, sortByOrder, type Hook } from '../plugins/hooks';
import type { StallDetector } from '../plugins/stalls';
import { blame, pluginVoice } from '../plugins/voice';
import type { InputOptions, PluginContextMeta, RollupError } from '../types';

/** Positions are not final until these hooks have run, so they cannot name a plugin yet. */
function nameOf(hook: Hook): string {
  return hook.plugin.name || 'without a name';
}

function explain(thrown: unknown, hook: Hook): Error {
  const isSigned = (thrown as RollupError | null | undefined)?.code === 'PLUGIN_ERROR';
  return isSigned ? (thrown as Error) : blame(thrown, { plugin: nameOf(hook), hook: hook.name });
}

/** Lets the `options` hook of each plugin in the config change or replace the options. */
export async function rewriteOptions(
  given: InputOptions,
  meta: PluginContextMeta,
  stalls: StallDetector,
): Promise<InputOptions> {
  const plugins = await flattenPlugins(given.plugins);
  const send = openLogChannel(given, plugins, meta);
  let options = given;
  for (const hook of sortByOrder(plugins, 'options')) {
    const error = (log: RollupError | string): never => {
      // This is the hook that Rollup names for a `this.error` here.
      throw blame(log, { plugin: nameOf(hook), hook: 'onLog' });
    };
    const context = { ...pluginVoice(nameOf(hook), send, given.logLevel || 'info'), error, meta };
    let result;
    try {
      result = hook.handler.call(context, options);
    } catch (thrown) {
      throw explain(thrown, hook);
    }
    if (isThenable(result)) result = await stalls.follow(result, hook, [], explain);
    if (result) options = result as InputOptions;
  }
  return options;
}
