import type { CompleteSink } from '@log/core';
import { checkOptions } from '@log/core/extend';
import { fileByteSink, now, PathTemplate, templatedWriter } from '@log/core/internal';
import { DEFAULT_COLUMNS, EOL, placeColumns } from './columns.js';
import { Header } from './header.js';
import { FIXED_LENGTH_RULES, type FixedLengthFileOptions } from './options.js';
import { columnFormat } from './record-format.js';
import { FixedLengthWriter } from './writer.js';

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
  checkOptions('fixedLengthFile', options, FIXED_LENGTH_RULES);
  const { maxRecords = 10_000, mode, timeZone } = options;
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
