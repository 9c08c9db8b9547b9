import type { Entry } from '../record/entry.js';
import type { LogRecord } from '../record/log-record.js';

/** What comes with a finished line: the parts of its record that cost nothing to hand over. */
export type LineInfo = Pick<LogRecord, 'time' | 'level' | 'levelValue' | 'logger'>;

/** A copy, since the entry itself points at values that have not been redacted. */
export function lineInfoOf({ time, level, levelValue, logger }: Entry): LineInfo {
  return { time, level, levelValue, logger };
}
