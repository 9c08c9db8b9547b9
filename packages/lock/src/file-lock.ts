import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkOptions, invalidOption, is, type Rules } from '@log/core/extend';
import { USER_FILES } from './file-policy.js';
import { Handle } from './handle.js';
import type { LockHolder } from './holder.js';

/** The options of `fileLock`. */
export interface FileLockOptions {
  /** How long to wait for the lock, in milliseconds. Default 10,000; `Infinity` never gives up. */
  timeout?: number;
  /**
   * Takes a reader's lock, which admits other shared holders and excludes exclusive ones. Default
   * `false`.
   */
  shared?: boolean;
  /**
   * Which lock to use. `'kernel'` is `flock`, or `LockFileEx` on Windows, and `fileLock` throws if
   * the addon `koffi` cannot load. `'portable'` uses plain files, and never loads the addon.
   * Default: the kernel's lock where it is available, and the portable one elsewhere and in a worker
   * thread. `'kernel'` loads the addon in a worker too, which aborts the process if the worker is
   * terminated during the load.
   */
  kind?: 'kernel' | 'portable';
  /**
   * Keeps the lock's files open between holds, which is faster. Call `close()` when you are done
   * with the handle. Default `false`.
   */
  keepOpen?: boolean;
}

/** A handle on a lock. It excludes every other handle, in any thread of any process. */
export interface FileLock {
  /** The absolute path of the lock file. */
  readonly path: string;
  /** Which kind of lock this handle uses. */
  readonly kind: 'kernel' | 'portable';
  /** Whether this handle holds the lock. */
  readonly held: boolean;
  /** Takes the lock if it is free now, and returns whether it did. */
  tryLock(): boolean;
  /** Waits for the lock, or rejects with a `LockTimeoutError`. */
  lock(): Promise<this>;
  /** Blocks the thread until it has the lock, or throws a `LockTimeoutError`. */
  lockSync(): this;
  /** Ends one hold. Does nothing if there is none. */
  unlock(): void;
  /** Holds the lock until `work` has settled. Calls on one exclusive handle take turns. */
  withLock<T>(work: () => T): Promise<Awaited<T>>;
  /** Holds the lock until `work` has returned. */
  withLockSync<T>(work: () => T): T;
  /** Returns who holds the lock, or the first of several readers. It changes nothing on disk. */
  holder(): LockHolder | undefined;
  /** Ends every hold and closes the files. The handle can be used again. */
  close(): void;
  /** Ends one hold, for `using held = lock.lockSync()`. */
  [Symbol.dispose](): void;
}

const aTimeout = is.custom(
  'milliseconds, 0 or more',
  (value) => typeof value === 'number' && value >= 0,
);

const RULES: Rules<FileLockOptions> = {
  timeout: aTimeout,
  shared: is.boolean,
  kind: is.oneOf('kernel', 'portable'),
  keepOpen: is.boolean,
};

export function isPath(value: unknown): value is string | URL {
  return typeof value === 'string' ? value !== '' : value instanceof URL;
}

/**
 * Returns a handle on the lock at `path`. The lock excludes other processes, threads and handles.
 * It is released when its holder exits or is killed, and is never taken from a slow holder.
 *
 * The lock file and its folder are created at the first attempt to lock. A file that holds other
 * data is refused.
 *
 * @example
 * ```ts
 * import { appendFile } from 'node:fs/promises';
 * import { fileLock } from '@log/lock';
 *
 * const lock = fileLock('data/orders.lock', { timeout: 5000 });
 * await lock.withLock(() => appendFile('data/orders.csv', '7,tea\n'));
 * ```
 */
export function fileLock(path: string | URL, options: FileLockOptions = {}): FileLock {
  if (!isPath(path)) throw invalidOption('fileLock', 'path', 'the path of a file', path);
  checkOptions('fileLock', options, RULES);
  return new Handle(
    typeof path === 'string' ? resolve(path) : fileURLToPath(path),
    options,
    USER_FILES,
  );
}
