import { checkOptions, is, type Rules } from '@log/core/extend';
import { encodeWarning, PathTemplate } from '@log/core/internal';
import { journalPath } from './journal/journal-file.js';
import { findDead } from './journal/liveness.js';
import { readHeader } from './journal/parse.js';
import { LogPattern } from './log-files/log-pattern.js';
import {
  aLockTimeout,
  checkRotatingFileOptions,
  type RotatingFileOptions,
} from './options/options.js';
import type { Recovery } from './shared-log/recovery.js';
import { recoverLog, type LogHost } from './shared-log/shared-log.js';
import { tryEach } from './util/try-each.js';

/** The options of `recover`. */
export interface RecoverOptions {
  /**
   * The format of the warning that follows the recovered records. Default: the dead writer's format
   * if that was given by name, and otherwise `'json'`.
   */
  format?: RotatingFileOptions['format'];
  /** How long to wait for the log's lock, in milliseconds. Default 10,000. */
  lockTimeout?: number;
}

const RULES: Rules<RecoverOptions> = { format: is.format, lockTimeout: aLockTimeout };

/**
 * Moves the records that dead writers left in their journals to the log, and returns one result for
 * each journal. The log rotates by the dead writer's options, and no archive is deleted.
 *
 * If a journal cannot be recovered, it is kept, and the error is thrown after the other journals
 * have been recovered.
 *
 * @example
 * ```ts
 * import { recover } from '@log/rotate';
 *
 * for (const { pid, records } of recover('logs/app.log')) {
 *   console.log(`Recovered ${records} records of pid ${pid}`);
 * }
 * ```
 */
export function recover(path: string | URL, options: RecoverOptions = {}): Recovery[] {
  checkOptions('recover', options, RULES);
  const recoveries: Recovery[] = [];
  tryEach(new LogPattern(new PathTemplate('recover', path)).logsWithState(), (log) => {
    const dead = findDead(log);
    if (dead.length === 0) return;
    const failures: unknown[] = [];
    const theirs = dead.map((id) => optionsOf(log, id)).find(Boolean);
    const { format = theirs?.format, lockTimeout = 10_000 } = options;
    const settings = { ...theirs, format, lockTimeout };
    const host: LogHost = {
      note: (message, fields) => encodeWarning(settings, message, fields),
      onDeadWriter: (recovery) => recovery && recoveries.push(recovery),
      onError: (error) => failures.push(error),
      onArchived: () => {},
      systemReport: () => undefined,
    };
    recoverLog(log, settings, host, true);
    if (failures.length > 0) throw failures[0];
  });
  return recoveries;
}

function optionsOf(log: string, id: string): RotatingFileOptions | undefined {
  try {
    const options = readHeader(journalPath(log, id))?.metadata?.options;
    if (options) checkRotatingFileOptions(options);
    return options;
  } catch {
    // Recovery will meet a failure to read it too, and can do without the options.
    return undefined;
  }
}
