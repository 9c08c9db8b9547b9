import { checkKnownOptions, invalidOption } from '../options/check.js';
import { Entry } from '../record/entry.js';
import type { LogRecord } from '../record/log-record.js';
import type { Completion } from '../sinks/attached-sink.js';
import { DEFAULT_DEADLINE_MS } from '../sinks/deadline.js';
import { SINK_RULES, type CompleteSink, type SinkInput, type SinkOptions } from '../sinks/sink.js';
import { wrapEntries, type EntryWrapper, type InnerEntrySink } from '../sinks/wrap-entries.js';
import { ExitFlusher } from './exit-flusher.js';

/** The sink behind a wrapper, with its level, filter and fallback applied. No method throws. */
export interface InnerSink {
  /** Whether its level lets a record through, so that a wrapper can spare itself the work. */
  accepts(levelValue: number): boolean;
  /** A record that the wrapper has made or changed is redacted as the tree's own are. */
  write(record: LogRecord): void;
}

/** Behaviour in front of another sink. Any method may throw, or return a promise. */
export interface Wrapper {
  /** It may drop the record, keep it for later, or pass on a changed copy. It must not change it. */
  write(record: LogRecord, inner: InnerSink): unknown;
  /** Passes on what the wrapper holds. It runs before the inner sink is flushed or closed, and at exit. */
  flush?(inner: InnerSink): unknown;
  /** Frees what the wrapper holds, such as a timer. It runs after `flush`. */
  close?(inner: InnerSink): unknown;
}

/**
 * Makes a sink that stands in front of `sink`, and flushes and closes it in its turn.
 *
 * @example
 * ```ts
 * import { stdoutSink } from '@log/core';
 * import { LEVEL_VALUES, wrapSink } from '@log/core/extend';
 *
 * const sampled = wrapSink('sample', stdoutSink(), {
 *   write(record, inner) {
 *     if (record.levelValue >= LEVEL_VALUES.warn || Math.random() < 0.1) inner.write(record);
 *   },
 * });
 * ```
 */
export function wrapSink(
  name: string,
  sink: SinkInput,
  wrapper: Wrapper,
  options: SinkOptions = {},
): CompleteSink {
  checkKnownOptions(name, options, SINK_RULES);
  if (typeof (wrapper as Partial<Wrapper> | undefined)?.write !== 'function') {
    throw invalidOption(name, 'wrapper', 'an object with a write method', wrapper);
  }
  return wrapEntries(name, sink, new RecordWrapper(name, wrapper), options);
}

/** Stands between the entries of `wrapEntries` and the records of a user's wrapper. */
class RecordWrapper implements EntryWrapper {
  /** The records that came from a tree, and so need no second redaction. */
  private readonly redacted = new WeakSet<LogRecord>();
  /** It changes whenever a tree takes the sink up, while the wrapper may keep `inner`. */
  private target: InnerEntrySink | undefined;
  private readonly inner: InnerSink = {
    accepts: (levelValue) => levelValue >= (this.target?.lowest ?? 0),
    write: (record) => this.pass(record),
  };
  private readonly flusher = new ExitFlusher(
    () => this.wrapper.flush?.(this.inner),
    DEFAULT_DEADLINE_MS,
    (error) => this.report(error),
  );

  constructor(
    private readonly name: string,
    private readonly wrapper: Wrapper,
  ) {}

  write(entry: Entry, target: InnerEntrySink): unknown {
    this.target = target;
    const record = entry.snapshot();
    this.redacted.add(record);
    const result = this.wrapper.write(record, this.inner);
    if (this.wrapper.flush) this.flusher.noteWrite();
    return result;
  }

  flush(target: InnerEntrySink): Completion {
    this.target = target;
    return this.flusher.flush();
  }

  close(target: InnerEntrySink): unknown {
    const close = (): unknown => this.wrapper.close?.(this.inner);
    const flushed = this.flush(target);
    return flushed ? flushed.then(close) : close();
  }

  private pass(record: LogRecord): void {
    const { target } = this;
    try {
      target?.offer(Entry.from(record, this.redacted.has(record) ? undefined : target.tree.policy));
    } catch (error) {
      this.report(error);
    }
  }

  private report(error: unknown): void {
    this.target?.tree.report(error, { sink: this.name });
  }
}
