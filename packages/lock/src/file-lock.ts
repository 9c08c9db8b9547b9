import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkOptions, invalidOption, is, type Rules } from '@log/core/extend';
import { sleepSync, timers } from '@log/core/internal';
import { pauses } from './backoff.js';
import { LockTimeoutError } from './errors.js';
import { toLockHolder, type LockHolder } from './holder.js';
import { LockProtocol } from './lock-protocol.js';
import { loadNative } from './system/native.js';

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
   * Which lock to use. `'kernel'` is `flock`, and `fileLock` throws if the addon `koffi` cannot
   * load. `'portable'` uses plain files, and never loads the addon. Default: the kernel's lock
   * where it is available, and the portable one elsewhere.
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
  return new Handle(typeof path === 'string' ? resolve(path) : fileURLToPath(path), options);
}

const MAX_BLOCKING_PAUSE_MS = 2;
const MAX_PAUSE_MS = 20;

export class Handle implements FileLock {
  readonly path: string;
  private readonly timeout: number;
  private readonly shared: boolean;
  private readonly keepOpen: boolean;
  private readonly protocol: LockProtocol;
  /** Wakes each caller that waits in `lock()`. */
  private readonly waiters = new Set<() => void>();
  private holds = 0;

  constructor(path: string, { timeout, shared, kind, keepOpen }: FileLockOptions) {
    const native = kind === 'portable' ? undefined : loadNative();
    if (kind === 'kernel' && typeof native === 'string') {
      throw new Error(`fileLock: the kernel's lock is not available, because ${native}`);
    }
    this.path = path;
    this.timeout = timeout ?? 10_000;
    this.shared = shared ?? false;
    this.keepOpen = keepOpen ?? false;
    const access = shared ? 'shared' : 'exclusive';
    this.protocol = new LockProtocol(path, access, typeof native === 'string' ? undefined : native);
  }

  get kind(): 'kernel' | 'portable' {
    return this.protocol.usesKernel ? 'kernel' : 'portable';
  }

  get held(): boolean {
    return this.holds > 0;
  }

  tryLock(): boolean {
    try {
      return this.attempt();
    } finally {
      this.closeIfIdle();
    }
  }

  async lock(): Promise<this> {
    try {
      for (const pause of pauses(this.timeout, MAX_PAUSE_MS)) {
        if (this.attempt()) return this;
        await this.sleep(pause);
      }
      return this.lastAttempt();
    } finally {
      this.closeIfIdle();
    }
  }

  lockSync(): this {
    if (this.held && !this.shared) {
      throw new Error(`This handle already holds ${this.path}, so waiting for it would never end`);
    }
    try {
      if (this.attempt()) return this;
      for (const pause of pauses(this.timeout, MAX_BLOCKING_PAUSE_MS)) {
        sleepSync(pause);
        if (this.attempt()) return this;
      }
      return this.lastAttempt();
    } finally {
      this.closeIfIdle();
    }
  }

  unlock(): void {
    if (!this.held || --this.holds > 0) return;
    this.protocol.release();
    this.closeIfIdle();
    const [wakeNext] = this.waiters;
    wakeNext?.();
  }

  async withLock<T>(work: () => T): Promise<Awaited<T>> {
    await this.lock();
    try {
      return await work();
    } finally {
      this.unlock();
    }
  }

  withLockSync<T>(work: () => T): T {
    if (Object.prototype.toString.call(work) === '[object AsyncFunction]') {
      throw new TypeError('withLockSync would unlock at the first await: use withLock');
    }
    this.lockSync();
    try {
      return work();
    } finally {
      this.unlock();
    }
  }

  holder(): LockHolder | undefined {
    const holder = this.protocol.holder();
    return holder && toLockHolder(holder);
  }

  close(): void {
    while (this.held) this.unlock();
    this.protocol.close();
  }

  [Symbol.dispose](): void {
    this.unlock();
  }

  tryQuickLock(): boolean {
    return !this.held && this.protocol.acquireQuickly();
  }

  quickUnlock(): void {
    this.protocol.releaseQuickly();
  }

  /** A lock that is logged shows its path, and not its private members. */
  toJSON(): { path: string } {
    return { path: this.path };
  }

  private attempt(): boolean {
    const acquired = this.held ? this.shared : this.protocol.acquire();
    if (acquired) this.holds++;
    return acquired;
  }

  private lastAttempt(): this {
    const holder = this.holder();
    if (this.attempt()) return this;
    throw new LockTimeoutError(this.path, this.timeout, holder ?? this.holder());
  }

  private sleep(milliseconds: number): Promise<void> {
    return new Promise((resume) => {
      const wake = (): void => {
        timers.clearTimeout(timer);
        this.waiters.delete(wake);
        resume();
      };
      const timer = timers.setTimeout(wake, milliseconds);
      this.waiters.add(wake);
    });
  }

  /** Closes the files when the lock is not held, so that an unused handle needs no `close()`. */
  private closeIfIdle(): void {
    if (!this.held && !this.keepOpen) this.protocol.close();
  }
}
