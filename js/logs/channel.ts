import { sortByOrder, type Hook } from '../plugins/hooks';
import { voice } from '../plugins/voice';
import type { InputOptions, LogHandler, Plugin, PluginContextMeta } from '../types';
import { configuredHandler, isShown, present } from './delivery';

/** Where all logs of a build go in. They pass the plugins' `onLog` hooks, then the config's handlers. */
export function openLogChannel(options: InputOptions, plugins: readonly Plugin[], meta: PluginContextMeta): LogHandler {
  const threshold = options.logLevel || 'info';
  const deliver = configuredHandler(options, threshold);

  // What a hook logs in turn goes through a channel without that hook, so every exchange comes to an end.
  const through = (hooks: Hook[]): LogHandler => (level, log) => {
    if (!isShown(level, threshold)) return;
    present(log);
    const isDropped = hooks.some((hook) => {
      const context = { ...voice(through(hooks.filter((other) => other !== hook)), threshold), meta };
      return hook.handler.call(context, level, log) === false;
    });
    if (!isDropped) deliver(level, log);
  };
  return through(sortByOrder(plugins, 'onLog'));
}
