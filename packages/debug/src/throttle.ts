import type { CompleteSink, LogRecord, SinkInput } from '@log/core';
import { checkOptions } from '@log/core/extend';
import {
  cutString,
  Entry,
  now,
  onExit,
  platform,
  timers,
  wrapEntries,
  type InnerEntrySink,
} from '@log/core/internal';
import { THROTTLE_RULES, type ThrottleOptions } from './throttle-options.js';

const MAX_KINDS = 4096;
const MAX_TEXT_LENGTH = 200;
/** About 25 days. A timer with a longer delay would fire at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;

interface Tally {
  seen: number;
  leftOut: number;
  /** The first record that was left out, without its fields. */
  example: Pick<LogRecord, 'level' | 'levelValue' | 'logger' | 'msg' | 'tags'> | undefined;
}

/**
 * Limits or samples records that repeat, and writes how many of each kind it left out.
 *
 * @example
 * ```ts
 * import { configure, stdoutSink } from '@log/core';
 * import { throttle } from '@log/debug';
 *
 * configure({ sinks: [throttle(stdoutSink(), { limit: 5, interval: 60_000 })] });
 * ```
 */
export function throttle(sink: SinkInput, options: ThrottleOptions = {}): CompleteSink {
  checkOptions('throttle', options, THROTTLE_RULES);
  return wrapEntries('throttle', sink, new Throttle({ ...options }), options);
}

class Throttle {
  /** Two generations of kinds. One that comes again moves out of `older`. */
  private tallies = new Map<string, Tally>();
  private older = new Map<string, Tally>();
  private start = Number.NEGATIVE_INFINITY;
  private cancelSummary: (() => void) | undefined;
  private readonly interval: number;

  constructor(private readonly options: ThrottleOptions) {
    this.interval = options.interval ?? 1000;
  }

  write(entry: Entry, inner: InnerEntrySink): void {
    if (entry.levelValue < inner.lowest) return;
    // Not the record's time: the clock may be put back, and a held record is old.
    const time = platform.monotonic();
    if (time - this.start >= this.interval) {
      this.close(inner);
      this.start = time;
    }
    const { limit = 10, sample = Infinity } = this.options;
    const tally = this.tallyOf(this.kindOf(entry, inner), inner);
    if (++tally.seen <= limit || (tally.seen - limit) % sample === 0) return inner.offer(entry);
    tally.leftOut++;
    tally.example ??= exampleOf(entry.snapshot());
    this.cancelSummary ??= this.scheduleSummary(inner, this.start + this.interval - time);
  }

  flush(inner: InnerEntrySink): void {
    this.cancelSummary?.();
    this.cancelSummary = undefined;
    summarize(this.older, inner);
    summarize(this.tallies, inner);
  }

  close(inner: InnerEntrySink): void {
    this.flush(inner);
    this.older.clear();
    this.tallies.clear();
  }

  private kindOf(entry: Entry, inner: InnerEntrySink): string {
    let kind = `${entry.level} ${entry.logger}\n${entry.msg}`;
    try {
      if (this.options.key) kind = `key\n${this.options.key(entry.snapshot())}`;
    } catch (error) {
      inner.tree.report(error, { sink: 'throttle' });
    }
    if (kind.length <= MAX_TEXT_LENGTH) return kind;
    return process.getBuiltinModule('node:crypto').hash('sha256', kind, 'base64');
  }

  /** Memory is bounded by forgetting the kinds that have not come for longest, never a flood's. */
  private tallyOf(kind: string, inner: InnerEntrySink): Tally {
    let tally = this.tallies.get(kind);
    if (tally !== undefined) return tally;
    tally = this.older.get(kind) ?? { seen: 0, leftOut: 0, example: undefined };
    this.older.delete(kind);
    if (this.tallies.set(kind, tally).size >= MAX_KINDS) {
      const forgotten = this.older;
      this.older = this.tallies;
      this.tallies = new Map();
      summarize(forgotten, inner);
    }
    return tally;
  }

  private scheduleSummary(inner: InnerEntrySink, delay: number): () => void {
    const wait = Math.min(Math.ceil(delay), MAX_DELAY_MS);
    const timer = timers.setTimeout(() => this.flush(inner), wait).unref();
    const cancelExitHook = onExit(() => {
      this.flush(inner);
      void inner.flush();
    });
    return () => {
      timers.clearTimeout(timer);
      cancelExitHook();
    };
  }
}

function exampleOf({ level, levelValue, logger, msg, tags }: LogRecord): Tally['example'] {
  // Copied, because a part of a string keeps the whole alive.
  const short = Buffer.from(cutString(msg, MAX_TEXT_LENGTH, Infinity)).toString();
  return { level, levelValue, logger, msg: short, tags };
}

function summarize(tallies: ReadonlyMap<string, Tally>, inner: InnerEntrySink): void {
  for (const tally of tallies.values()) {
    const { leftOut, example } = tally;
    if (example === undefined) continue;
    tally.leftOut = 0;
    tally.example = undefined;
    const msg = `left out ${leftOut} ${leftOut === 1 ? 'record' : 'records'} like: ${example.msg}`;
    const summary = { ...example, ...platform.identity(), time: now(), msg, fields: { leftOut } };
    inner.offer(Entry.from(summary));
  }
}
