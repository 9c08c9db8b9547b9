import { isMainThread } from 'node:worker_threads';
import { sleepSync, timers } from '@log/core/internal';
import { pauses } from './backoff.js';
import { LockTimeoutError } from './errors.js';
import type { FileLock, FileLockOptions } from './interface.js';
import type { FilePolicy } from './file-policy.js';
import { toLockHolder, type LockHolder } from './holder.js';
import { LockProtocol } from './lock-protocol.js';
import { coalescedMicrotask } from './microtask.js';
import { loadNative } from './system/native.js';

const MAX_BLOCKING_PAUSE_MS = 2;
const MAX_PAUSE_MS = 20;
/** The pauses before each new attempt at a release that failed. */
const RELEASE_PAUSES_MS = [10, 100, 1000, 10_000, 60_000, 600_000];

/** Counts holds and waits for the lock. */
export class Handle implements FileLock {
  readonly path: string;
  /** Each runs before an attempt to lock, to end a hold whose owner was cut off. */
  readonly beforeLock = new Set<() => void>();
  private readonly timeout: number;
  private readonly shared: boolean;
  private readonly keepOpen: boolean;
  private readonly protocol: LockProtocol;
  /** Wakes each caller that waits in `lock()`. */
  private readonly waiters = new Set<() => void>();
  private readonly queueRetry = coalescedMicrotask(() => this.retryRelease(0));
  private retryTimer: NodeJS.Timeout | undefined;
  private holds = 0;
  /** Whether the files stay open while the lock is not held. */
  private staysOpen = false;

  constructor(
    path: string,
    { timeout, shared, kind, keepOpen }: FileLockOptions,
    files: FilePolicy,
  ) {
    // Bun leaves the descriptors of a terminated worker open, and so their `flock` held.
    const leaksFlock = process.versions.bun !== undefined && !isMainThread;
    const isPortable = kind === undefined ? leaksFlock : kind === 'portable';
    const native = isPortable ? undefined : loadNative(kind === 'kernel');
    if (kind === 'kernel' && typeof native === 'string') {
      throw new Error(`fileLock: the kernel's lock is not available, because ${native}`);
    }
    this.path = path;
    this.timeout = timeout ?? 10_000;
    this.shared = shared ?? false;
    this.keepOpen = keepOpen ?? false;
    const access = shared ? 'shared' : 'exclusive';
    this.protocol = new LockProtocol(
      path,
      access,
      files,
      typeof native === 'string' ? undefined : native,
    );
  }

  get kind(): 'kernel' | 'portable' {
    return this.protocol.usesKernel ? 'kernel' : 'portable';
  }

  get held(): boolean {
    return this.holds > 0;
  }

  tryLock(): boolean {
    this.runBeforeLock();
    try {
      return this.attempt();
    } finally {
      this.releaseIfIdle();
    }
  }

  async lock(): Promise<this> {
    try {
      for (const pause of pauses(this.timeout, MAX_PAUSE_MS)) {
        this.runBeforeLock();
        if (this.attempt()) return this;
        await this.sleep(pause);
      }
      this.runBeforeLock();
      return this.lastAttempt();
    } finally {
      this.releaseIfIdle();
    }
  }

  lockSync(): this {
    this.runBeforeLock();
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
      this.releaseIfIdle();
    }
  }

  unlock(): void {
    if (this.held) this.holds--;
    if (this.held) return;
    this.releaseIfIdle();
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
    this.holds = 0;
    this.staysOpen = false;
    this.unlock();
  }

  [Symbol.dispose](): void {
    this.unlock();
  }

  tryQuickLock(): boolean {
    return this.protocol.acquireQuickly();
  }

  quickUnlock(): void {
    this.protocol.releaseQuickly();
  }

  /** A lock that is logged shows its path, and not its private members. */
  toJSON(): { path: string } {
    return { path: this.path };
  }

  private runBeforeLock(): void {
    if (this.beforeLock.size > 0) for (const callback of this.beforeLock) callback();
  }

  private attempt(): boolean {
    this.staysOpen = this.keepOpen;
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

  /** Without `keepOpen` it closes the files too, so that an unused handle needs no `close()`. */
  private releaseIfIdle(): void {
    if (this.held) return;
    try {
      this.release();
    } finally {
      if (this.protocol.mayHold) this.queueRetry();
    }
  }

  private release(): void {
    if (this.staysOpen) this.protocol.release();
    else this.protocol.close();
  }

  /** What a failed release leaves on disk names a live thread, so no other handle may remove it. */
  private retryRelease(attempt: number): void {
    timers.clearTimeout(this.retryTimer);
    const pause = RELEASE_PAUSES_MS[attempt];
    if (pause === undefined) return;
    const retry = (): void => {
      if (this.held || !this.protocol.mayHold) return;
      try {
        this.release();
      } catch {
        // The caller of the first attempt got the error.
      }
      this.retryRelease(attempt + 1);
    };
    this.retryTimer = timers.setTimeout(retry, pause).unref();
  }
}
