import { platform } from '../../platform/index.js';
import { timers, withSpareStack } from '../../platform/node-builtins.js';
import { OWN_CATEGORY } from '../../record/note.js';
import { onExit } from '../../thread/exit.js';
import type { ByteHost, ByteWriter, EntryInfo } from '../byte-sink.js';
import { writeLine, type LineTarget } from './destination.js';
import { LineBatch } from './line-batch.js';

const RETRY_MS = 1000;

/**
 * Holds lines until the event loop turns, the batch is full, a record reaches `flushFrom`, or the
 * thread exits. A batch that cannot be written is kept, and new lines are refused until it is.
 */
export class BufferedWriter implements ByteWriter {
  private readonly batch: LineBatch;
  private isStalled = false;
  private isScheduled = false;
  private cancelExitHook: (() => void) | undefined;

  constructor(
    private readonly target: LineTarget,
    private readonly flushFrom: number,
    private readonly host: ByteHost,
    capacity?: number,
  ) {
    this.batch = new LineBatch(capacity);
  }

  write(line: Uint8Array, { time, levelValue, logger }: EntryInfo): void {
    // A count of lost records must not wait in a batch that may be lost in its turn.
    const isNote = logger === OWN_CATEGORY;
    if (this.isStalled || isNote || !this.batch.hasRoomFor(line)) this.drain();
    if (isNote) return writeLine(this.target, line, time, this.host);
    this.batch.add(line, time);
    if (!this.isScheduled) {
      if (platform.isExiting()) return this.flushOrGiveUp();
      this.schedule();
    }
    if (levelValue >= this.flushFrom) this.flush();
  }

  flush(): void {
    try {
      this.drain();
    } catch (error) {
      this.host.fail(error);
    }
  }

  close(): unknown {
    this.flushOrGiveUp();
    return this.target.close?.();
  }

  private drain(): void {
    this.isStalled = true;
    if (this.batch.count > 0) this.target.drain(this.batch);
    this.isStalled = false;
  }

  private flushOrGiveUp(): void {
    this.unschedule();
    try {
      this.drain();
    } catch (error) {
      this.isStalled = false;
      this.host.fail(error, this.batch.takeLines());
    }
  }

  private schedule(): void {
    this.cancelExitHook ??= onExit(() => this.flushOrGiveUp());
    withSpareStack(() => timers.setImmediate(() => this.flushUntilEmpty()));
    this.isScheduled = true;
  }

  private flushUntilEmpty(): void {
    this.flush();
    if (this.batch.count === 0) this.unschedule();
    else platform.startTimer(() => this.flushUntilEmpty(), RETRY_MS, false);
  }

  private unschedule(): void {
    this.cancelExitHook?.();
    this.cancelExitHook = undefined;
    this.isScheduled = false;
  }
}
