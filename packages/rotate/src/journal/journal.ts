import type { DurableLines } from '../log-files/live-file.js';
import {
  ENTRY_LENGTH,
  FIRST_CURSOR,
  INDEX,
  MAX_RECORDS,
  RECORDS,
  recordChecksum,
  startOf,
  timeOf,
  viewOf,
  writeCommitted,
  writeCursor,
  type Cursor,
} from './layout.js';

/**
 * A batch of lines in the journal's file format. It is recoverable after every single memory write.
 */
export class Journal implements DurableLines {
  private readonly bytes: Uint8Array;
  private readonly words: DataView;
  private readonly onCursor: ((position: number) => void) | undefined;
  private cursor = FIRST_CURSOR;
  /** How many entries of the index are in use. `#end` is where the last of their records ends. */
  private entries = 0;
  private end = RECORDS;

  /** `bytes` is an empty journal. If it is a copy and not a mapping, `onCursor` must save it. */
  constructor(
    readonly writer: string,
    bytes: Uint8Array,
    onCursor?: (position: number) => void,
  ) {
    this.bytes = bytes;
    this.words = viewOf(bytes);
    this.onCursor = onCursor;
  }

  get count(): number {
    return this.entries - this.cursor.done;
  }

  /** The last entry of the index is reserved for the warning that a recovery adds. */
  hasRoomFor(line: Uint8Array): boolean {
    return this.end + line.length <= this.bytes.length && this.entries < MAX_RECORDS - 1;
  }

  add(line: Uint8Array, time: number): void {
    const view = this.words;
    const start = this.end;
    const end = start + line.length;
    const entry = INDEX + this.entries * ENTRY_LENGTH;
    const number = (this.cursor.base + this.entries) | 0;
    this.bytes.set(line, start);
    view.setUint32(entry, end, true);
    view.setFloat64(entry + 8, time, true);
    view.setInt32(entry + 4, recordChecksum(view, entry, number, start, end), true);
    writeCommitted(view, number + 1);
    this.end = end;
    this.entries++;
  }

  timeOf(index: number): number {
    return timeOf(this.words, this.cursor.done + index);
  }

  view(count: number): Uint8Array {
    return this.bytes.subarray(this.startOf(0), this.startOf(count));
  }

  countWithin(length: number): number {
    const limit = this.startOf(0) + length;
    let count = this.count;
    while (count > 0 && this.startOf(count) > limit) count--;
    return count;
  }

  beginMove(count: number, inode: bigint, offset: number): void {
    this.advance({ moving: this.cursor.done + count, inode, offset });
  }

  drop(count: number): void {
    const done = this.cursor.done + count;
    if (done < this.entries) return this.advance({ done, moving: done });
    this.advance({ base: (this.cursor.base + done) | 0, done: 0, moving: 0 });
    this.entries = 0;
    this.end = RECORDS;
  }

  private startOf(index: number): number {
    return startOf(this.words, this.cursor.done + index);
  }

  private advance(change: Partial<Cursor>): void {
    this.cursor = { ...this.cursor, ...change, serial: this.cursor.serial + 1 };
    const position = writeCursor(this.words, this.cursor);
    this.onCursor?.(position);
  }
}
