import { platform } from '../platform/index.js';

/** A pause this short between two waits means that nothing but the sink kept the process alive. */
const CONTINUOUS_MS = 100;
/** An application that logs from `beforeExit` would otherwise never end. */
const MAX_ROUNDS = 3;

let watchers: Set<NaturalExit> | undefined;

/** Lets a sink finish its work when the event loop has run empty, within one deadline in all. */
export class NaturalExit {
  private readonly all: Set<NaturalExit>;
  private heldSince = 0;
  private heldUntil = Number.NEGATIVE_INFINITY;
  private rounds = 0;

  /** `finish` must keep the process alive, for no longer than it is told, and never reject. */
  constructor(
    private readonly deadline: number,
    private readonly finish: (milliseconds: number) => Promise<unknown>,
  ) {
    // It listens from set-up on, to catch what the program's own `beforeExit` listeners log.
    if (watchers === undefined) {
      const all = (watchers = new Set<NaturalExit>());
      platform.onIdle(() => all.forEach((one) => one.run()));
    }
    this.all = watchers;
  }

  /** Says whether there is work to finish. */
  watch(hasWork: boolean): void {
    if (hasWork) this.all.add(this);
    else this.all.delete(this);
  }

  /**
   * Notes that the sink has waited for the network from `since` until now. Node.js stays alive for
   * a connect or a write, so that time counts against the deadline if the loop now runs empty.
   */
  noteWait(since: number): void {
    this.heldSince = since;
    this.heldUntil = platform.monotonic();
  }

  private run(): void {
    const now = platform.monotonic();
    const isContinuous = now - this.heldUntil < CONTINUOUS_MS;
    const since = isContinuous ? this.heldSince : now;
    this.rounds = isContinuous ? this.rounds + 1 : 1;
    if (this.rounds > MAX_ROUNDS) return;
    void this.finish(Math.max(since + this.deadline - now, 0)).then(() => this.noteWait(since));
  }
}
