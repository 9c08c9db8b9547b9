import { fs, isTerminal, timers, util, withSpareStack } from './node-builtins.js';
import { loadSourceMap, toFilePath } from './node-source-maps.js';
import { wallClock } from './node-wall-clock.js';
import type { Identity, Platform } from './platform.js';

const readMonotonic = process.hrtime.bind(process);

let ownIdentity: Identity | undefined;

export const platform: Platform = {
  monotonic() {
    const time = readMonotonic();
    return time[0] * 1e3 + time[1] / 1e6;
  },
  wallClock,
  startTimer(action, delayMs, keepsAlive) {
    let timer: NodeJS.Timeout | undefined;
    let isCancelled = false;
    withSpareStack(() => {
      if (!isCancelled) timer = timers.setTimeout(action, delayMs);
      if (!keepsAlive) timer?.unref();
    });
    return () => {
      isCancelled = true;
      timers.clearTimeout(timer);
    };
  },
  captureTimers: () => platform.startTimer,

  identity: () =>
    (ownIdentity ??= {
      pid: process.pid,
      tid: process.getBuiltinModule('node:worker_threads').threadId,
      hostname: ifPermitted(() => process.getBuiltinModule('node:os').hostname()) ?? 'unknown',
    }),
  env: (name) => ifPermitted(() => process.env[name]),
  consoleKind: () => (isTerminal(1) ? 'terminal' : 'plain'),
  printError: (line) => void fs.writeSync(2, `${line}\n`),

  onExit: (listener) => void process.on('exit', listener),
  isExiting: () => (process as { _exiting?: boolean })._exiting === true,
  // A tick late, so that what other listeners log is seen too.
  onIdle: (listener) => void process.on('beforeExit', () => process.nextTick(listener)),

  createContextStorage: <Store>() =>
    new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)<Store>(),
  captureAsyncContext() {
    const resource = new (process.getBuiltinModule('node:async_hooks').AsyncResource)('@log');
    return (run) => resource.runInAsyncScope(run);
  },

  utf8: {
    // Not from the pool, of which a few bytes would keep a whole slab alive.
    allocate: (size) => Buffer.allocUnsafeSlow(size),
    write: (bytes, text, offset) => (bytes as Buffer).write(text, offset),
    read: (bytes, start = 0, end = bytes.length) =>
      bytes instanceof Buffer
        ? bytes.toString('utf8', start, end)
        : Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start).toString(),
    sizeOf: (text) => Buffer.byteLength(text),
  },
  types: { ...util.types, isPageObject: () => false },
  inspect: (data) =>
    util.inspect(data, {
      depth: null,
      breakLength: Infinity,
      compact: true,
      maxArrayLength: null,
      maxStringLength: null,
    }),
  toFilePath,
  loadSourceMap,
};

/** Deno throws when a program reads what it has no permission for. */
function ifPermitted(read: () => string | undefined): string | undefined {
  try {
    return read();
  } catch (error) {
    // A stack overflow says nothing about the next attempt.
    if (error instanceof RangeError) throw error;
    return undefined;
  }
}
