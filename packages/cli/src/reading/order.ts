import { BoundedCache } from '@log/core/internal';
import type { Line, Lines } from '../parsing/line.js';

/** Writers that share a file append in batches, so records can be out of order by this much. */
const WINDOW_MS = 1000;
/** The limit on the sort buffers of all logs together. */
export const MAX_BUFFERED_CHARS = 1_000_000;
const MAX_BUFFERED_CHARS_WHILE_SORTED = 64_000;
const MAX_WRITERS = 10_000;
const MAX_BATCH_LINES = 256;

interface SortEntry {
  readonly line: Line;
  readonly sortTime: number;
}

/**
 * Sorts the lines of one log by time, within a window. Each writer's lines keep their order, even
 * if its clock was set back. A line without a time stays after the line before it.
 */
export async function* sortNearby(lines: Lines, maxBufferedChars: number): Lines {
  const latestOf = new BoundedCache<number, number>(MAX_WRITERS);
  const buffered: SortEntry[] = [];
  let bufferedChars = 0;
  let sortTime = -Infinity;
  // Buffered lines cost garbage collection time, so the buffer is small until lines are unsorted.
  let capacity = Math.min(maxBufferedChars, MAX_BUFFERED_CHARS_WHILE_SORTED);
  for await (const batch of lines) {
    let isSorted = true;
    let last = buffered.at(-1)?.sortTime ?? -Infinity;

    for (const line of batch) {
      if (line.record !== undefined && !Number.isNaN(line.time)) {
        const writer = (line.record.pid || 0) * 256 + (line.record.tid || 0);
        sortTime = Math.max(line.time, latestOf.get(writer) ?? -Infinity);
        latestOf.set(writer, sortTime);
      }
      if (sortTime < last) isSorted = false;
      last = sortTime;
      buffered.push({ line, sortTime });
      bufferedChars += line.text.length;
    }
    if (!isSorted) {
      buffered.sort((a, b) => a.sortTime - b.sortTime || 0);
      capacity = maxBufferedChars;
    }

    const settled = (buffered.at(-1)?.sortTime ?? 0) - WINDOW_MS;
    const ready: Line[] = [];
    for (const { line, sortTime } of buffered) {
      if (sortTime > settled && bufferedChars <= capacity) break;
      ready.push(line);
      bufferedChars -= line.text.length;
    }
    buffered.splice(0, ready.length);
    yield ready;
  }
  yield buffered.map(({ line }) => line);
}

/** Merges logs by time. Each log keeps its order. At equal times, the earlier log goes first. */
export function mergeByTime(logs: readonly Lines[]): Lines {
  return logs[0] !== undefined && logs.length === 1 ? logs[0] : merge(logs);
}

async function* merge(logs: readonly Lines[]): Lines {
  const cursors = logs.map((lines, rank) => new Cursor(lines[Symbol.asyncIterator](), rank));
  // The queue is sorted so that the cursor with the earliest line is at the end.
  const queue: Cursor[] = [];
  try {
    for (const cursor of cursors) if (await cursor.refill()) enqueue(queue, cursor);
    let merged: Line[] = [];
    for (let cursor = queue.pop(); cursor !== undefined; cursor = queue.pop()) {
      merged.push(cursor.take());
      if (cursor.isEmpty || merged.length === MAX_BATCH_LINES) {
        yield merged;
        merged = [];
      }
      if (!cursor.isEmpty || (await cursor.refill())) enqueue(queue, cursor);
    }
  } finally {
    for (const { batches } of cursors) await batches.return?.();
  }
}

class Cursor {
  private batch: readonly Line[] = [];
  private index = 0;

  constructor(
    readonly batches: AsyncIterator<readonly Line[]>,
    private readonly rank: number,
  ) {}

  get isEmpty(): boolean {
    return this.index === this.batch.length;
  }

  /** A line without a time sorts first, so it directly follows the line before it. */
  private get time(): number {
    return this.batch[this.index]?.time || -Infinity;
  }

  isBefore(other: Cursor): boolean {
    return this.time === other.time ? this.rank < other.rank : this.time < other.time;
  }

  take(): Line {
    return this.batch[this.index++] as Line;
  }

  async refill(): Promise<boolean> {
    while (this.isEmpty) {
      const next = await this.batches.next();
      if (next.done === true) return false;
      this.batch = next.value;
      this.index = 0;
    }
    return true;
  }
}

function enqueue(queue: Cursor[], cursor: Cursor): void {
  let [low, high] = [0, queue.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (queue[middle]?.isBefore(cursor)) high = middle;
    else low = middle + 1;
  }
  queue.splice(low, 0, cursor);
}
