import { isThenable } from '../errors/thrown.js';
import { platform } from '../platform/index.js';
import type { Completion } from '../sinks/attached-sink.js';
import { withDeadline } from '../sinks/deadline.js';
import { NaturalExit } from '../sinks/natural-exit.js';
import { onExit } from '../thread/exit.js';

/** Sees that what a writer holds is flushed before the program ends, in either way that it can. */
export class ExitFlusher {
  private readonly naturalExit: NaturalExit;
  /** Set from a write until the next flush. */
  private cancelExitHook: (() => void) | undefined;

  constructor(
    private readonly flushWriter: () => unknown,
    private readonly deadline: number,
    private readonly onError: (error: unknown) => void,
  ) {
    this.naturalExit = new NaturalExit(deadline, async (timeLeft) => this.flush(timeLeft));
  }

  /** Call it after each write. */
  noteWrite(): void {
    // The exit hooks may have run already.
    if (platform.isExiting()) return void this.flush();
    if (this.cancelExitHook !== undefined) return;
    this.cancelExitHook = onExit(() => void this.flush());
    this.naturalExit.watch(true);
  }

  /** A failure is reported, so this never throws or rejects. */
  flush(milliseconds: number = this.deadline): Completion {
    this.cancelExitHook?.();
    this.cancelExitHook = undefined;
    this.naturalExit.watch(false);
    const fail = (error: unknown): undefined => void this.onError(error);
    try {
      const result = this.flushWriter();
      return isThenable(result)
        ? withDeadline(result, milliseconds).then(() => {}, fail)
        : undefined;
    } catch (error) {
      return fail(error);
    }
  }
}
