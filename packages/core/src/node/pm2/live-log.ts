// `pm2 logs` shows what the app sends to the daemon. Only the main thread can send, so it relays
// the texts of the workers.

import type * as Workers from 'node:worker_threads';
import { timers } from '../../platform/node-builtins.js';
import { onExit } from '../../thread/exit.js';
import type { Pm2App, StreamType } from './app.js';
import { SharedQueue } from './shared-queue.js';

/** Shows a text in `pm2 logs`. Returns false if too much is on its way there already. */
export type LiveLog = (type: StreamType, text: string) => boolean;

/** What the main thread passes to the workers that are made after its first sink. */
interface Relay {
  readonly app: Pm2App;
  readonly memory: SharedArrayBuffer;
}

const KEY = '@log/core/pm2-relay/1';
const RELAY_BYTES = 1024 * 1024;
const MAX_UNSENT_BYTES = 8 * 1024 * 1024;
/** About what Node.js keeps for a message that waits, besides its text. */
const BYTES_PER_MESSAGE = 512;
const RELAY_DELAY_MS = 20;

let unsentBytes = 0;

export function findRelay(): Relay | undefined {
  return workers().getEnvironmentData(KEY) as Relay | undefined;
}

/** Gives `undefined` in a worker for which the main thread does not relay. */
export function openLiveLog(app: Pm2App): LiveLog | undefined {
  const relay = findRelay();
  if (workers().isMainThread) {
    if (relay === undefined) startRelay(app);
    return (type, text) => unsentBytes < MAX_UNSENT_BYTES && send(type, text);
  }
  const queue = relay && new SharedQueue(relay.memory);
  return queue && ((type, text) => queue.add(JSON.stringify([type, text])));
}

function send(type: StreamType, data: string): true {
  if (!process.connected) return true;
  const size = data.length + BYTES_PER_MESSAGE;
  const message = { type: `log:${type}`, ...(type === 'err' && { topic: 'log:err' }), data };
  // With a callback, a daemon that has gone raises no `error` event on the process.
  process.send?.(message, () => void (unsentBytes -= size));
  unsentBytes += size;
  return true;
}

function startRelay(app: Pm2App): void {
  const memory = new SharedArrayBuffer(RELAY_BYTES);
  const queue = new SharedQueue(memory);
  const sendAll = (): void => {
    for (const item of queue.takeAll()) send(...(JSON.parse(item) as [StreamType, string]));
  };
  const relay = (): void => {
    // A timer, because workers that never pause would keep promises from yielding to the loop.
    void queue.filled().then(() => timers.setTimeout(relay, RELAY_DELAY_MS).unref());
    if (unsentBytes < MAX_UNSENT_BYTES) sendQuietly(sendAll);
  };
  workers().setEnvironmentData(KEY, { app, memory } satisfies Relay);
  onExit(sendAll);
  relay();
}

function sendQuietly(sendAll: () => void): void {
  try {
    sendAll();
  } catch {
    // A thread that was suspended while it held the queue can garble it. The files have the texts.
  }
}

function workers(): typeof Workers {
  return process.getBuiltinModule('node:worker_threads');
}
