import { platform } from '../platform/index.js';
import { onExit } from '../thread/exit.js';

export interface LossListener {
  /** The count has gone up or down by `change`. */
  onChange(change: number): void;
  /** Writes the count to the sink, if that works. */
  announce(): void;
  /** Tells `onError` of a loss that the sink may never show. */
  report(error: Error): void;
}

/** How many records a sink has lost and not yet announced. The thread does not end without telling. */
export class LossCount {
  count = 0;
  /** Why the last record was lost. */
  cause = '';
  private unreported = 0;
  private cancelExitHook: (() => void) | undefined;

  constructor(private readonly listener: LossListener) {}

  add(records: number): void {
    if (records === 0) return;
    this.count += records;
    this.unreported += records;
    this.listener.onChange(records);
    // The exit hooks may have run already.
    if (platform.isExiting()) return this.report();
    this.cancelExitHook ??= onExit(() => {
      this.report();
      this.listener.announce();
    });
  }

  /** Call it once the sink has taken the announcement of that many records. */
  subtract(records: number): void {
    this.count -= records;
    this.unreported = Math.min(this.unreported, this.count);
    this.listener.onChange(-records);
    if (this.count === 0) this.stopWatching();
  }

  /** Reports the records of which `onError` has not heard yet. */
  report(): void {
    const lost = this.unreported;
    this.unreported = 0;
    this.stopWatching();
    if (lost > 0) this.listener.report(Object.assign(new Error(this.describe(lost)), { lost }));
  }

  describe(records: number): string {
    return `${records} ${records === 1 ? 'record was' : 'records were'} lost: ${this.cause}`;
  }

  private stopWatching(): void {
    this.cancelExitHook?.();
    this.cancelExitHook = undefined;
  }
}
