import { LEVEL_VALUES } from '@log/core/extend';
import { flushThreshold, type EntryInfo } from '@log/core/internal';
import type { RotatingFileOptions } from '../options/options.js';

// The manual promises 100 records a second, in bursts of 20. Timers run late and then catch up.
const INTERVAL_MS = 8;
const BURST = 40;

/** Decides which records of a journaled sink must be in the file when their call returns. */
export class FlushRule {
  private readonly records = new RateCheck();
  private readonly errors = new RateCheck();
  private readonly alwaysFrom: number;
  private readonly errorsFrom: number;

  constructor(options: RotatingFileOptions) {
    const isStrict = options.flushLevel !== undefined;
    this.alwaysFrom = isStrict ? flushThreshold(options) : Infinity;
    this.errorsFrom = isStrict ? Infinity : LEVEL_VALUES.error;
  }

  /** Call it once for each record. */
  isUrgent({ time, levelValue }: EntryInfo): boolean {
    const isQuiet = this.records.isLow(time);
    if (levelValue >= this.errorsFrom) return this.errors.isLow(time) || isQuiet;
    return isQuiet || levelValue >= this.alwaysFrom;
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
