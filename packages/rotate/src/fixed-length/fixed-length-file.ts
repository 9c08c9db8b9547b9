import type { CompleteSink, SinkOptions } from '@log/core';
import { checkOptions, is, SINK_RULES, type Rules } from '@log/core/extend';
import {
  DEFAULT_FILE_MODE,
  fileByteSink,
  now,
  PathTemplate,
  templatedWriter,
} from '@log/core/internal';
import { DEFAULT_COLUMNS, EOL, placeColumns, type FixedLengthColumns } from './columns.js';
import { Header } from './header.js';
import { columnFormat } from './record-format.js';
import { FixedLengthWriter } from './writer.js';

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

const RULES: Rules<FixedLengthFileOptions> = {
  ...SINK_RULES,
  maxRecords: is.integer(1, 10_000_000),
  archive: is.custom('the path of a file, without {logger}', (value) =>
    typeof value === 'string' ? !/^$|\0|[/\\]$|\{logger\}/.test(value) : value instanceof URL,
  ),
  columns: is.object,
  timeZone: is.timeZone,
  mode: is.integer(0, 0o777),
};

/**
 * Returns a sink for a file in which every record has the same size in bytes. Any number of
 * processes and threads may share the file. If it exists with other columns, this throws and leaves
 * it unchanged.
 *
 * @example
 * ```ts
 * import { configure } from '@log/core';
 * import { fixedLengthFile } from '@log/rotate';
 *
 * const columns = { date: 11, time: 9, level: 7, description: 100 };
 * configure({ sinks: [fixedLengthFile('logs/app.log', { maxRecords: 5000, columns })] });
 * ```
 */
export function fixedLengthFile(
  path: string | URL,
  options: FixedLengthFileOptions = {},
): CompleteSink {
  checkOptions('fixedLengthFile', options, RULES);
  const { maxRecords = 10_000, mode = DEFAULT_FILE_MODE, timeZone } = options;
  const template = new PathTemplate('fixedLengthFile', path, timeZone);
  const archives =
    options.archive && new PathTemplate('fixedLengthFile', options.archive, timeZone);
  const archive = archives ? () => archives.fill(now(), '') : undefined;
  const header = new Header(placeColumns(options.columns ?? DEFAULT_COLUMNS));
  const settings = { header, mode, maxRecords, archive };

  const layout = { ...options, format: columnFormat(header.columns, timeZone), eol: EOL } as const;
  return fileByteSink('fixedLengthFile', `file ${String(path)}`, layout, (host) =>
    templatedWriter(template, host, (file) => new FixedLengthWriter(file, settings, host)),
  );
}
