import type { CompleteSink } from '@log/core';
import { invalidOption } from '@log/core/extend';
import { fileByteSink, PathTemplate } from '@log/core/internal';
import { GZIP } from './log-files/archive-names.js';
import { checkRotatingFileOptions, type RotatingFileOptions } from './options/options.js';
import { OpenLogs } from './sink/open-logs.js';

/** The sink that `rotatingFile` returns. */
export interface RotatingFileSink extends CompleteSink {
  /**
   * The durability in use. It is `'written'`, one `write` for each record, if `'journaled'` was
   * asked for and the journal is not mapped.
   */
  readonly durability: NonNullable<RotatingFileOptions['durability']>;
  /** The kind of journal in use. With `'none'`, lines go straight to the log or wait in memory. */
  readonly journal: 'mapped' | 'written' | 'none';
  /** Archives the live file now, unless it holds no record. A failure goes to `onError`. */
  rotate(): void;
  /** Writes the current batch, and reopens the path. A failure goes to `onError`. */
  reopen(): void;
}

/**
 * Returns a sink that writes to a log file, rotates it, and deletes old archives. Any number of
 * processes and threads may pass the same path. By default, a record whose call has returned
 * survives `kill -9`.
 *
 * The path may hold `{date}`, `{start}`, `{pid}` and `{logger}`. An invalid option, or a path that
 * cannot be written, throws.
 *
 * @example
 * ```ts
 * import { configure } from '@log/core';
 * import { rotatingFile } from '@log/rotate';
 *
 * configure({
 *   sinks: [rotatingFile('logs/app.log', { every: '1d', keep: { days: 14 }, compress: true })],
 * });
 * ```
 */
export function rotatingFile(
  path: string | URL,
  options: RotatingFileOptions = {},
): RotatingFileSink {
  checkRotatingFileOptions(options);
  const settings = { ...options };
  const template = new PathTemplate('rotatingFile', path, settings.timeZone);
  if (String(path).endsWith(GZIP)) {
    throw invalidOption(
      'rotatingFile',
      'path',
      'that of a plain file ("compress" adds .gz)',
      String(path),
    );
  }
  // A log that is closed and opened again by one sink has not restarted.
  const opened = new Set<string>();
  const isFirstOpen = (file: string): boolean =>
    settings.restarts === undefined || (!opened.has(file) && Boolean(opened.add(file)));
  let logs: OpenLogs;
  const sink = fileByteSink('rotatingFile', `rotating file ${String(path)}`, settings, (host) => {
    return (logs = new OpenLogs(template, settings, host, isFirstOpen));
  });

  const controls = {
    get durability() {
      const { durability = 'journaled' } = settings;
      return durability === 'journaled' && logs.journal !== 'mapped' ? 'written' : durability;
    },
    get journal() {
      return logs.journal;
    },
    rotate: () => logs.forEachLog((log) => log.rotate()),
    reopen: () => logs.forEachLog((log) => log.reopen()),
  };
  return Object.defineProperties(
    sink,
    Object.getOwnPropertyDescriptors(controls),
  ) as RotatingFileSink;
}
