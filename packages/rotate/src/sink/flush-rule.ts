import { LEVEL_VALUES } from '@log/core/extend';
import { flushThreshold, now, type EntryInfo } from '@log/core/internal';
import type { RotatingFileOptions } from '../options/options.js';

// The manual promises 100 records a second, in bursts of 20. Timers run late and then catch up.
const INTERVAL_MS = 8;
const BURST = 40;
/** No more of a log call's time counts, or slow moves would keep a flood's rate low for ever. */
const MAX_CALL_MS = INTERVAL_MS / 2;

/** Decides which records of a journaled sink must be in the file when their call returns. */
export class FlushRule {
  private readonly records = new RateCheck();
  private readonly errors = new RateCheck();
  private readonly alwaysFrom: number;
  private readonly errorsFrom: number;
  /** The milliseconds of slow calls that the rates leave out. */
  private leftOut = 0;

  constructor(options: RotatingFileOptions) {
    const isStrict = options.flushLevel !== undefined;
    this.alwaysFrom = isStrict ? flushThreshold(options) : Infinity;
    this.errorsFrom = isStrict ? Infinity : LEVEL_VALUES.error;
  }

  /** Call it once for each record. */
  isUrgent({ time, levelValue }: EntryInfo): boolean {
    const at = time - this.leftOut;
    const isQuiet = this.records.isLow(at);
    if (levelValue >= this.errorsFrom) return this.errors.isLow(at) || isQuiet;
    return isQuiet || levelValue >= this.alwaysFrom;
  }

  /** Call it when a log call has used the disk, with the result of `now()` from before that. */
  noteMove(startedAt: number): void {
    this.leftOut += Math.max(now() - startedAt - MAX_CALL_MS, 0);
  }
}

/** A leaky bucket. Every event fills it, so it stays full for as long as a flood lasts. */
class RateCheck {
  private emptyAt = 0.5;

  isLow(time: number): boolean {
    const emptyAt = Math.max(this.emptyAt, time) + INTERVAL_MS;
    const limit = time + BURST * INTERVAL_MS;
    this.emptyAt = Math.min(emptyAt, limit);
    return emptyAt <= limit;
  }
}
