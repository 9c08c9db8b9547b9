import { setTimeout } from 'node:timers/promises';
import type { Line, Lines } from '../parsing/line.js';
import { select, type Selection } from '../selecting/selection.js';
import { advance, cannotRead, linesOf, type Log, type OnProblem } from './log.js';
import type { LogSet } from './log-set.js';
import { mergeByTime, MAX_BUFFERED_CHARS, sortNearby } from './order.js';
import type { Segment } from './segment.js';

const POLL_MS = 100;
const POLLS_PER_RESCAN = 10;
/**
 * Writers that share a file append in batches, so the newest records may not be the last lines.
 * `--tail` keeps this many extra lines for the sort.
 */
const TAIL_MARGIN_LINES = 1000;

/** Yields the timeline, then new lines for ever. It polls, which works on every file system. */
export async function* follow(
  set: LogSet,
  selection: Selection,
  onProblem: OnProblem,
  tail?: number,
): Lines {
  yield* timeline(set.logs, selection, onProblem, tail);
  for (let polls = 1; ; polls++) {
    await setTimeout(POLL_MS);
    if (polls % POLLS_PER_RESCAN === 0) set.rescan();
    yield* timeline(set.logs, selection, onProblem);
  }
}

/** Yields the selected lines that are new in the logs, merged by time: all, or the last `tail`. */
export async function* timeline(
  logs: readonly Log[],
  selection: Selection,
  onProblem: OnProblem,
  tail?: number,
): Lines {
  const sources: Lines[] = [];
  for (const log of logs) {
    const segments = await advance(log, onProblem);
    if (segments.length === 0 || tail === 0) continue;
    const lines =
      tail === undefined
        ? select(linesOf(segments, onProblem), selection)
        : lastLines(segments, tail, selection, onProblem);
    sources.push(log.isStream ? lines : sortNearby(lines, MAX_BUFFERED_CHARS / logs.length));
  }
  if (tail === undefined) yield* mergeByTime(sources);
  else {
    const last = new TailBuffer(tail);
    await last.addAll(mergeByTime(sources));
    yield last.lines;
  }
}

/** Yields at least the last `count` lines. It reads backwards, and only as far as it needs to. */
async function* lastLines(
  segments: readonly Segment[],
  count: number,
  selection: Selection,
  onProblem: OnProblem,
): Lines {
  const found: Line[][] = [];
  let total = 0;
  for (const segment of segments.toReversed()) {
    if (total >= count) break;
    try {
      for (const piece of segment.pieces({ fromEnd: true })) {
        const last = new TailBuffer(count - total + TAIL_MARGIN_LINES);
        try {
          await last.addAll(select(piece, selection));
        } finally {
          found.push(last.lines);
          total += last.lines.length;
        }
        if (total >= count) break;
      }
    } catch (error) {
      onProblem(cannotRead(segment.path, error));
    }
  }
  yield* found.reverse();
}

/** Keeps the last `count` lines that it is given. */
class TailBuffer {
  private kept: Line[] = [];

  constructor(private readonly count: number) {}

  get lines(): Line[] {
    return this.kept.slice(Math.max(this.kept.length - this.count, 0));
  }

  async addAll(lines: Lines): Promise<void> {
    for await (const batch of lines) {
      for (const line of batch) this.kept.push(line);
      if (this.kept.length > 2 * this.count) this.kept = this.lines;
    }
  }
}
