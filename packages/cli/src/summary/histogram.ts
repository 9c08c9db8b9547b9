import { TimeZone } from '@log/core/internal';

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
/** Each width is a multiple of the one before, so intervals can be merged from their counts. */
const WIDTHS = [
  ...[1, 5, 15].map((count) => count * SECOND),
  ...[1, 5, 15].map((count) => count * MINUTE),
  ...[1, 3, 6].map((count) => count * HOUR),
  ...[1, 7, 28].map((count) => count * DAY),
];
const MAX_INTERVALS = 32;

export interface Interval {
  /** Epoch milliseconds. */
  readonly start: number;
  readonly levels: ReadonlyMap<string, number>;
}

/** Counts records by time and level. Its intervals widen as the span grows. */
export class Histogram {
  width = SECOND;
  /** The UTC offset in minutes at the first record. Intervals align to hours and days in it. */
  offset = NaN;
  private counts = new Map<number, Map<string, number>>();
  private first = Infinity;
  private last = -Infinity;

  add(time: number, level: string): void {
    if (Number.isNaN(this.offset)) this.offset = new TimeZone().offsetAt(time);
    this.first = Math.min(this.first, time);
    this.last = Math.max(this.last, time);
    while (this.startOf(this.last) - this.startOf(this.first) >= MAX_INTERVALS * this.width) {
      this.widen();
    }
    this.count(time, level, 1);
  }

  /** Returns all intervals, including the empty ones, which show when nothing was logged. */
  intervals(): Interval[] {
    const intervals: Interval[] = [];
    for (let start = this.startOf(this.first); start <= this.last; start += this.width) {
      intervals.push({ start, levels: this.counts.get(start) ?? new Map() });
    }
    return intervals;
  }

  private count(time: number, level: string, count: number): void {
    const start = this.startOf(time);
    let levels = this.counts.get(start);
    if (levels === undefined) this.counts.set(start, (levels = new Map<string, number>()));
    levels.set(level, (levels.get(level) ?? 0) + count);
  }

  private widen(): void {
    const narrow = this.counts;
    this.width = WIDTHS.find((width) => width > this.width) ?? this.width * 4;
    this.counts = new Map();
    for (const [start, levels] of narrow) {
      for (const [level, count] of levels) this.count(start, level, count);
    }
  }

  private startOf(time: number): number {
    const shift = this.offset * MINUTE;
    return Math.floor((time + shift) / this.width) * this.width - shift;
  }
}
