import { LEVEL_VALUES } from '@log/core/extend';

export const FACILITIES = {
  kern: 0,
  user: 1,
  mail: 2,
  daemon: 3,
  auth: 4,
  syslog: 5,
  lpr: 6,
  news: 7,
  uucp: 8,
  cron: 9,
  authpriv: 10,
  ftp: 11,
  local0: 16,
  local1: 17,
  local2: 18,
  local3: 19,
  local4: 20,
  local5: 21,
  local6: 22,
  local7: 23,
} as const;

export type Facility = keyof typeof FACILITIES;

/**
 * A custom level counts as the built-in one below it. Nothing is an alert or an emergency: those
 * speak for the whole machine, and daemons write them to every terminal.
 */
export function severityOf(levelValue: number): number {
  if (levelValue >= LEVEL_VALUES.fatal) return 2;
  if (levelValue >= LEVEL_VALUES.error) return 3;
  if (levelValue >= LEVEL_VALUES.warn) return 4;
  if (levelValue >= LEVEL_VALUES.notice) return 5;
  return levelValue >= LEVEL_VALUES.info ? 6 : 7;
}
