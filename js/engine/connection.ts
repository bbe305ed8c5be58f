import { AsyncResource } from 'node:async_hooks';
import { clearInterval, setInterval } from 'node:timers';
import { errorFromEngine, type EngineLog } from '../logs/engine-logs';
import { messageOf } from '../logs/failure';
import { openChannel, type Channel } from './addon';

/** An object in JavaScript that has a counterpart in the engine, which may call it back. */
export interface Peer {
  readonly id: number;
  /** The methods that the engine calls, by name. */
  readonly callbacks: object;
  /** What its callbacks have thrown. The engine knows each by its index. */
  readonly thrown: unknown[];
}

type Failure = EngineLog | { thrown: number; message: string };
type Outcome = [isSuccess: true, value: unknown] | [isSuccess: false, failure: Failure];

interface Request {
  peer: Peer | null;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** Runs `work` with the `AsyncLocalStorage` stores of an earlier moment. */
export type InContext = <Result>(work: () => Result) => Result;

const IDLE_CHECK_MS = 50;

const peers = new Map<number, WeakRef<Peer>>();
// The engine has one way into JavaScript for all builds, so each peer's callbacks need their async context put back.
const contexts = new WeakMap<Peer, InContext>();
const collector = new FinalizationRegistry(release);
const requests = new Map<number, Request>();
let channel: Channel | undefined;
let lastId = 0;
let unanswered = 0;
let keepAlive: NodeJS.Timeout | undefined;

export function newId(): number {
  return ++lastId;
}

export function currentContext(): InContext {
  const resource = new AsyncResource('furl');
  return (work) => resource.runInAsyncScope(work);
}

/** Lets the engine call the peer. Its counterpart lives until the peer is released or collected. */
export function register(peer: Peer): void {
  peers.set(peer.id, new WeakRef(peer));
  contexts.set(peer, currentContext());
  collector.register(peer, peer.id);
}

export function release(id: number): void {
  if (peers.delete(id)) call(null, 'release', id);
}

export function call<Result>(peer: Peer | null, command: string, ...parameters: unknown[]): Result {
  channel ??= openChannel(receive);
  const outcome = channel([command, peer?.id, ...parameters]) as Outcome;
  if (outcome[0]) return outcome[1] as Result;
  throw errorOf(outcome[1], peer);
}

/** Starts a command that finishes later. */
export function request<Result>(peer: Peer | null, command: string, ...parameters: unknown[]): Promise<Result> {
  return new Promise((resolve, reject) => {
    const ticket = newId();
    requests.set(ticket, { peer, resolve: resolve as Request['resolve'], reject });
    (keepAlive ??= setInterval(letGoIfStuck, IDLE_CHECK_MS)).ref();
    try {
      call(peer, 'request', ticket, command, parameters);
    } catch (error) {
      finish(ticket)?.reject(error);
    }
  });
}

/** Asks the command line's part of the engine. */
export function callCli(message: string): string {
  return call(null, 'cli', message);
}

// If all that is left is a plugin's promise that nothing will settle, Node has to notice.
function letGoIfStuck(): void {
  if (requests.size === 0) {
    clearInterval(keepAlive);
    keepAlive = undefined;
  } else if (unanswered > 0 && !call<boolean>(null, 'isWorking')) {
    keepAlive?.unref();
  }
}

function finish(ticket: number): Request | undefined {
  const finished = requests.get(ticket);
  requests.delete(ticket);
  if (requests.size === 0) keepAlive?.unref();
  return finished;
}

function errorOf(failure: Failure, peer: Peer | null): unknown {
  if (!('thrown' in failure)) return errorFromEngine(failure);
  const error = peer?.thrown[failure.thrown];
  // The engine may have added to the message.
  if (typeof error === 'object' && error !== null && messageOf(error) !== failure.message) {
    Reflect.set(error, 'message', failure.message);
  }
  return error;
}

function failureOf(error: unknown, peer: Peer): Outcome {
  return [false, { thrown: peer.thrown.push(error) - 1, message: messageOf(error) }];
}

/** A message is a callback's name, its peer, a ticket if it may answer later, and its arguments. */
function receive(message: unknown[]): Outcome {
  const [name, peerId, ticket, parameters] = message as [string, number, number | null, unknown[]];
  if (name === 'settle') {
    settle(ticket as number, parameters as Outcome);
    return [true, null];
  }
  const peer = peers.get(peerId)?.deref();
  const inContext = peer && contexts.get(peer);
  if (!inContext) return [true, null];
  const callback = Reflect.get(peer.callbacks, name) as () => unknown;
  const run = (): unknown => inContext(() => Reflect.apply(callback, peer.callbacks, parameters));
  if (ticket !== null) {
    void answerLater(peer, ticket, run);
    return [true, null];
  }
  try {
    return [true, run()];
  } catch (error) {
    return failureOf(error, peer);
  }
}

function settle(ticket: number, outcome: Outcome): void {
  const finished = finish(ticket);
  if (outcome[0]) finished?.resolve(outcome[1]);
  else finished?.reject(errorOf(outcome[1], finished.peer));
}

async function answerLater(peer: Peer, ticket: number, run: () => unknown): Promise<void> {
  unanswered++;
  let outcome: Outcome;
  try {
    // A hook never runs inside the plugin code that led to it.
    await Promise.resolve();
    outcome = [true, await run()];
  } catch (error) {
    outcome = failureOf(error, peer);
  }
  unanswered--;
  if (requests.size > 0) keepAlive?.ref();
  try {
    call(null, 'reply', ticket, outcome);
  } catch (error) {
    // Reading a plugin's result can throw too.
    call(null, 'reply', ticket, failureOf(error, peer));
  }
}
