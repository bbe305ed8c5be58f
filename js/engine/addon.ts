import { join } from 'node:path';
import { decode, encode } from './wire';

type Encoded = Buffer | number;

interface Addon {
  connect(listener: (message: Encoded) => Encoded, mailbox: Buffer): (message: Encoded) => Encoded;
}

/** Passes a message to the other side, and returns its answer. */
export type Channel = (message: unknown[]) => unknown;

const MAILBOX_BYTES = 256 << 10;

function loadAddon(): Addon {
  const platform = `${process.platform}-${process.arch}`;
  const addon = { exports: {} };
  try {
    process.dlopen(addon, join(__dirname, 'native', platform, 'furl.node'));
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`Furl's engine for ${platform} cannot be loaded (${reason}). In a checkout, run ./build.`, { cause });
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
