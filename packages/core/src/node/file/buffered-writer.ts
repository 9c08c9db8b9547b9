import { platform } from '../../platform/index.js';
import { timers } from '../../platform/node-builtins.js';
import { onExit } from '../../thread/exit.js';
import type { ByteHost, ByteWriter, EntryInfo } from '../byte-sink.js';
import { LineBatch } from './line-batch.js';

/** Where batches go. */
export interface BatchTarget {
  /** Writes the lines and drops them from the batch. If it throws, those that are left stay. */
  drain(batch: LineBatch): void;
  close?(): unknown;
}

const RETRY_MS = 1000;

/**
 * Holds lines until the event loop turns, the batch is full, a record reaches `flushFrom`, or the
 * thread exits. A batch that cannot be written is kept, and new lines are refused until it is.
 */
export class BufferedWriter implements ByteWriter {
  private isStalled = false;
  /** Set while a flush is scheduled. */
  private unschedule: (() => void) | undefined;

  constructor(
    private readonly target: BatchTarget,
    private readonly flushFrom: number,
    private readonly host: ByteHost,
    private readonly batch: LineBatch = new LineBatch(),
  ) {}

  write(line: Uint8Array, { time, levelValue }: EntryInfo): void {
    if (this.isStalled || !this.batch.hasRoomFor(line)) this.drain();
    this.batch.add(line, time);
    if (this.unschedule === undefined) {
      if (platform.isExiting()) return this.flushOrGiveUp();
      this.schedule();
    }
    if (levelValue >= this.flushFrom) this.flush();
  }

  flush(): void {
    try {
      this.drain();
      this.unschedule?.();
    } catch (error) {
      this.schedule();
      this.host.fail(error);
    }
  }

  close(): unknown {
    this.flushOrGiveUp();
    return this.target.close?.();
  }

  private drain(): void {
    if (this.batch.count === 0) return;
    this.isStalled = true;
    this.target.drain(this.batch);
    this.isStalled = false;
  }

  private flushOrGiveUp(): void {
    this.unschedule?.();
    try {
      this.drain();
    } catch (error) {
      const lines = this.batch.lines();
      this.batch.drop();
      this.isStalled = false;
      this.host.fail(error, lines);
    }
  }

  private schedule(): void {
    this.unschedule?.();
    const flush = (): void => this.flush();
    const retry = this.isStalled ? timers.setTimeout(flush, RETRY_MS).unref() : undefined;
    const turn = this.isStalled ? undefined : timers.setImmediate(flush);
    const cancelExitHook = onExit(() => this.flushOrGiveUp());
    this.unschedule = () => {
      timers.clearTimeout(retry);
      timers.clearImmediate(turn);
      cancelExitHook();
      this.unschedule = undefined;
    };
  }
}
