const UNITS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
  w: 604_800_000,
};

const PART =
  /\s*(\d+(?:\.\d+)?)\s*(ms|s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:ours?)?|d(?:ays?)?|w(?:eeks?)?)(?![a-z])/gy;

export const A_DURATION = 'a duration such as 30s, 15m, 1h30m or 2d';

/**
 * Parses a duration such as `15m`, `1h30m` or `2 days` into milliseconds. Any other text gives
 * `undefined`. That includes a bare number, a date and a time of day, which `readTimeArgument` must
 * be able to tell from a duration.
 */
export function readDuration(text: string): number | undefined {
  const whole = text.trim().toLowerCase();
  const parts = [...whole.matchAll(PART)];
  if (whole === '' || parts.map(([part]) => part).join('') !== whole) return undefined;
  return parts.reduce(
    (sum, [, count, unit = '']) =>
      sum + Number(count) * (UNITS[unit] ?? UNITS[unit.charAt(0)] ?? 0),
    0,
  );
}
