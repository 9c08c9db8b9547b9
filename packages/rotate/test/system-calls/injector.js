// Stands between the library and the system: it counts calls, fails them, and tracks descriptors.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { loadNative } from '@log/lock/internal';
import { diskRefuses, ERRORS } from './faults.js';

/** No run needs a tenth of this, so one that gets here is spinning. */
const MAX_CALLS = 100_000;
const { O_CREAT, O_RDWR, O_WRONLY } = fs.constants;
const { existsSync } = fs;
const PARTS = {
  none: () => 0,
  half: (length) => Math.ceil(length / 2),
  'all but one': (length) => length - 1,
};

let fault;
let isArmed = false;
let depth = 0;
let total = 0;
let asyncWork = 0;
let onIdle;

export const injector = {
  /** The calls since `arm`. */
  calls: [],
  /** What is open: each descriptor, handle or mapping, with its path. */
  open: new Map(),
  /** The descriptors that were closed when they were not open. */
  closedTwice: [],
  /** Makes `/proc` show this process as dead, so that it can recover its own journals. */
  playsDead: false,
  onSpin() {},

  reset() {
    total = 0;
    injector.open.clear();
    injector.closedTwice.length = 0;
  },

  /** Starts to count. `next.at` is the index of the first call that fails. */
  arm(next) {
    [fault, isArmed, injector.calls] = [next, true, []];
  },

  lift() {
    isArmed = false;
  },

  /** Resolves once no call is on the thread pool, and no `FileHandle` is open. */
  async idle() {
    if (asyncWork > 0) await new Promise((resolve) => (onIdle = resolve));
  },

  install() {
    for (const name of Object.keys(ERRORS)) if (name.endsWith('Sync')) wrap(fs, name, name);
    const native = loadNative();
    if (typeof native !== 'string') {
      wrap(native, 'lock', 'addon.lock');
      wrap(native, 'map', 'addon.map');
    }
    wrapAsync(fs.promises, 'open', 'promises.open');
    fs.close = (descriptor, callback) => {
      try {
        fs.closeSync(descriptor);
        queueMicrotask(() => callback(null));
      } catch (error) {
        queueMicrotask(() => callback(error));
      }
    };
    syncBuiltinESMExports();
  },
};

/** Counts a call, and returns the `code` with which it fails or the part that it `writes`, if any. */
function decide(name, [target, flags]) {
  if (++total === MAX_CALLS) injector.onSpin();
  if (!isArmed) return {};
  const mode = /open/.test(name) ? (flags === 'wx' ? O_CREAT | O_WRONLY : flags) : 0;
  const call = {
    name,
    path: injector.open.get(target) ?? (typeof target === 'string' ? target : ''),
    creates: (mode & O_CREAT) !== 0 && !existsSync(target),
    opensToWrite: (mode & (O_RDWR | O_WRONLY)) !== 0,
  };
  const index = injector.calls.push(call) - 1;
  if (fault === undefined || index < fault.at) return {};
  const { at, lasts, code, writes } = fault;
  if (index === at) return writes ? { writes } : { code };
  if (lasts === 'everything') return name === 'readFileSync' ? {} : { code };
  if (lasts === 'disk') return diskRefuses(code, call) ? { code } : {};
  if (lasts === 'once' || name !== injector.calls[at].name) return {};
  if (lasts === 'twice') fault = undefined;
  return code ? { code } : { writes };
}

function systemError(code, syscall) {
  return Object.assign(new Error(`${code}: injected, ${syscall}`), { code, syscall });
}

function wrap(target, key, name) {
  const original = target[key];
  target[key] = (...args) => {
    // Node.js makes some of these functions of others.
    if (depth > 0) return original(...args);
    depth++;
    try {
      return callOrFail(name, original, args);
    } finally {
      depth--;
    }
  };
}

function callOrFail(name, original, args) {
  const { code, writes } = decide(name, args);
  // A descriptor is gone even if its `close` fails.
  if (name === 'closeSync') {
    if (!injector.open.delete(args[0])) injector.closedTwice.push(args[0]);
    original(...args);
    if (code === undefined) return;
  }
  if (code !== undefined) {
    if (name === 'existsSync') return false;
    if (code === 'ENOENT' && args[1]?.throwIfNoEntry === false) return undefined;
    throw systemError(code, name);
  }
  if (writes !== undefined) return writePart(original, PARTS[writes], args);
  // No power is cut here, so there is no need to wait for the disk.
  if (name.endsWith('syncSync')) return;
  const result = original(...args);
  if (name === 'openSync') injector.open.set(result, args[0]);
  if (name === 'addon.map') return trackMapping(result);
  const isOwnTask = name === 'readFileSync' && `${args[0]}`.startsWith(`/proc/${process.pid}/task`);
  return isOwnTask && injector.playsDead ? result.replace(/\) \w /, ') Z ') : result;
}

function writePart(write, part, [descriptor, data, ...rest]) {
  if (typeof data === 'string') return write(descriptor, data.slice(0, part(data.length)), ...rest);
  const [offset, length, position] = rest;
  return write(descriptor, data, offset, part(length), position);
}

function trackMapping(mapping) {
  injector.open.set(mapping, 'a mapping');
  return { bytes: mapping.bytes, unmap: () => (injector.open.delete(mapping), mapping.unmap()) };
}

function wrapAsync(target, key, name) {
  const original = target[key].bind(target);
  target[key] = async (...args) => {
    const { code } = decide(name, name === 'promises.open' ? args : [target]);
    asyncWork++;
    try {
      if (name === 'handle.close') {
        await original();
        if (injector.open.delete(target)) asyncWork--;
      }
      if (code !== undefined) throw systemError(code, name);
      if (name === 'handle.close' || name === 'handle.sync') return;
      const result = await original(...args);
      return name === 'promises.open' ? trackHandle(result, args[0]) : result;
    } finally {
      if (--asyncWork === 0) onIdle?.();
    }
  };
}

function trackHandle(handle, path) {
  asyncWork++;
  injector.open.set(handle, path);
  for (const name of Object.keys(ERRORS)) {
    if (name.startsWith('handle.')) wrapAsync(handle, name.slice('handle.'.length), name);
  }
  return handle;
}
