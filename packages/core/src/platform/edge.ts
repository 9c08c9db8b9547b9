import type { Platform, StartTimer } from './platform.js';
import { platform as web } from './web.js';

/**
 * The platform of workerd and of Next.js's edge runtime. There a request's timers and I/O are
 * dropped without notice when it ends, and outside a request workerd refuses to start any.
 */
export const platform: Platform = {
  ...web,
  // A send that no request waits for could be dropped halfway, and would block all later ones.
  startTimer: (action, delayMs, keepsAlive) =>
    keepsAlive ? createTimer(action, delayMs, (start) => start()) : () => {},
  captureTimers,
  consoleKind: () => 'plain',
};

function captureTimers(): StartTimer {
  const waiting: (() => void)[] = [];
  let wake: () => void;
  // workerd runs the callbacks of a promise in the request that made it, whoever resolves it.
  function listen(): void {
    void new Promise<void>((resolve) => (wake = resolve)).then(() => {
      listen();
      for (const start of waiting.splice(0)) start();
    });
  }
  listen();
  return (action, delayMs) =>
    createTimer(action, delayMs, (start) => {
      waiting.push(start);
      wake();
    });
}

/** `schedule` decides in which request the timer starts. Any request may cancel it. */
function createTimer(
  action: () => void,
  delayMs: number,
  schedule: (start: () => void) => void,
): () => void {
  let isCancelled = false;
  let clear: (() => void) | undefined;
  schedule(() => {
    if (!isCancelled) clear = web.startTimer(() => isCancelled || action(), delayMs, true);
  });
  return () => {
    // workerd's `clearTimeout` does nothing to a timer of another request.
    isCancelled = true;
    clear?.();
  };
}
