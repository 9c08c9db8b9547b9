// Replaces the library's clocks and timers. Time passes only when a test or a blocking wait says
// so, which makes each run take the same calls however slow the machine is. Import it before the
// library, which takes its clock as it loads.
import { setImmediate as nextTurn } from 'node:timers/promises';

const pending = new Set();
/** A longer wait is for the answer of another thread, and no sleep. */
const MAX_SLEEP_MS = 100;
const START = 1_000_000;
const realNow = Date.now;
let now = START;
let epoch = 0;

function start(action, delay, period) {
  const timer = { action, at: now + delay, period, unref: () => timer };
  pending.add(timer);
  return timer;
}

process.hrtime = Object.assign(() => [0, now * 1e6], { bigint: process.hrtime.bigint });

export const clock = {
  /** How long the thread has been blocked, in milliseconds. */
  blocked: 0,

  /** Goes back to the real time, from which files get theirs. */
  reset() {
    [now, epoch, clock.blocked] = [START, realNow() - START, 0];
  },

  /** `timers` is the library's own copy of `node:timers`. */
  install(timers) {
    Date.now = () => Math.floor(epoch + now);
    performance.now = () => now;
    const { wait } = Atomics;
    Atomics.wait = (cells, index, value, milliseconds) => {
      if (milliseconds > MAX_SLEEP_MS) return wait(cells, index, value, milliseconds);
      now += milliseconds;
      clock.blocked += milliseconds;
    };
    timers.setTimeout = (action, delay) => start(action, delay);
    timers.setInterval = (action, period) => start(action, period, period);
    timers.clearTimeout = timers.clearInterval = (timer) => pending.delete(timer);
  },

  /** Moves on in one jump, as for a process that was suspended: each timer that is due runs once. */
  async advance(milliseconds) {
    now += milliseconds;
    for (const timer of [...pending]) {
      if (timer.at > now || !pending.has(timer)) continue;
      if (timer.period === undefined) pending.delete(timer);
      else timer.at = now + timer.period;
      timer.action();
    }
    // The second turn is for an immediate that a microtask has started.
    await nextTurn();
    await nextTurn();
  },

  /** Forgets the timers that are left, and returns how many they were. */
  clear() {
    const { size } = pending;
    pending.clear();
    return size;
  },
};
