import { packedSize, unpackEntry, type Entry } from '@log/core/internal';

export interface Bounds {
  readonly maxRecords: number;
  /** The most that the buffer grows to. Records fill half of it, so they are seldom moved. */
  readonly maxBytes: number;
}

const FIRST_CAPACITY = 512;
const NO_BYTES = Buffer.alloc(0);

/** The newest of a run of packed records. They are bytes, so the garbage collector never sees one. */
export class Trail {
  /** How many records gave way, or were too large. */
  leftOut = 0;
  private bytes = NO_BYTES;
  private start = 0;
  private end = 0;
  private count = 0;

  constructor(private readonly bounds: Bounds) {}

  get capacity(): number {
    return this.bytes.length;
  }

  push(record: Uint8Array): void {
    const { maxRecords, maxBytes } = this.bounds;
    const room = maxBytes / 2 - record.length;
    if (room < 0) return void this.leftOut++;
    while (this.count >= maxRecords || this.end - this.start > room) {
      this.start += packedSize(this.bytes, this.start);
      this.count--;
      this.leftOut++;
    }
    if (this.end + record.length > this.bytes.length) this.makeRoom(record.length);
    this.bytes.set(record, this.end);
    this.end += record.length;
    this.count++;
  }

  /** The records, oldest first. */
  entries(): Entry[] {
    const { bytes } = this;
    const entries: Entry[] = [];
    for (let at = this.start; at < this.end; at += packedSize(bytes, at))
      entries.push(unpackEntry(bytes, at));
    return entries;
  }

  /** Forgets the records. The buffer stays for the next, unless these used little of it. */
  clear(): void {
    if (this.capacity > Math.max(8 * this.end, FIRST_CAPACITY)) this.bytes = NO_BYTES;
    this.start = this.end = this.count = this.leftOut = 0;
  }

  private makeRoom(more: number): void {
    const { bytes, start, end } = this;
    const wanted = 2 * (end - start + more);
    if (wanted > bytes.length) {
      const grown = Math.max(wanted, 2 * bytes.length, FIRST_CAPACITY);
      this.bytes = Buffer.allocUnsafeSlow(Math.min(grown, this.bounds.maxBytes));
    }
    this.end = bytes.copy(this.bytes, 0, start, end);
    this.start = 0;
  }
}
