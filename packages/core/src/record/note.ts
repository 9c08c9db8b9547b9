import { LEVELS, type LevelName } from '../levels/level.js';
import type { Policy } from '../values/policy.js';
import { Entry } from './entry.js';

/** The category of the records that the logger makes itself. */
export const OWN_CATEGORY = '@log';
export const SYSTEM_REPORT = 'system report';

/** A record of the logger's own, redacted by `policy`. It has not been written anywhere. */
export function createNote(policy: Policy, level: LevelName, msg: string, fields?: object): Entry {
  const entry = new Entry(level, LEVELS[level].value, OWN_CATEGORY, policy);
  entry.msg = msg;
  entry.fields = fields;
  return entry;
}

export function isSystemReport({ logger, msg }: Pick<Entry, 'logger' | 'msg'>): boolean {
  return logger === OWN_CATEGORY && msg === SYSTEM_REPORT;
}
