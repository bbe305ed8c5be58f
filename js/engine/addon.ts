import { join } from 'node:path';
import { messageOf } from '../logs/failure';
import { decode, encode } from './wire';

type Encoded = Buffer | number;

interface Addon {
  connect(listener: (message: Encoded) => Encoded, mailbox: Buffer): (message: Encoded) => Encoded;
}

/** Passes a message to the other side, and returns its answer. */
export type Channel = (message: unknown[]) => unknown;

/** Whether the engine can read and write files by itself. */
export const hasDisk: boolean = true;

const MAILBOX_BYTES = 256 << 10;

function explainFailure(platform: string, cause: unknown): string {
  const { existsSync, readdirSync } = require('node:fs') as typeof import('node:fs');
  const folder = join(__dirname, 'native');
  const present = existsSync(folder) ? readdirSync(folder) : [];
  if (present.length === 0) return "Furl's engine has not been built. In a checkout, run ./build.";
  const problem = present.includes(platform)
    ? `Furl's engine for ${platform} cannot be loaded (${messageOf(cause)}).`
    : `This copy of Furl has no engine for ${platform}, only for ${present.join(', ')}.`;
  return `${problem} Install it from its git repository, which builds one with the .NET 10 SDK, or use "furl-bundler/browser", which runs anywhere.`;
}

function loadAddon(): Addon {
  const platform = `${process.platform}-${process.arch}`;
  const addon = { exports: {} };
  try {
    process.dlopen(addon, join(__dirname, 'native', platform, 'furl.node'));
  } catch (cause) {
    throw new Error(explainFailure(platform, cause), { cause });
  }
  return addon.exports as Addon;
}

/** Loads the engine into this thread. */
export function openChannel(listener: Channel): Channel {
  const mailbox = Buffer.allocUnsafeSlow(MAILBOX_BYTES);
  const send = loadAddon().connect(
    (message) => encode(listener(decode(message, mailbox) as unknown[]), mailbox),
    mailbox,
  );
  return (message) => decode(send(encode(message, mailbox)), mailbox);
}
