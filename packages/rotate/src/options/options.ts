import type { Durability, FileSinkOptions } from '@log/core';
import { checkOptions, is, LINE_SINK_RULES, type Rules, type Size } from '@log/core/extend';
import { aBuiltInLevel, OPTION_RULES } from '@log/core/internal';
import { aPeriod } from './calendar.js';

/** The options of `rotatingFile`. All writers of one log should use the same ones. */
export interface RotatingFileOptions extends Omit<
  FileSinkOptions,
  'durability' | 'append' | 'keepOpen'
> {
  /**
   * Rotates before a record would take the file past this size, given in bytes or as text such as
   * `'512KB'`. Default `'100MB'`; `Infinity` for no limit.
   */
  maxSize?: Size;
  /**
   * Rotates on calendar boundaries. It is a number with `s`, `m`, `h`, `d`, `w` or `mo`, such as
   * `'15m'` or `'1d'`. By default, time does not rotate the file.
   */
  every?: string;
  /**
   * Rotates once this many runs have written to the file, so `1` gives each run its own file. A run
   * starts when a writer opens the log while no other has it open. By default, restarts do not
   * rotate the file.
   */
  restarts?: number;
  /** The IANA time zone of `every`, of the archives' names and of `{date}`. Default: the host's. */
  timeZone?: string;
  /** Which archives to keep. Your value replaces the default, `{ size: '1GB' }`; `{}` keeps all. */
  keep?: KeepOptions;
  /** Compresses archives with gzip, in the background. Default `false`. */
  compress?: boolean;
  /**
   * What a record survives once its call has returned. `'journaled'`, the default, and the slower
   * `'written'` survive a kill. `'synced'` also survives power loss, and `'buffered'` neither.
   */
  durability?: Durability | 'journaled';
  /**
   * A record at this level or above is always in the file when its call returns. By default, that
   * holds for errors unless they come in a storm, and with `'buffered'` for all errors.
   */
  flushLevel?: FileSinkOptions['flushLevel'];
  /**
   * How long a write waits for the log's lock, in milliseconds. After that, the record is appended
   * without the lock. Default 1,000.
   */
  lockTimeout?: number;
  /** Called for each rotation that this sink made, after compression and outside any log call. */
  onRotate?: (rotation: RotationEvent) => unknown;
}

/** The oldest archives are deleted until every limit holds. The live file does not count. */
export interface KeepOptions {
  /** The maximum number of archives. */
  files?: number;
  /** The maximum age of an archive in days, counted from its rotation or the end of its period. */
  days?: number;
  /** The maximum size on disk of all archives together, in bytes or as text such as `'1GB'`. */
  size?: Size;
}

/** What `onRotate` is told about a rotation. */
export interface RotationEvent {
  /** The path of the live file. */
  readonly path: string;
  /** The path of the new archive. It ends in `.gz` if the archive was compressed. */
  readonly archive: string;
  /** What caused the rotation: `maxSize`, `every`, `restarts` or a call of `rotate()`. */
  readonly reason: 'size' | 'period' | 'restart' | 'manual';
}

export const aLockTimeout = is.custom(
  'milliseconds, 0 or more',
  (value) => typeof value === 'number' && value >= 0,
  { type: 'nonNegativeNumber' },
);

const KEEP_RULES: Rules<KeepOptions> = {
  files: is.integer(0),
  days: is.custom('a number above 0', (value) => typeof value === 'number' && value > 0, {
    type: 'positiveNumber',
  }),
  size: is.size,
};

export const ROTATING_FILE_RULES: Rules<RotatingFileOptions> = {
  ...LINE_SINK_RULES,
  maxSize: is.size,
  every: aPeriod,
  restarts: is.integer(1),
  timeZone: is.timeZone,
  keep: is.options(KEEP_RULES),
  compress: is.boolean,
  durability: is.oneOf('journaled', 'buffered', 'written', 'synced'),
  flushLevel: aBuiltInLevel,
  mode: OPTION_RULES.fileSink.mode,
  lockTimeout: aLockTimeout,
  onRotate: is.func,
};

export const DEFAULT_MAX_SIZE = '100MB';
export const DEFAULT_KEEP: KeepOptions = { size: '1GB' };

export function checkRotatingFileOptions(options: RotatingFileOptions): void {
  checkOptions('rotatingFile', options, ROTATING_FILE_RULES);
}
