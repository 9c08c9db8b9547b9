import { platform } from '../platform/index.js';

export const DEFAULT_DEADLINE_MS = 5000;
export const A_DAY_MS = 86_400_000;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Rejects if `work` takes too long. The timer keeps the process alive, so it always settles. */
export function withDeadline(work: PromiseLike<unknown>, milliseconds: number): Promise<unknown> {
  let cancelTimer: () => void;
  const lateness = new Promise((_, reject) => {
    const giveUp = (): void => reject(new Error(`not finished after ${milliseconds} ms`));
    cancelTimer = platform.startTimer(giveUp, Math.min(milliseconds, MAX_TIMER_MS), true);
  });
  return Promise.race([work, lateness]).finally(() => cancelTimer());
}

/** Counts work that is under way. */
export class Pending {
  private count = 0;
  private idle: { promise: Promise<void>; resolve: () => void } | undefined;

  begin(): void {
    this.count++;
  }

  end(): void {
    // A call may have been cut off before its `begin`.
    this.count = Math.max(this.count - 1, 0);
    if (this.count > 0) return;
    this.idle?.resolve();
    this.idle = undefined;
  }

  /** A promise of the moment when nothing is under way, or `undefined` if that is now. */
  settled(): Promise<void> | undefined {
    if (this.count === 0) return undefined;
    if (this.idle === undefined) {
      let resolve = (): void => {};
      this.idle = { promise: new Promise((done) => (resolve = done)), resolve };
    }
    return this.idle.promise;
  }
}
