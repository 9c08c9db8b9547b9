import { LockTimeoutError } from './errors.js';
import type { FileLock } from './interface.js';

/** How long a log call waits for a lock by default, in milliseconds. */
export const LOG_CALL_TIMEOUT = 1000;

/**
 * Wraps a lock for use inside a log call. It never throws, and after a timeout it does not wait
 * again until it has found the lock free, so a stuck holder delays only one record.
 */
export class BestEffortLock {
  private readonly lock: FileLock;
  private readonly onFailure: (error: unknown) => void;
  private failure: unknown;

  /**
   * `onFailure` is called for the first of consecutive failures to acquire, and for each failed
   * release.
   */
  constructor(lock: FileLock, onFailure: (error: unknown) => void) {
    this.lock = lock;
    this.onFailure = onFailure;
  }

  /** Returns whether the lock was acquired. If it was not, the caller goes on without it. */
  acquire(): boolean {
    if (this.failure instanceof LockTimeoutError) return this.tryAcquire() === 'acquired';
    return this.attempt(() => this.lock.lockSync().held) === 'acquired';
  }

  /** As `acquire`, but it does not wait. `busy` means that a later attempt may well succeed. */
  tryAcquire(): 'acquired' | 'busy' | 'failed' {
    const outcome = this.attempt(() => this.lock.tryLock());
    return outcome === 'busy' && this.failure instanceof LockTimeoutError ? 'failed' : outcome;
  }

  /** For a caller that has tried with `tryAcquire` for `timeout` milliseconds, and gives up. */
  noteTimeout(timeout: number): void {
    this.attempt(() => {
      throw new LockTimeoutError(this.lock.path, timeout, this.lock.holder());
    });
  }

  release(): void {
    try {
      this.lock.unlock();
    } catch (error) {
      this.onFailure(error);
    }
  }

  private attempt(take: () => boolean): 'acquired' | 'busy' | 'failed' {
    try {
      if (!take()) return 'busy';
      this.failure = undefined;
      return 'acquired';
    } catch (error) {
      const isFirstFailure = this.failure === undefined;
      this.failure = error;
      if (isFirstFailure) this.onFailure(error);
      return 'failed';
    }
  }
}
