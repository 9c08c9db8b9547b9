import { platform } from '../platform/index.js';

const { monotonic, wallClock } = platform;

/** How far ahead of `Date.now()`, which drops the fraction, the clock may be before it is reset. */
const TOLERANCE_MS = 2;

/** The wall clock is slow to read, so the real one is looked at only this often. */
const CHECK_EVERY_MS = 0.25;
const realWallClock = String(Date.now).includes('[native code]') ? Date.now : undefined;

/** `origin` is epoch milliseconds at monotonic zero. It holds until `checkAt`. */
const clock = { origin: Number.NaN, checkAt: Number.NEGATIVE_INFINITY };

/**
 * Epoch milliseconds with a fraction. The monotonic clock gives the microseconds, and the wall
 * clock corrects it, so time goes backwards only when the wall clock does.
 */
export function now(): number {
  const elapsed = monotonic();
  return elapsed < clock.checkAt && Date.now === realWallClock ? clock.origin + elapsed : checked();
}

function checked(): number {
  // The runtime noted its start to the microsecond, which `Date.now()` could only home in on.
  if (Number.isNaN(clock.origin) && typeof performance === 'object') {
    clock.origin = performance.timeOrigin + performance.now() - monotonic();
  }
  const wall = wallClock();
  const elapsed = monotonic();
  const time = clock.origin + elapsed;
  clock.checkAt = Date.now === realWallClock ? elapsed + CHECK_EVERY_MS : Number.NEGATIVE_INFINITY;
  // The wall clock is read again because the thread may have been paused between the two readings.
  if (time >= wall && (time < wall + TOLERANCE_MS || time < wallClock() + TOLERANCE_MS))
    return time;
  clock.origin = wall - elapsed;
  // The first reading may be slow; measure from a pair that was taken close together.
  if (wallClock() - wall >= TOLERANCE_MS) clock.origin = wallClock() - monotonic();
  return wall;
}
