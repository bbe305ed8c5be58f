import fs from 'node:fs';
import type { RollupWatcher, RollupWatcherEvent } from '../types';
import { FileMonitor } from '../watch/file-monitor';
import { Watcher } from '../watch/watcher';
import { loadConfigurations, resolveConfigFile } from './configurations';
import type { Configurations } from './configurations';
import { toOptions } from './engine';
import type { TypedFlags } from './engine';
import { inputsOf, reportTimings } from './report';
import type { Terminal } from './terminal';

const HOOKS = { START: 'onStart', BUNDLE_START: 'onBundleStart', BUNDLE_END: 'onBundleEnd', END: 'onEnd', ERROR: 'onError' } as const;

/** Builds after every change, and starts afresh when the config file changes. */
export async function watchAndBuild(configFile: string | undefined, flags: TypedFlags, terminal: Terminal): Promise<void> {
  process.env['ROLLUP_WATCH'] = 'true';
  const session = new WatchSession(flags, terminal);
  session.closeAtExit();
  if (configFile === undefined) await session.start(await loadConfigurations(undefined, flags, terminal, true));
  else await session.follow(resolveConfigFile(configFile));
}

class WatchSession {
  private watcher: RollupWatcher | undefined;
  private configText: string | undefined;
  private loads = 0;

  constructor(
    private readonly flags: TypedFlags,
    private readonly terminal: Terminal,
  ) {}

  /** Lets plugins clean up, in `closeWatcher`, before the process ends. */
  closeAtExit(): void {
    const close = () => this.watcher?.close().catch((error: unknown) => this.terminal.error(error));
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.once(signal, async () => {
        await close();
        process.removeAllListeners(signal);
        process.kill(process.pid, signal);
      });
    }
    process.on('uncaughtException', async (error: unknown) => {
      process.stderr.write(`Uncaught ${(error as Error | undefined)?.stack ?? String(error)}\n`);
      await close();
      this.terminal.exit(1);
    });
  }

  async follow(file: string): Promise<void> {
    const monitor = new FileMonitor({}, () => void this.reload(file).catch((error: unknown) => this.terminal.error(error)));
    monitor.add([file], Infinity);
    await this.reload(file);
  }

  async start(configurations: Configurations): Promise<void> {
    const watcher = new Watcher();
    const earlier = this.watcher;
    this.watcher = watcher.on('event', (event: RollupWatcherEvent) => this.report(event, configurations));
    await earlier?.close();
    watcher.start(configurations.options);
  }

  private async reload(file: string): Promise<void> {
    // An editor that saves by renaming may not have put the new file in place yet.
    const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;
    if (text === undefined || text === this.configText) return;
    this.configText = text;
    const load = ++this.loads;
    let configurations;
    try {
      configurations = await loadConfigurations(file, structuredClone(this.flags), this.terminal, true);
    } catch (error) {
      if (load === this.loads) this.terminal.error(error);
      return;
    }
    // A slow load can be overtaken by the load of a later version.
    if (load === this.loads) await this.start(configurations);
  }

  private async report(event: RollupWatcherEvent, { options, warnings }: Configurations): Promise<void> {
    const { terminal } = this;
    switch (event.code) {
      case 'START': {
        const clearsScreen = options.every(({ watch }) => !watch || watch.clearScreen !== false);
        terminal.status({ line: 'watchHeading', clearsScreen });
        break;
      }
      case 'BUNDLE_START':
        terminal.status({ line: 'starting', inputs: inputsOf(event.input), targets: [...event.output], isWatching: true });
        break;
      case 'BUNDLE_END':
        warnings.flush();
        terminal.status({ line: 'finished', targets: [...event.output], files: [], milliseconds: event.duration });
        reportTimings(event.result, terminal);
        break;
      case 'ERROR':
        warnings.flush();
        terminal.error(event.error);
        break;
      case 'END':
        break;
    }
    await this.runHook(HOOKS[event.code], options[0]?.watch);
    if (event.code === 'END') terminal.status({ line: 'waitingForChanges' });
    if ('result' in event) await event.result?.close().catch((error: unknown) => terminal.error(error));
  }

  private async runHook(hook: string, configured: unknown): Promise<void> {
    // For the rollup command these are only flags, but furl.json can hold them too.
    const settings = this.terminal.dialect === 'furl' ? configured : toOptions(this.flags).input['watch'];
    const command = (settings as Record<string, string> | undefined)?.[hook];
    if (command === undefined) return;
    this.terminal.status({ line: 'runningHook', hook, command });
    const output = this.terminal.isSilent ? 'ignore' : 2;
    // Loading this module takes longer than a small build.
    const { spawnSync } = await import('node:child_process');
    const { status, error } = spawnSync(command, { shell: true, stdio: ['inherit', output, 2] });
    if (status !== 0) this.terminal.log('warn', { code: 'WATCH_HOOK_FAILED', message: `the command of watch.${hook} failed: ${error?.message ?? `status ${status}`}` });
  }
}
