import type { FileSinkOptions } from '@log/core';
import {
  aBoolean,
  aFunction,
  anInteger,
  anObject,
  aSize,
  aTimeZone,
  aFlushLevel,
  checkOptions,
  FILE_SINK_RULES,
  LINE_SINK_RULES,
  oneOf,
  rule,
  type Durability,
  type Rules,
  type Size,
} from '@log/core/internal';
import { aTimeout } from '@log/lock/internal';
import { aPeriod } from './calendar.js';

export interface RotatingFileOptions extends Omit<
  FileSinkOptions,
  'durability' | 'append' | 'keepOpen'
> {
  /** Rotates before the file would pass this size. Default `'100MB'`; `Infinity` for no limit. */
  maxSize?: Size;
  /** Rotates on calendar boundaries: `'15m'`, `'1h'`, `'1d'`, `'7d'`, `'1mo'` and the like. */
  every?: string;
  /** Puts this many runs in a file. A run starts with an open while nobody has the log open. */
  restarts?: number;
  /** The zone of `every`, of the archives' names and of `{date}`. Default: the host's. */
  timeZone?: string;
  /** Which archives stay. Default `{ size: '1GB' }`; `{}` keeps all. */
  keep?: KeepOptions;
  /** Compresses archives with gzip, in the background. */
  compress?: boolean;
  /** Default `'journaled'`, which becomes `'written'` where a file cannot be mapped safely. */
  durability?: Durability | 'journaled';
  /** How long a write waits for the lock before it appends without. Default 1,000 ms. */
  lockTimeout?: number;
  /** Hears of each rotation that this sink made, after compression and outside any log call. */
  onRotate?: (rotation: RotationEvent) => unknown;
}

/** The oldest archives are deleted until every limit holds. The live file does not count. */
export interface KeepOptions {
  files?: number;
  /** The age of an archive, from its rotation or the end of its period. */
  days?: number;
  /** The size of all archives together, as they are on disk. */
  size?: Size;
}

export interface RotationEvent {
  /** The live file. */
  readonly path: string;
  readonly archive: string;
  readonly reason: 'size' | 'period' | 'restart' | 'manual';
}

const RULES: Rules<RotatingFileOptions> = {
  ...LINE_SINK_RULES,
  maxSize: aSize,
  every: aPeriod,
  restarts: anInteger(1),
  timeZone: aTimeZone,
  keep: anObject,
  compress: aBoolean,
  durability: oneOf('journaled', 'buffered', 'written', 'synced'),
  flushLevel: aFlushLevel,
  mode: FILE_SINK_RULES.mode,
  lockTimeout: aTimeout,
  onRotate: aFunction,
};

const KEEP_RULES: Rules<KeepOptions> = {
  files: anInteger(0),
  days: rule('a number above 0', (value) => typeof value === 'number' && value > 0),
  size: aSize,
};

export const DEFAULT_MAX_SIZE = '100MB';
export const DEFAULT_KEEP: KeepOptions = { size: '1GB' };

export function checkRotatingFileOptions(options: RotatingFileOptions): void {
  checkOptions('rotatingFile', options, RULES);
  checkOptions('rotatingFile', options.keep ?? {}, KEEP_RULES, 'keep');
}
