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
