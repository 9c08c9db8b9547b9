import { now, platform, wrapError, writerFor } from '@log/core/internal';
import type { ByteHost, ByteWriter, EntryInfo } from '@log/core/internal';
import type { Journal } from '../journal/journal.js';
import type { SharedLog } from '../shared-log/shared-log.js';
import type { FlushRule } from './flush-rule.js';
import type { JournalMaker } from './journal-maker.js';

/** What the writers of one sink have in common. */
export interface Batching {
  readonly rule: FlushRule;
  /** How long a record may wait in a batch, in milliseconds. */
  delay: number;
}

const RETRY_MS = 1000;
const BUSY_RETRY_MS = 5;

/**
 * Commits each line to a journal, and decides when the batch moves to the log. A line that no
 * journal takes is written directly.
 */
export class JournalWriter implements ByteWriter {
  private journal: Journal | undefined;
  private readonly direct: ByteWriter;
  /**
   * A record whose time lies between these two joins the batch with no look at the journal's file.
   * Records' own times are used, because they cost nothing and need no event loop.
   */
  private checkedAt = 0.5;
  private dueAt = -Infinity;
  /** Until then, a batch that could not be written is left alone. */
  private retryAt = 0;
  private cancelTimer: (() => void) | undefined;
  private isClosed = false;

  constructor(
    private readonly log: SharedLog,
    private readonly maker: JournalMaker,
    private readonly batching: Batching,
    private readonly host: ByteHost,
  ) {
    this.direct = writerFor(log, {}, host);
    this.journal = maker.make();
  }

  get kind(): Journal['kind'] | undefined {
    return this.journal?.kind;
  }

  write(line: Uint8Array, info: EntryInfo): void {
    const { journal } = this;
    const { time } = info;
    const isUrgent = this.batching.rule.isUrgent(info);
    const isInTime = time < this.dueAt && time >= this.checkedAt;
    const isCommitted = isInTime && journal?.hasRoomFor(line) && journal.commit(line, time);
    if (isCommitted && !isUrgent) return;
    const startedAt = now();
    if (isCommitted) this.flush();
    else this.checkAndWrite(line, info, isUrgent);
    this.batching.rule.noteMove(startedAt);
  }

  /** A batch that cannot be written stays in the journal, which takes lines until it is full. */
  flush(): void {
    this.attemptMove(true);
  }

  /** The periodic work. It also moves a batch whose timer was never started. */
  tick(): void {
    this.moveIfFree();
    const { journal } = this;
    if (journal === undefined || journal.count > 0) return;
    if (journal.hasFailed) return this.discard();
    if (journal.kind !== 'written' || !this.maker.canMapNow()) return;
    this.discard();
    this.journal = this.maker.make();
  }

  /** Moves the last batch and removes the journal. Later lines are written one by one. */
  close(): void {
    this.isClosed = true;
    this.cancelTimer?.();
    const { journal } = this;
    try {
      this.move(true);
    } catch (error) {
      this.journal = undefined;
      if (journal !== undefined && journal.count > 0 && journal.abandon()) {
        return this.host.fail(wrapError(`the last records wait in ${this.maker.path}`, error));
      }
      journal?.remove();
      return this.host.fail(error, journal?.takeLines());
    }
    this.discard();
  }

  private checkAndWrite(line: Uint8Array, info: EntryInfo, isUrgent: boolean): void {
    const { dueAt } = this;
    const journal = this.journalWithRoomFor(line, info.time < dueAt);
    if (journal === undefined || !journal.commit(line, info.time)) {
      this.move(true);
      return this.direct.write(line, info);
    }
    if (isUrgent) return this.flush();
    const isOverdue = journal.count > 1 && info.time >= dueAt;
    if (isOverdue) this.moveIfFree();
    if (journal.count === 0 || journal.move !== undefined) return;
    this.checkedAt = info.time;
    this.dueAt = Math.min(
      journal.count > 1 && !isOverdue ? dueAt : Infinity,
      info.time + this.batching.delay,
    );
    this.startTimer(this.batching.delay);
  }

  /** It throws if the batch has to be moved first, and cannot be. */
  private journalWithRoomFor(line: Uint8Array, isChecked: boolean): Journal | undefined {
    this.dueAt = -Infinity;
    if (this.journal?.move !== undefined || !this.journal?.hasRoomFor(line)) {
      this.move(true, isChecked);
    }
    if (this.journal?.check() === false) {
      this.move(true);
      this.discard();
    }
    if (!this.isClosed) this.journal ??= this.maker.make();
    return this.journal?.hasRoomFor(line) ? this.journal : undefined;
  }

  private moveIfFree(): void {
    if (platform.monotonic() >= this.retryAt) this.attemptMove(false);
  }

  private attemptMove(mayWait: boolean): void {
    try {
      if (!this.move(mayWait)) this.startTimer(BUSY_RETRY_MS);
    } catch (error) {
      // The next `tick` after this tries again.
      this.retryAt = platform.monotonic() + RETRY_MS / 2;
      this.host.fail(error);
    }
  }

  /**
   * Returns false if it may not wait, and another writer has the lock. `isChecked` says that the
   * journal was checked a moment ago.
   */
  private move(mayWait: boolean, isChecked = false): boolean {
    const { journal, log } = this;
    if (journal === undefined || journal.count === 0) return true;
    this.dueAt = -Infinity;
    if (!isChecked) journal.check();
    if (!mayWait) return log.tryDrain(journal);
    log.drain(journal);
    return true;
  }

  private startTimer(delay: number): void {
    const onTime = (): void => {
      this.cancelTimer = undefined;
      this.moveIfFree();
    };
    this.cancelTimer ??= platform.startTimer(onTime, delay, false);
  }

  private discard(): void {
    const { journal } = this;
    this.journal = undefined;
    if (journal?.hasFailed) this.maker.pause();
    journal?.remove();
  }
}
