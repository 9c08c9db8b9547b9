import fs from 'node:fs';
import {
  Batch,
  BufferedWriter,
  flushThreshold,
  isExiting,
  isSystemReport,
  type LineFacts,
  type LineHost,
  type LineWriter,
} from '@log/core/internal';
import type { RotatingFileOptions } from '../options/options.js';
import { statePath } from '../log-files/paths.js';
import type { WriterRegistration } from '../log-files/writer-registry.js';
import type { SharedLog } from '../shared-log/shared-log.js';
import { SingleLine } from '../shared-log/single-line.js';
import { JournaledWriter } from './journaled-writer.js';

export type RotatingDurability = NonNullable<RotatingFileOptions['durability']>;

/** Larger than `fileSink`'s, because each batch also pays for the lock. */
const BATCH_BYTES = 256 * 1024;

/** Takes a sink's lines to one log, with the durability that was asked for. */
export class LogWriter {
  readonly #wanted: RotatingDurability;
  readonly #lines: LineWriter;

  constructor(
    readonly log: SharedLog,
    private readonly registration: WriterRegistration,
    options: RotatingFileOptions,
    host: LineHost,
  ) {
    this.#wanted = options.durability ?? 'journaled';
    if (this.#wanted === 'journaled' && !isExiting()) {
      this.#lines = new JournaledWriter(log, registration, options, host);
    } else if (this.#wanted === 'buffered') {
      const target = { drain: log.append.bind(log) };
      this.#lines = new BufferedWriter(
        target,
        flushThreshold(options),
        host,
        new Batch(BATCH_BYTES),
      );
    } else this.#lines = { write: (line, { time }) => log.append(new SingleLine(line, time)) };
  }

  get durability(): RotatingDurability {
    if (this.#wanted !== 'journaled') return this.#wanted;
    return this.#lines instanceof JournaledWriter && this.#lines.isMapped ? 'journaled' : 'written';
  }

  write(line: Uint8Array, facts: LineFacts): void {
    if (!isSystemReport(facts)) return this.#lines.write(line, facts);
    // A system report bypasses the batch, because the rotator must not count it as a record.
    this.flush();
    this.log.appendReport(line);
  }

  flush(): void {
    this.#lines.flush?.();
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
    this.#lines.close?.();
  }

  release(): void {
    this.log.close();
    this.registration.unregister();
  }
}
