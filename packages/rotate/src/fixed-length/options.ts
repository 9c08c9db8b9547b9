import type { SinkOptions } from '@log/core';
import { is, SINK_RULES, type Rules } from '@log/core/extend';
import { OPTION_RULES } from '@log/core/internal';
import type { FixedLengthColumns } from './columns.js';

/** The options of `fixedLengthFile`. */
export interface FixedLengthFileOptions extends SinkOptions {
  /**
   * How many records the file holds, not counting its header. Default 10,000; at most 10,000,000.
   */
  maxRecords?: number;
  /**
   * The path of an archive. When the file is full, its records are appended to the archive and the
   * file is emptied. Without an archive, each new record overwrites the oldest. The path may hold
   * `{date}`, `{start}` and `{pid}`.
   */
  archive?: string | URL;
  /**
   * The columns from left to right, each with its width in bytes. Default
   * `{ date: 10, time: 8, module: 20, procedure: 20, description: 80 }`.
   */
  columns?: FixedLengthColumns;
  /** The IANA time zone of dates and times, in records and in paths. Default: the host's. */
  timeZone?: string;
  /** The permissions of a new file. Default `0o640`. */
  mode?: number;
}

export const FIXED_LENGTH_RULES: Rules<FixedLengthFileOptions> = {
  ...SINK_RULES,
  maxRecords: is.integer(1, 10_000_000),
  archive: is.custom('the path of a file, without {logger}', (value) =>
    typeof value === 'string' ? !/^$|\0|[/\\]$|\{logger\}/.test(value) : value instanceof URL,
  ),
  columns: { ...is.object, kind: { type: 'map', values: is.integer(1) } },
  timeZone: is.timeZone,
  mode: OPTION_RULES.fileSink.mode,
};
