import { platform } from '../../platform/index.js';

const FIRST_PAUSE_MS = 100;
const MAX_PAUSE_MS = 5000;
/** While someone waits for the outcome. */
const MAX_FLUSHING_PAUSE_MS = 250;
/** A server that asks for more than this is asked again after it. */
const MAX_REQUESTED_PAUSE_MS = 3_600_000;

/** When to try again: later after each failure in a row, and not in step with other processes. */
export class Backoff {
  failures = 0;
  private failedAt = Number.NEGATIVE_INFINITY;
  private jitter = 1;
  private requested = 0;

  /** `requested` is the pause that the server asked for. Nothing shortens it. */
  fail(requested = 0): void {
    this.failures++;
    this.failedAt = platform.monotonic();
    this.jitter = 0.5 + Math.random() / 2;
    this.requested = Math.min(requested || 0, MAX_REQUESTED_PAUSE_MS);
  }

  succeed(): void {
    this.failures = 0;
    this.endPause();
  }

  /** For a send that is not acknowledged: the next failure counts on from the last. */
  endPause(): void {
    this.failedAt = Number.NEGATIVE_INFINITY;
  }

  /** Milliseconds until the next attempt is due. */
  remaining(isFlushing: boolean): number {
    const max = isFlushing ? MAX_FLUSHING_PAUSE_MS : MAX_PAUSE_MS;
    const pause = Math.min(FIRST_PAUSE_MS * 2 ** (this.failures - 1), max) * this.jitter;
    return Math.max(this.failedAt + Math.max(pause, this.requested) - platform.monotonic(), 0);
  }
}
