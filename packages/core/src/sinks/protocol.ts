import { reportToStderr, type ErrorDetails } from '../errors/diagnostics.js';
import { builtInLevels, type LevelTable } from '../levels/level.js';
import { Entry } from '../record/entry.js';
import type { LogRecord } from '../record/log-record.js';
import { ATTACH, COUNT_LOSS, FILE, INNER, WRITE_ENTRY } from '../thread/keys.js';
import { Policy } from '../values/policy.js';
import type { CompleteSink, Sink, SinkInput, SinkOptions } from './sink.js';

// What the library's own sinks have beyond `Sink`. The keys of these members carry a version.

export interface BuiltInSink extends Sink {
  /** The fast path hangs on `write`, so that whoever replaces `write` is not bypassed. */
  write: Sink['write'] & { [WRITE_ENTRY]?: (entry: Entry) => unknown };
  /** Called whenever a tree starts to use the sink, also again after `close`. */
  [ATTACH]?(host: SinkHost): void;
  /** The sink that this one wraps. */
  [INNER]?: SinkInput;
  /** The absolute path to which the root's records go now, if the sink writes a file. */
  [FILE]?(): string | undefined;
  /** Hears of each change to the number of its records that are lost and not yet announced. */
  [COUNT_LOSS]?(change: number): void;
}

/** What a tree offers to its sinks. */
export interface TreeServices {
  /** The tree's redaction and limits. */
  readonly policy: Policy;
  readonly levels: LevelTable;
  /** Tells the tree's `onError`. */
  report(error: unknown, details?: ErrorDetails): void;
  /** A fresh system report, if the tree has `systemReport` on. */
  systemReport(): Entry | undefined;
}

/** Records that a sink gives up. They are read only if it has a fallback. */
export type Undelivered = Iterable<LogRecord> & { readonly length: number };

export interface SinkHost {
  readonly tree: TreeServices;
  /**
   * Reports a failure that `write` could not throw. `undelivered` holds the records that the sink
   * gives up, which go to its fallback or count as lost, or else only their number.
   */
  fail(error: unknown, undelivered?: Undelivered | number): void;
}

/** Stands in for the tree while a sink is used on its own. */
export const NO_TREE: TreeServices = {
  policy: new Policy(),
  levels: builtInLevels,
  report: (error, details = {}) => reportToStderr(error, details),
  systemReport: () => undefined,
};

export function detachedHost(name: string): SinkHost {
  return { tree: NO_TREE, fail: (error) => reportToStderr(error, { sink: name }) };
}

/** The sink that `input` wraps, and the file to which it writes now, where it has either. */
export function inspectSink(input: SinkInput): { inner?: SinkInput; file?: string } {
  const sink = input as BuiltInSink;
  return { inner: sink[INNER], file: sink[FILE]?.() };
}

/** For the system report: what a sink, or the one inside it, says of its durability. */
export function describeDurability(input: SinkInput | undefined): object[] {
  if (input === undefined) return [];
  const { name, durability, journal } = input as Sink & Record<'durability' | 'journal', unknown>;
  if (typeof durability === 'string') return [{ name, durability, journal }];
  return describeDurability(inspectSink(input).inner);
}

/** The parts of a built-in sink that differ from one to the next. */
export interface SinkBehavior {
  /** Throws or rejects if it cannot take the entry, which it must not keep. */
  readonly write: (entry: Entry) => unknown;
  readonly flush: () => unknown;
  readonly close: () => unknown;
  readonly attach: (host: SinkHost) => void;
}

export function defineSink(
  name: string,
  options: SinkOptions,
  behavior: SinkBehavior,
): CompleteSink {
  const write: BuiltInSink['write'] = (record) => behavior.write(Entry.from(record));
  write[WRITE_ENTRY] = behavior.write;
  const sink: CompleteSink & BuiltInSink = {
    name: options.name ?? name,
    level: options.level,
    filter: options.filter,
    fallback: options.fallback,
    write,
    flush: behavior.flush,
    close: behavior.close,
    [ATTACH]: behavior.attach,
  };
  return sink;
}
