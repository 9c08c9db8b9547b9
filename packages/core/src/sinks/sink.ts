import type { LevelInput } from '../levels/level.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import type { Filter, LogRecord } from '../record/log-record.js';

/** What every sink may say of itself. The logger enforces it. */
export interface SinkOptions {
  /** The lowest level that reaches this sink. */
  level?: LevelInput;
  filter?: Filter;
  /** What error reports call this sink. */
  name?: string;
  /** Gets the records that this sink could not take. */
  fallback?: SinkInput;
}

/**
 * Delivers records. It may keep a record, but must not change it. Any method may throw or return
 * a promise: a failure is reported, and the next record is offered all the same.
 */
export interface Sink extends SinkOptions {
  write(record: LogRecord): unknown;
  /** Delivers what has been written so far. */
  flush?(): unknown;
  /** Delivers what is left, and frees what the sink holds. Called when its last user lets go. */
  close?(): unknown;
  /** How long `flush` and `close` may take, in milliseconds. Default 5,000. */
  deadline?: number;
}

export type SinkInput = Sink | ((record: LogRecord) => unknown);

/** What the library's sink functions return: a sink that has every method. */
export interface CompleteSink extends Sink {
  flush(): unknown;
  close(): unknown;
}

/** The rules of `SinkOptions`, to be spread into those of a sink. */
export const SINK_RULES: Rules<SinkOptions> = {
  level: is.string,
  filter: is.func,
  name: is.string,
  fallback: is.sink,
};
