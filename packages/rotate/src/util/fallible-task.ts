import { wrapError } from '@log/core/internal';

/**
 * A recurring task that may fail without stopping the log. Of consecutive failures, only the first
 * is reported.
 */
export class FallibleTask {
  isFailing = false;

  /** `what` starts the error's message, as in "could not delete old archives". */
  constructor(
    private readonly what: string,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Runs `task`, and returns whether it succeeded. */
  attempt(task: () => void): boolean {
    try {
      task();
      this.isFailing = false;
      return true;
    } catch (cause) {
      if (!this.isFailing) this.report(wrapError(this.what, cause));
      this.isFailing = true;
      return false;
    }
  }
}
