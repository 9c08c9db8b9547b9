import type { LockHolder } from './holder.js';

/**
 * The error of a wait for a lock that did not come free within `timeout`. Its message names the
 * holder, if that is known.
 *
 * @example
 * ```ts
 * import { fileLock, LockTimeoutError } from '@log/lock';
 *
 * try {
 *   await fileLock('data/job.lock', { timeout: 100 }).withLock(() => console.log('running'));
 * } catch (error) {
 *   if (!(error instanceof LockTimeoutError)) throw error;
 *   console.log(`The job is already running in pid ${error.holder?.pid}`);
 * }
 * ```
 */
export class LockTimeoutError extends Error {
  override readonly name = 'LockTimeoutError';
  readonly code = 'ELOCKTIMEOUT';
  /** The absolute path of the lock file. */
  readonly path: string;
  /**
   * Who held the lock. It is `undefined` if the holder has just released it, or is another program
   * that uses `flock`.
   */
  readonly holder: LockHolder | undefined;

  constructor(path: string, timeout: number, holder: LockHolder | undefined) {
    const who = holder
      ? `pid ${holder.pid}, thread ${holder.tid} on ${holder.hostname} has held it for ${Date.now() - holder.since} ms`
      : 'its holder is not known';
    super(`Could not lock ${path} within ${timeout} ms: ${who}`);
    this.path = path;
    this.holder = holder;
  }
}
