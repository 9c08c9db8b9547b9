import { wrapError } from './wrap-error.js';

/** A chore that may fail without stopping the log. Each run of failures is reported once. */
export class FallibleTask {
  #isFailing = false;

  /** `what` says what could not be done. */
  constructor(
    private readonly what: string,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Whether `chore` succeeded. */
  attempt(task: () => void): boolean {
    try {
      task();
      this.#isFailing = false;
      return true;
    } catch (cause) {
      if (!this.#isFailing) this.report(wrapError(this.what, cause));
      this.#isFailing = true;
      return false;
    }
  }
}
