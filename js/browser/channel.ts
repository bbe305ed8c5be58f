import type { Channel } from '../engine/addon';
import { decode, encode } from '../engine/wire';

interface Runtime {
  setModuleImports(name: string, imports: object): void;
  getAssemblyExports(assembly: string): Promise<{ Furl: { Browser: { BrowserConnection: { Receive: Exchange } } } }>;
}

type Exchange = (message: Uint8Array) => Uint8Array;

export const hasDisk = false;

const mailbox = Buffer.allocUnsafeSlow(64 << 10);
let loading: Promise<void> | undefined;
let send: Exchange;
let listener: Channel;

/** Starts the engine once. A failed download can be tried again. */
export function loadEngine(folder: string | URL = new URL(/* @vite-ignore */ 'engine/', import.meta.url)): Promise<void> {
  const base = (globalThis as { location?: { href: string } }).location?.href ?? import.meta.url;
  return (loading ??= start(new URL(String(folder).replace(/\/?$/, '/dotnet.js'), base).href).catch((cause: unknown) => {
    loading = undefined;
    const advice = 'Serve the folder furl-bundler/dist/browser/engine, and pass its URL to loadEngine(). In a checkout, run ./build browser.';
    throw new Error(`Furl's engine cannot be loaded from ${folder}. ${advice}`, { cause });
  }));
}

export function openChannel(receiver: Channel): Channel {
  listener = receiver;
  return (message) => fromBytes(send(toBytes(message)));
}

async function start(url: string): Promise<void> {
  // In a worker the runtime would otherwise take itself for a thread of another runtime, and wait for that.
  Object.assign(globalThis, 'importScripts' in globalThis && { dotnetSidecar: true });
  const { dotnet } = (await import(/* @vite-ignore */ /* webpackIgnore: true */ url)) as { dotnet: { create(): Promise<Runtime> } };
  const runtime = await dotnet.create();
  runtime.setModuleImports('furl', { receive: (message: Uint8Array) => toBytes(listener(fromBytes(message) as unknown[])) });
  send = (await runtime.getAssemblyExports('Furl.Browser')).Furl.Browser.BrowserConnection.Receive;
}

// The runtime copies the bytes before any other message is made, so one mailbox serves nested calls too.
function toBytes(message: unknown): Uint8Array {
  const encoded = encode(message, mailbox);
  return new Uint8Array(typeof encoded === 'number' ? mailbox.buffer : encoded.buffer, 0, typeof encoded === 'number' ? encoded : encoded.length);
}

function fromBytes(bytes: Uint8Array): unknown {
  return decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), mailbox);
}
