const nowAtLoad = Date.now;

let systemNow: (() => number) | undefined;

/** `Date.now()`, or what a test's fake timers have put in its place. */
export function wallClock(): number {
  return Date.now === nowAtLoad ? (systemNow ??= findSystemNow())() : Date.now();
}

/**
 * Next.js wraps `Date.now`, and fails a prerender that calls it, since the page might show the
 * time. A record's time is no part of the page, so it comes from the `Date` of a new context.
 */
function findSystemNow(): () => number {
  try {
    // Next.js replaces this very expression in its bundles. Its wrapper prints as native code,
    // which fake timers do not.
    if (process.env.NEXT_RUNTIME && String(nowAtLoad).includes('[native code]')) {
      return process.getBuiltinModule('node:vm').runInNewContext('Date.now') as () => number;
    }
  } catch {
    // Deno may refuse to read the environment.
  }
  return nowAtLoad;
}
