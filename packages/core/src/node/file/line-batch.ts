const DEFAULT_CAPACITY = 64 * 1024;
const FIRST_SIZE = 1024;

/** A write of a batch's first `count` lines to the file `inode`, at `offset` or later. */
export interface Move {
  readonly count: number;
  readonly inode: bigint;
  readonly offset: number;
}

/** Whole lines that wait to be written, oldest first. */
export interface Lines {
  readonly count: number;
  /**
   * Set from `beginMove` to `drop`. To find it set beforehand is to know that a call was cut off,
   * as by the timeout of `vm`, and that those lines may be in the file already.
   */
  readonly move: Move | undefined;
  /** The time of a line's record. */
  timeOf(index: number): number;
  /** The bytes of the lines from `start` up to `end`, valid until the next change. */
  view(end: number, start?: number): Uint8Array;
  /** How many lines lie whole within the first `length` bytes. */
  countWithin(length: number): number;
  beginMove(move: Move): void;
  /** Forgets the first `count` lines, and ends the move. */
  drop(count: number): void;
}

/**
 * Lines in memory. Each change takes effect in stores that no call or loop separates, so the
 * batch is whole wherever its thread is interrupted.
 */
export class LineBatch implements Lines {
  move: Move | undefined = undefined;
  /** How many lines have been added, and dropped, since the batch was last empty. */
  protected added = 0;
  protected dropped = 0;
  /** How many lines it held before that. */
  protected passed = 0;
  /** Where the last line ends. */
  protected size = 0;
  private readonly ends: number[] = [];
  private readonly times: number[] = [];

  /** `bytes` is replaced by a larger array when a line does not fit. */
  constructor(
    private readonly capacity: number = DEFAULT_CAPACITY,
    protected bytes: Uint8Array = new Uint8Array(FIRST_SIZE),
  ) {}

  get count(): number {
    return this.added - this.dropped;
  }

  /** `add` takes a line even if there is no room for it. */
  hasRoomFor(line: Uint8Array): boolean {
    return this.size + line.length <= this.capacity;
  }

  add(line: Uint8Array, time: number): void {
    const { added, size } = this;
    const end = size + line.length;
    if (end > this.bytes.length) this.grow(end);
    this.bytes.set(line, size);
    this.ends[added] = end;
    this.times[added] = time;
    this.size = end;
    this.added = added + 1;
  }

  timeOf(index: number): number {
    return this.times[this.dropped + index] ?? 0;
  }

  view(end: number, start = 0): Uint8Array {
    return this.bytes.subarray(this.startOf(start), this.startOf(end));
  }

  countWithin(length: number): number {
    const limit = this.startOf(0) + length;
    if (this.size <= limit) return this.count;
    let count = 0;
    while (this.startOf(count + 1) <= limit) count++;
    return count;
  }

  beginMove(move: Move): void {
    this.move = move;
  }

  drop(count: number): void {
    const isEmptied = this.dropped + count >= this.added;
    this.move = undefined;
    this.dropped += count;
    if (!isEmptied) return;
    this.passed += this.added;
    this.added = this.dropped = this.size = 0;
    if (this.bytes.length > this.capacity) this.bytes = new Uint8Array(FIRST_SIZE);
  }

  /** Empties the batch, and returns a copy of each line. */
  takeLines(): Uint8Array[] {
    const copy = (_: unknown, index: number): Uint8Array =>
      new Uint8Array(this.view(index + 1, index));
    const lines = Array.from({ length: this.count }, copy);
    this.drop(lines.length);
    return lines;
  }

  private startOf(index: number): number {
    const previous = this.dropped + index - 1;
    return previous < 0 ? 0 : (this.ends[previous] ?? Infinity);
  }

  private grow(size: number): void {
    const bytes = new Uint8Array(Math.max(size, Math.min(4 * size, this.capacity)));
    bytes.set(this.bytes.subarray(0, this.size));
    this.bytes = bytes;
  }
}

/** One line as a batch, without a copy. */
export class SingleLine implements Lines {
  count = 1;
  /** It does not outlive its log call, so no later call can find a move of it. */
  readonly move = undefined;

  constructor(
    private readonly line: Uint8Array,
    private readonly time: number,
  ) {}

  timeOf(): number {
    return this.time;
  }

  view(): Uint8Array {
    return this.line;
  }

  countWithin(length: number): number {
    return this.line.length <= length ? 1 : 0;
  }

  beginMove(): void {}

  drop(count: number): void {
    this.count -= count;
  }
}
