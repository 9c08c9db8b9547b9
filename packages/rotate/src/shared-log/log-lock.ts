import { errorCode, errorMessage } from '@log/core/extend';
import { debug, isOnStack, platform } from '@log/core/internal';
import { BestEffortLock, LOG_CALL_TIMEOUT, type StateLock } from '@log/lock/internal';
import { lockIn, lockOfLog } from '../log-files/state-folder.js';
import type { RotatingFileOptions } from '../options/options.js';

/** `busy`: another writer has the lock, and may soon free it. `failed`: go on without the lock. */
export type Outcome = 'done' | 'busy' | 'failed';

/**
 * The locks under which one writer writes to a log. Nothing here relies on a `finally`: a hold that
 * was cut off, by the timeout of `vm` or by a stack overflow, is ended by the next use.
 */
export class LogLock {
  private readonly lock: StateLock;
  private readonly bestEffort: BestEffortLock;
  /**
   * A write without the lock can land in a file that has just become an archive, so the writer
   * holds this meanwhile, and compression waits. It is only ever shared, so nobody waits for it.
   */
  private readonly unlockedWrites: StateLock;
  private readonly timeout: number;
  private busySince: number | undefined;
  /** The function that is at work, or was when it was cut off. */
  private running: (() => unknown) | undefined;
  private isInDoubt = false;

  constructor(
    livePath: string,
    { lockTimeout = LOG_CALL_TIMEOUT, mode }: RotatingFileOptions,
    onError: (error: unknown) => void,
    name?: string,
  ) {
    this.timeout = lockTimeout;
    this.lock = lockOfLog(livePath, lockTimeout, mode, name);
    this.unlockedWrites = lockIn(livePath, 'strays.lock', {
      shared: true,
      keepOpen: true,
      fileMode: mode,
    });
    this.bestEffort = new BestEffortLock(this.lock, (error) => {
      this.isInDoubt ||= errorCode(error) === undefined;
      onError(error);
    });
  }

  /** If false, every write that could have gone to an earlier archive has ended. */
  get hasUnlockedWrites(): boolean {
    return this.unlockedWrites.holder() !== undefined;
  }

  /** Throws what keeps the lock from working, for the set-up. */
  test(): void {
    if (this.lock.tryLock()) this.lock.unlock();
  }

  /** Runs `work` under the lock. One who may not wait gets `busy` until `lockTimeout` has passed. */
  hold(mayWait: boolean, work: () => boolean): Outcome {
    return this.run(() => {
      const outcome = mayWait ? this.acquire() : this.tryAcquire();
      if (outcome !== 'done') return outcome;
      try {
        return work() ? 'done' : 'failed';
      } finally {
        this.bestEffort.release();
      }
    });
  }

  /** Runs `work` under the kernel's lock alone, if that is free. Returns what it does, or false. */
  holdQuickly(work: () => boolean): boolean {
    return this.run(() => {
      if (!this.lock.tryQuickLock()) return false;
      try {
        return work();
      } finally {
        this.lock.quickUnlock();
      }
    });
  }

  /** Runs `write` without the lock, and lets the others see that if it can. */
  bypass(write: () => void): void {
    const { unlockedWrites } = this;
    this.run(() => {
      this.attempt(() => unlockedWrites.lockSync());
      try {
        write();
      } finally {
        this.attempt(() => unlockedWrites.unlock());
      }
    });
  }

  /** Frees what a call that was cut off may still hold. */
  releaseAfterInterruption(): void {
    if (this.running === undefined ? this.isInDoubt : !isOnStack(this.running)) this.close();
  }

  close(): void {
    try {
      this.lock.close();
    } finally {
      this.unlockedWrites.close();
    }
    this.running = undefined;
    this.isInDoubt = false;
  }

  private run<Result>(work: () => Result): Result {
    this.releaseAfterInterruption();
    if (this.running !== undefined)
      throw new Error('the sink cannot take a record while it writes');
    this.running = work;
    try {
      return work();
    } catch (error) {
      // A system's error has a code. Anything else may be a stack overflow, at any step.
      this.isInDoubt ||= (error as { code?: unknown } | null)?.code === undefined;
      throw error;
    } finally {
      this.running = undefined;
    }
  }

  private acquire(): Outcome {
    this.busySince = undefined;
    return this.bestEffort.acquire() ? 'done' : 'failed';
  }

  private tryAcquire(): Outcome {
    const outcome = this.bestEffort.tryAcquire();
    const now = platform.monotonic();
    if (outcome === 'busy' && now - (this.busySince ??= now) < this.timeout) return 'busy';
    if (outcome === 'busy') this.bestEffort.noteTimeout(this.timeout);
    this.busySince = undefined;
    return outcome === 'acquired' ? 'done' : 'failed';
  }

  private attempt(step: () => unknown): void {
    try {
      step();
    } catch (error) {
      this.isInDoubt = true;
      debug(`a write without the lock cannot show itself: ${errorMessage(error)}`);
    }
  }
}
