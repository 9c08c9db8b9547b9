import { explain } from './wrap-error.js';

/** A chore that may fail without stopping the log. Each run of failures is reported once. */
export class Setback {
  #isOngoing = false;

  /** `what` says what could not be done. */
  constructor(
    private readonly what: string,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Whether `chore` succeeded. */
  attempt(chore: () => void): boolean {
    try {
      chore();
      this.#isOngoing = false;
      return true;
    } catch (cause) {
      if (!this.#isOngoing) this.report(explain(this.what, cause));
      this.#isOngoing = true;
      return false;
    }
  }
}
