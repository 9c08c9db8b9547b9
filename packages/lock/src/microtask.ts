/**
 * Returns a function that queues `action` as a microtask, unless it is queued already. A microtask
 * runs even if the code that queued it is then cut off by a `vm` timeout or a stack overflow.
 */
export function coalescedMicrotask(action: () => void): () => void {
  let isQueued = false;
  function run(): void {
    isQueued = false;
    action();
  }
  return () => {
    if (isQueued) return;
    void Promise.resolve().then(run);
    isQueued = true;
  };
}
