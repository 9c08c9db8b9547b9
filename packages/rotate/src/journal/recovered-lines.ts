import { LineBatch } from '@log/core/internal';
import { JournalFile } from './journal-file.js';
import type { Move } from './journal.js';
import { emptyJournal, INDEXED, RECORDS, viewOf, writeIndexEntry } from './layout.js';
import type { JournalMetadata, JournalRecord } from './layout.js';

/**
 * What a recovery has to move, in a journal that replaces the dead writer's. If its cursor cannot
 * be saved, the move stops with an error, and a later recovery takes it up.
 */
export class RecoveredLines extends LineBatch {
  private readonly file: JournalFile;

  constructor(
    readonly writer: string,
    path: string,
    metadata: JournalMetadata,
    records: readonly JournalRecord[],
  ) {
    const capacity = records.reduce((sum, { line }) => sum + line.length, 0);
    const image = emptyJournal(INDEXED, RECORDS + capacity);
    super(capacity, image.subarray(RECORDS));
    const view = viewOf(image);
    for (const [place, { line, time }] of records.entries()) {
      const start = RECORDS + this.size;
      this.add(line, time);
      writeIndexEntry(view, place, 0, start, start + line.length, time);
    }
    this.file = new JournalFile(path, image, metadata);
  }

  override beginMove({ count, inode, offset }: Move): void {
    this.file.saveCursor({ moving: this.dropped + count, inode, offset });
  }

  override drop(count: number): void {
    const done = this.dropped + count;
    this.file.saveCursor({ done, moving: done });
    super.drop(count);
  }

  close(): void {
    this.file.close();
  }
}
