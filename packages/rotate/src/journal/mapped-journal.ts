import { dirname } from 'node:path';
import { wrapError } from '@log/core/internal';
import { remove } from '../util/fs.js';
import { JournalFile } from './journal-file.js';
import { Journal } from './journal.js';
import { emptyJournal, INDEXED, RECORDS, viewOf, writeIndexEntry } from './layout.js';
import type { JournalMetadata } from './layout.js';
import { isShortOfSpace } from './mapping-rules.js';

export interface MappedJournalSettings {
  readonly capacity: number;
  readonly metadata: JournalMetadata;
  /** Whether overwriting the file may need new space. */
  readonly mayCopy: boolean;
  /** Hears of lines that could be read neither from the mapping nor from the file. */
  readonly onLoss: (error: unknown, count: number) => void;
}

/**
 * Commits each line to a memory-mapped file, with no system call. Only `commit` writes to the
 * mapping, where a failure is SIGBUS, so the caller must have called `check` a moment before.
 */
export class MappedJournal extends Journal {
  readonly kind = 'mapped';
  private words: DataView | undefined;

  constructor(
    writer: string,
    path: string,
    private readonly settings: MappedJournalSettings,
  ) {
    const { capacity, metadata } = settings;
    const file = new JournalFile(path, emptyJournal(INDEXED, RECORDS + capacity), metadata);
    const mapping = mapOrRemove(file);
    super(writer, file, capacity, mapping.subarray(RECORDS));
    this.words = viewOf(mapping);
  }

  commit(line: Uint8Array, time: number): boolean {
    const { words, added, size } = this;
    if (words === undefined) return false;
    this.add(line, time);
    writeIndexEntry(words, added, this.passed, RECORDS + size, RECORDS + this.size, time);
    return true;
  }

  override check(): boolean {
    try {
      if (super.check()) this.file.probe();
      if (this.settings.mayCopy && isShortOfSpace(dirname(this.file.path))) this.isUsable = false;
    } catch (error) {
      this.noteFailure(error);
    }
    if (!this.isUsable) this.stop();
    return this.isUsable;
  }

  /** Takes the lines out of the mapping, without touching it. */
  protected override stop(): void {
    super.stop();
    if (this.words === undefined) return;
    let copy: Uint8Array = new Uint8Array(0);
    let cause: unknown = new Error('it was cut short');
    try {
      copy = this.file.read(RECORDS, this.size);
    } catch (error) {
      cause = error;
    }
    const lost = copy.length < this.size ? this.count : 0;
    if (lost > 0) this.added = this.dropped = this.size = 0;
    this.bytes = copy;
    this.words = undefined;
    this.file.unmap();
    if (lost > 0) this.settings.onLoss(wrapError(`cannot read ${this.file.path}`, cause), lost);
  }
}

function mapOrRemove(file: JournalFile): Uint8Array {
  try {
    return file.map();
  } catch (error) {
    file.close();
    remove(file.path);
    throw error;
  }
}
