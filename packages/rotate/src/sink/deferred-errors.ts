import type { LineHost } from '@log/core/internal';

const MAX_WAITING = 64;

/**
 * Failures that cost no record. They wait for the log call to return, because `onError` may log,
 * and those of the set-up wait for the logger whose `onError` it is.
 */
export class DeferredErrors {
  readonly #waiting: unknown[] = [];

  constructor(private readonly host: LineHost) {}

  readonly add = (error: unknown): void => {
    if (this.#waiting.length === 0) void Promise.resolve().then(() => this.report());
    if (this.#waiting.length < MAX_WAITING) this.#waiting.push(error);
  };

  /** Gives `undefined` if `work` throws. */
  guard<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.add(error);
      return undefined;
    }
  }

  report(): void {
    for (const error of this.#waiting.splice(0)) this.host.fail(error);
  }
}
