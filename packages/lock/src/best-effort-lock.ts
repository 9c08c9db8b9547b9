import { LockTimeoutError } from './errors.js';
import type { FileLock } from './file-lock.js';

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
    try {
      if (!(this.failure instanceof LockTimeoutError)) this.lock.lockSync();
      else if (!this.lock.tryLock()) return false;
      this.failure = undefined;
      return true;
    } catch (error) {
      const isFirstFailure = this.failure === undefined;
      this.failure = error;
      if (isFirstFailure) this.onFailure(error);
      return false;
    }
  }

  release(): void {
    try {
      this.lock.unlock();
    } catch (error) {
      this.onFailure(error);
    }
  }
}
