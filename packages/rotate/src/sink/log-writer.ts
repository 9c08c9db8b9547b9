import fs from 'node:fs';
import {
  BufferedWriter,
  flushThreshold,
  isSystemReport,
  LineBatch,
  platform,
  type ByteHost,
  type ByteWriter,
  type EntryInfo,
} from '@log/core/internal';
import { statePath } from '../log-files/paths.js';
import type { WriterRegistration } from '../log-files/writer-registry.js';
import type { RotatingFileOptions } from '../options/options.js';
import type { SharedLog } from '../shared-log/shared-log.js';
import { SingleLine } from '../shared-log/single-line.js';
import { JournaledWriter } from './journaled-writer.js';

export type RotatingDurability = NonNullable<RotatingFileOptions['durability']>;

/** Larger than `fileSink`'s, because each batch also pays for the lock. */
const BATCH_BYTES = 256 * 1024;

/** Takes a sink's lines to one log, with the durability that was asked for. */
export class LogWriter {
  private readonly wanted: RotatingDurability;
  private readonly lines: ByteWriter;

  constructor(
    readonly log: SharedLog,
    private readonly registration: WriterRegistration,
    options: RotatingFileOptions,
    host: ByteHost,
  ) {
    this.wanted = options.durability ?? 'journaled';
    if (this.wanted === 'journaled' && !platform.isExiting()) {
      this.lines = new JournaledWriter(log, registration, options, host);
    } else if (this.wanted === 'buffered') {
      const target = { drain: log.append.bind(log) };
      this.lines = new BufferedWriter(
        target,
        flushThreshold(options),
        host,
        new LineBatch(BATCH_BYTES),
      );
    } else this.lines = { write: (line, { time }) => log.append(new SingleLine(line, time)) };
  }

  get durability(): RotatingDurability {
    if (this.wanted !== 'journaled') return this.wanted;
    return this.lines instanceof JournaledWriter && this.lines.isMapped ? 'journaled' : 'written';
  }

  write(line: Uint8Array, info: EntryInfo): void {
    if (!isSystemReport(info)) return this.lines.write(line, info);
    // A system report bypasses the batch, because the rotator must not count it as a record.
    this.flush();
    this.log.appendReport(line);
  }

  flush(): void {
    this.lines.flush?.();
  }

  /**
   * Does the periodic work: recovery, and rotation of an idle log. It never recreates a deleted
   * log.
   */
  tick(): void {
    if (!fs.existsSync(statePath(this.log.path))) return;
    this.registration.register();
    this.log.recover();
    if (fs.existsSync(this.log.path)) this.log.rotateIfOverdue();
  }

  /** Writes the last batch. Later lines are written one by one. */
  drain(): void {
    this.lines.close?.();
  }

  release(): void {
    this.log.close();
    this.registration.unregister();
  }
}
