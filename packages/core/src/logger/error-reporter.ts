import { reportToStderr, type ErrorDetails, type ErrorHandler } from '../errors/diagnostics.js';
import { isThenable, toError } from '../errors/thrown.js';
import { platform } from '../platform/index.js';
import type { ContextStorage } from '../platform/platform.js';
import { isOnStack } from '../thread/stack.js';

/** Calls a tree's `onError`. A failure that the handler causes, as when it logs, goes to stderr. */
export class ErrorReporter {
  /** The call of the handler that is under way. */
  private running: (() => unknown) | undefined;
  /** Marks what follows from a call. It slows promises, so it waits for an asynchronous handler. */
  private continuations: ContextStorage<boolean> | undefined;

  report(onError: ErrorHandler | undefined, error: unknown, details: ErrorDetails): void {
    if (onError === undefined || this.isInsideHandler()) return reportToStderr(error, details);
    const onFailure = (failure: unknown): void => {
      reportToStderr(error, details);
      reportToStderr(failure, { sink: 'onError' });
    };
    const call = (this.running = (): unknown => onError(toError(error), details));
    try {
      const result = this.continuations ? this.continuations.run(true, call) : call();
      if (!isThenable(result)) return;
      this.continuations ??= platform.createContextStorage();
      result.then(undefined, onFailure);
    } catch (failure) {
      onFailure(failure);
    } finally {
      this.running = undefined;
    }
  }

  private isInsideHandler(): boolean {
    return (
      (this.running !== undefined && isOnStack(this.running)) ||
      this.continuations?.getStore() === true
    );
  }
}
