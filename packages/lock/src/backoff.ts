const MIN_PAUSE_MS = 0.05;

/**
 * Yields the pauses between attempts at a lock, in milliseconds, until `timeout` has passed. They
 * grow with the wait up to `maxPause`, and are random so that waiters do not retry together.
 */
export function* pauses(timeout: number, maxPause: number): Generator<number> {
  const start = performance.now();
  let paused = 0;
  for (;;) {
    // The pauses are added up too, so that a blocking wait ends under a test's frozen clock.
    const waited = Math.max(performance.now() - start, paused);
    if (waited >= timeout) return;
    const pause = Math.min(MIN_PAUSE_MS + waited / 8, maxPause) * (0.5 + Math.random() / 2);
    yield Math.min(pause, timeout - waited);
    paused += Math.min(pause, timeout - waited) / 2;
  }
}
