import fs from 'node:fs';
import { errorMessage, parseSize } from '@log/core/extend';
import {
  debug,
  flushThreshold,
  platform,
  timers,
  wrapError,
  type ByteHost,
  type ByteWriter,
  type EntryInfo,
} from '@log/core/internal';
import { formatHolder } from '@log/lock/internal';
import { Journal } from '../journal/journal.js';
import { journalPath, saveJournal } from '../journal/journal-file.js';
import {
  emptyJournal,
  INDEX,
  JOURNAL_LENGTH,
  METADATA,
  type JournalMetadata,
} from '../journal/layout.js';
import { mapFile, whyCannotMap, type Mapping } from '../journal/mapping.js';
import { statePath } from '../log-files/paths.js';
import type { WriterRegistration } from '../log-files/writer-registry.js';
import { DEFAULT_MAX_SIZE, type RotatingFileOptions } from '../options/options.js';
import type { SharedLog } from '../shared-log/shared-log.js';
import { SingleLine } from '../shared-log/single-line.js';

/** A record must reach the file within 50 ms. This is half of that, because timers run late. */
const BATCH_MS = 25;
const RETRY_MS = 1000;

/**
 * Commits each line to a memory-mapped journal, and moves batches to the log. While it has no
 * journal, it writes each line directly.
 */
export class JournaledWriter implements ByteWriter {
  private readonly path: string;
  private readonly metadata: JournalMetadata;
  private readonly flushFrom: number;
  private mapping: Mapping | undefined;
  private journal: Journal | undefined;
  private timer: NodeJS.Timeout | undefined;
  /**
   * When the batch is due. It is compared with each record's time, so it works without the event
   * loop.
   */
  private dueAt = 0;
  /** When to try again to create a journal. */
  private mapAt = 0;

  constructor(
    private readonly log: SharedLog,
    private readonly registration: WriterRegistration,
    options: RotatingFileOptions,
    private readonly host: ByteHost,
  ) {
    const { maxSize = DEFAULT_MAX_SIZE, every, timeZone, eol, mode, format } = options;
    this.path = journalPath(log.path, registration.id);
    this.flushFrom = flushThreshold(options);
    this.metadata = {
      signature: formatHolder(Date.now()),
      options: {
        maxSize: Math.min(parseSize(maxSize), Number.MAX_SAFE_INTEGER),
        format: typeof format === 'string' ? format : undefined,
        ...{ every: every?.trim(), timeZone, eol, mode },
      },
    };
    this.map();
  }

  get isMapped(): boolean {
    return this.journal !== undefined;
  }

  write(line: Uint8Array, { time, levelValue }: EntryInfo): void {
    let journal = this.journal;
    if (journal === undefined || journal.count === 0 || !journal.hasRoomFor(line)) {
      journal = this.startBatch(line, time);
      if (journal === undefined) return this.log.append(new SingleLine(line, time));
    }
    journal.add(line, time);
    if (levelValue >= this.flushFrom || time >= this.dueAt) this.flush();
  }

  /** A batch that cannot be written stays in the journal, which takes lines until it is full. */
  flush(): void {
    try {
      this.drain();
    } catch (error) {
      this.dueAt = Infinity;
      this.flushIn(RETRY_MS);
      this.host.fail(error);
    }
  }

  drain(): void {
    if (this.journal !== undefined && this.journal.count > 0) this.log.append(this.journal);
  }

  /** Moves the last batch and removes the journal. Later lines are written one by one. */
  close(): void {
    timers.clearTimeout(this.timer);
    this.mapAt = Infinity;
    try {
      this.drain();
    } catch (error) {
      // The journal is left for recovery. Clearing the signature lets that run while this thread
      // lives.
      const metadata = emptyJournal(INDEX, { ...this.metadata, signature: '' }).subarray(METADATA);
      this.mapping?.bytes.set(metadata, METADATA);
      this.unmap();
      return this.host.fail(wrapError(`the last records wait in ${this.path}`, error));
    }
    if (this.unmap()) fs.rmSync(this.path, { force: true });
  }

  /** Gives an empty journal that has room for the line, if there can be one. */
  private startBatch(line: Uint8Array, time: number): Journal | undefined {
    this.drain();
    if (this.mapping?.isIntact() === false) this.unmap();
    if (this.journal === undefined && platform.monotonic() >= this.mapAt) this.map();
    if (!this.journal?.hasRoomFor(line)) return undefined;
    this.dueAt = time + BATCH_MS;
    this.flushIn(BATCH_MS);
    return this.journal;
  }

  private flushIn(milliseconds: number): void {
    timers.clearTimeout(this.timer);
    this.timer = timers.setTimeout(() => this.flush(), milliseconds).unref();
  }

  private map(): void {
    let reason: string | undefined;
    try {
      this.registration.register();
      reason = whyCannotMap(statePath(this.log.path));
      if (reason !== undefined) this.mapAt = Infinity;
      else {
        saveJournal(this.path, emptyJournal(JOURNAL_LENGTH, this.metadata));
        this.mapping = mapOrRemove(this.path);
        this.journal = new Journal(this.registration.id, this.mapping.bytes);
      }
    } catch (error) {
      reason = errorMessage(error);
      this.mapAt = platform.monotonic() + RETRY_MS;
    }
    debug(`${this.log.path} is ${reason ? `'written', because ${reason}` : "'journaled'"}`);
  }

  /** Unmaps the journal, and returns whether it was mapped. */
  private unmap(): boolean {
    const mapping = this.mapping;
    this.mapping = this.journal = undefined;
    mapping?.unmap();
    return mapping !== undefined;
  }
}

function mapOrRemove(path: string): Mapping {
  try {
    return mapFile(path);
  } catch (error) {
    fs.rmSync(path, { force: true });
    throw error;
  }
}
