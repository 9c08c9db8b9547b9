/** The whole second of a record's time. It is rounded to microseconds first, as `microsecondOf` is. */
export function secondOf(time: number): number {
  return Math.floor(Math.round(time * 1e3) / 1e6);
}

/** The microsecond within that second. */
export function microsecondOf(time: number): number {
  return Math.round(time * 1e3) - secondOf(time) * 1e6;
}

/** RFC 3339 in UTC with microseconds: `2026-03-29T12:05:09.123456Z`. */
export function formatTimestamp(time: number): string {
  const upToFraction = new Date(secondOf(time) * 1e3).toISOString().slice(0, -4);
  return `${upToFraction}${String(microsecondOf(time)).padStart(6, '0')}Z`;
}

/**
 * A record's `time` in whole numbers, as protocols want it. Multiplying it by a million instead
 * would pass the range in which numbers are exact.
 *
 * @example
 * ```ts
 * import { splitTime } from '@log/core/extend';
 *
 * const [seconds, microseconds] = splitTime(1774785909123.456); // 1774785909 and 123456
 * ```
 */
export function splitTime(time: number): [seconds: number, microseconds: number] {
  return [secondOf(time), microsecondOf(time)];
}
