import { isMainThread } from 'node:worker_threads';
import type { Native } from './addon/interface.js';
import { requireKoffi } from './addon/koffi.js';
import { posixLock, posixMap } from './addon/posix.js';
import { whyCannotView } from './addon/view.js';
import { windowsLock, windowsMap } from './addon/windows.js';

export type { LockOperation, Mapping, Native } from './addon/interface.js';

// koffi is built without NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS, so it aborts the process if its
// thread is told to stop while it creates an object: as it loads, declares a function or makes a
// view. A worker can be told so at any moment, and cannot put that off. Calls that take and return
// numbers create no object, and are safe.
const UNSAFE_IN_WORKER = 'the koffi addon can abort the process when a worker thread is terminated';

let loaded: Native | string | undefined;

/**
 * Loads `koffi` on first use. Where it cannot load, gives the reason instead. A worker thread has
 * the addon only after a call with `evenInWorker`, and never maps files.
 */
export function loadNative(evenInWorker = false): Native | string {
  if (loaded !== undefined) return loaded;
  if (!isMainThread && !evenInWorker) return UNSAFE_IN_WORKER;
  try {
    return (loaded = bind());
  } catch (error) {
    const { name, message } = error as Error;
    const reason = `the koffi addon cannot load (${String(message).split('\n')[0]})`;
    // A stack overflow says nothing about the next attempt.
    return name === 'RangeError' ? reason : (loaded = reason);
  }
}

function bind(): Native {
  const koffi = requireKoffi();
  const isWindows = process.platform === 'win32';
  const lock = isWindows ? windowsLock(koffi) : posixLock(koffi);
  const whyCannotMap = isMainThread ? whyCannotView(koffi) : UNSAFE_IN_WORKER;
  if (whyCannotMap === undefined) {
    return { lock, whyCannotMap, map: isWindows ? windowsMap(koffi) : posixMap(koffi) };
  }
  return {
    lock,
    whyCannotMap,
    map() {
      throw new Error(`Files cannot be mapped, because ${whyCannotMap}`);
    },
  };
}
