/** The message of the records that only make a sink batch. The tests' readers leave them out. */
export const FILLER = 'filler';

/** Logs enough for a flood. With the clock stopped, later records below `error` wait in a batch. */
export function startBatching(log) {
  for (let count = 0; count < 50; count++) log.info(FILLER);
  return log.flush();
}
