import type { ByteHost } from '@log/core/internal';

const MAX_WAITING = 64;

/**
 * Queues errors that lost no record, and reports them in a microtask. They cannot be reported
 * inside the log call, because `onError` may log, or during set-up, when the sink has no logger
 * yet.
 */
export class DeferredErrors {
  private readonly waiting: unknown[] = [];

  constructor(private readonly host: ByteHost) {}

  readonly add = (error: unknown): void => {
    if (this.waiting.length === 0) void Promise.resolve().then(() => this.report());
    if (this.waiting.length < MAX_WAITING) this.waiting.push(error);
  };

  /** Runs `work`. If it throws, this queues the error and returns `undefined`. */
  guard<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.add(error);
      return undefined;
    }
  }

  report(): void {
    for (const error of this.waiting.splice(0)) this.host.fail(error);
  }
}
