const DEFAULT_CAPACITY = 64 * 1024;

/** Whole lines that wait to be written, oldest first. */
export interface Lines {
  readonly count: number;
  /** The time of a line's record. */
  timeOf(index: number): number;
  /** The bytes of the first `count` lines, valid until the next change. */
  view(count: number): Uint8Array;
  /** How many lines lie whole within the first `length` bytes. */
  countWithin(length: number): number;
  /** Forgets the first `count` lines. */
  drop(count: number): void;
}

/** Lines in this thread's memory. */
export class LineBatch implements Lines {
  /** Where each line ends. */
  readonly ends: number[] = [];
  /** The time of each line's record. */
  readonly times: number[] = [];
  size = 0;
  private bytes: Uint8Array;

  constructor(private readonly capacity: number = DEFAULT_CAPACITY) {
    this.bytes = new Uint8Array(capacity);
  }

  get count(): number {
    return this.ends.length;
  }

  /** An empty batch has room for a line of any length. */
  hasRoomFor(line: Uint8Array): boolean {
    return this.size === 0 || this.size + line.length <= this.capacity;
  }

  add(line: Uint8Array, time: number): void {
    if (line.length > this.bytes.length) this.bytes = new Uint8Array(line.length);
    this.bytes.set(line, this.size);
    this.size += line.length;
    this.ends.push(this.size);
    this.times.push(time);
  }

  timeOf(index: number): number {
    return this.times[index] ?? 0;
  }

  view(count: number = this.count): Uint8Array {
    return this.bytes.subarray(0, this.ends[count - 1] ?? 0);
  }

  countWithin(length: number): number {
    return this.ends.findLastIndex((end) => end <= length) + 1;
  }

  /** A copy of each line. */
  lines(): Uint8Array[] {
    return this.ends.map((end, index) => this.bytes.slice(this.ends[index - 1] ?? 0, end));
  }

  drop(count: number = this.count): void {
    const { ends, times } = this;
    const length = ends[count - 1] ?? 0;
    this.bytes.copyWithin(0, length, this.size);
    this.size -= length;
    const left = ends.length - count;
    for (let index = 0; index < left; index++) ends[index] = (ends[index + count] ?? 0) - length;
    times.copyWithin(0, count);
    ends.length = times.length = left;
    if (left === 0 && this.bytes.length > this.capacity) this.bytes = new Uint8Array(this.capacity);
  }
}
