import { callEngine, toOptions } from './engine';
import type { Dialect, Start } from './engine';
import { Terminal } from './terminal';

/** Runs `furl` or `rollup` with this process's arguments. */
export function runCommand(dialect: Dialect): void {
  const terminal = new Terminal(dialect);
  run(terminal).catch((error: unknown) => terminal.fail(error));
}

async function run(terminal: Terminal): Promise<void> {
  const args = process.argv.slice(2);
  const start = callEngine<Start>('start', {
    dialect: terminal.dialect,
    args,
    isTerminal: Boolean(process.stdout.isTTY),
    hasPipedInput: args.length === 0 && !process.stdin.isTTY,
  });
  if (start.text !== undefined) {
    process.stdout.write(start.text);
  } else if (start.isNative) {
    process.exitCode = callEngine<number>('runNatively', { args });
  } else {
    await runInNode(start, terminal);
  }
}

async function runInNode({ flags, configFile }: Start, terminal: Terminal): Promise<void> {
  const { command, watches } = toOptions(flags);
  setEnvironment(command.environment ?? []);
  terminal.isSilent = command.silent === true;
  // Loaded late, so that --help and native builds do not pay for the JavaScript API.
  if (watches) {
    const { watchAndBuild } = await import('./watch-command');
    await watchAndBuild(configFile, flags, terminal);
  } else {
    process.on('uncaughtException', error => terminal.fail(error));
    const { buildOnce } = await import('./build-command');
    await buildOnce(configFile, flags, terminal);
    if (command.forceExit) terminal.exit(0);
  }
}

function setEnvironment(settings: string[]): void {
  for (const setting of settings) {
    const [name = '', ...value] = setting.split(':');
    process.env[name] = value.length > 0 ? value.join(':') : 'true';
  }
}
