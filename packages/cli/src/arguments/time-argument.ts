import { readTime } from '../parsing/time.js';
import { readDuration } from './duration.js';

export const A_TIME =
  'a time ago such as 15m, a date such as 2026-03-29 or 2026-03-29T14:05, or a time of today';

const DAYS_AGO = new Map([
  ['today', 0],
  ['yesterday', 1],
]);

/**
 * Parses `15m`, a date, a date and time, `14:05`, `today` or `yesterday` into epoch milliseconds. A
 * time without a zone is local. A date without a time means the start of that day, or its end if
 * `edge` is `'end'`.
 */
export function readTimeArgument(
  input: string,
  edge: 'start' | 'end' = 'start',
  now: number = Date.now(),
): number | undefined {
  const text = input.trim().toLowerCase();
  const ago = readDuration(text.replace(/^-| ago$/g, ''));
  if (ago !== undefined) return now - ago;

  const daysAgo = DAYS_AGO.get(text);
  let date = text;
  if (daysAgo !== undefined) date = localDate(now, daysAgo);
  else if (/^\d\d?:/.test(text)) date = `${localDate(now, 0)} ${text}`;
  // A bare number is rejected, because it could be a date without dashes or a count of seconds.
  const time = /^[\d.]+$/.test(date) ? NaN : readTime(date);
  if (Number.isNaN(time)) return undefined;
  if (edge === 'start' || !/^\d{4}\D\d\d\D\d\d$/.test(date)) return time;
  return new Date(time).setHours(24) - 0.001;
}

function localDate(now: number, daysAgo: number): string {
  const date = new Date(now);
  const day = Date.UTC(date.getFullYear(), date.getMonth(), date.getDate() - daysAgo);
  return new Date(day).toISOString().slice(0, 10);
}
