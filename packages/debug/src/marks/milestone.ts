import { logCall } from '@log/core/extend';
import { stampedSite } from '@log/core/internal';
import { readMark } from './mark.js';

let previous = 0;

/**
 * Logs at `info` that `name` has been reached, with the time since the process started and since
 * this thread's previous milestone. Fields may follow, and `{ level, logger }` says where to log.
 *
 * @example
 * ```ts
 * import { milestone } from '@log/debug';
 *
 * milestone('catalogue loaded', { products: 120 });
 * ```
 */
export function milestone(name: string, ...args: unknown[]): void;
export function milestone(...given: unknown[]): void {
  const stamp = stampedSite(given[0]) ? given.splice(0, 1) : [];
  const [name, ...args] = given;
  const time = process.uptime();
  const times = {
    sinceStartMs: milliseconds(time),
    sincePreviousMs: milliseconds(time - previous),
  };
  previous = time;
  const mark = readMark(args, 'info');
  if (mark === undefined) return;
  const all = [...stamp, 'milestone: %s', name, { milestone: name, ...times }, ...mark.args];
  logCall(mark.logger, mark.level, all, milestone);
}

function milliseconds(seconds: number): number {
  return Math.round(seconds * 1e6) / 1e3;
}
