import { LockTimeoutError } from './errors.js';
import type { FileLock } from './file-lock.js';

/** How long a log call waits for a lock by default, in milliseconds. */
export const LOG_CALL_TIMEOUT = 1000;

/**
 * A lock as a log call needs it: it never throws, and a holder that is stuck costs one wait, not
 * one for each record.
 */
export class BestEffortLock {
  readonly #lock: FileLock;
  readonly #onFailure: (error: unknown) => void;
  #failure: unknown;

  /** `onFailure` hears of the first failure after each success. */
  constructor(lock: FileLock, onFailure: (error: unknown) => void) {
    this.#lock = lock;
    this.#onFailure = onFailure;
  }

  /** Whether the lock was had. If not, the caller goes on without it. */
  acquire(): boolean {
    try {
      if (!(this.#failure instanceof LockTimeoutError)) this.#lock.lockSync();
      else if (!this.#lock.tryLock()) return false;
      this.#failure = undefined;
      return true;
    } catch (error) {
      const isFirstFailure = this.#failure === undefined;
      this.#failure = error;
      if (isFirstFailure) this.#onFailure(error);
      return false;
    }
  }

  release(): void {
    try {
      this.#lock.unlock();
    } catch (error) {
      this.#onFailure(error);
    }
  }
}
