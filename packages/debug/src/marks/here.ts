import { logCall } from '@log/core/extend';
import { captureStamp, stampedSite } from '@log/core/internal';
import type { Target } from '../target.js';
import { readMark } from './mark.js';

/**
 * Logs at `info` that the program has come to this line. It never throws.
 *
 * @example
 * ```ts
 * import { here } from '@log/debug';
 *
 * here();
 * here({ level: 'debug' });
 * ```
 */
export function here(target?: Target): void;
export function here(...args: unknown[]): void {
  const isStamped = stampedSite(args[0]) !== undefined;
  const mark = readMark(isStamped ? args.slice(1) : args, 'info');
  if (mark === undefined) return;
  const stamp = isStamped ? args[0] : captureStamp(here);
  const site = stampedSite(stamp);
  const message = site && `here: ${site.file.split(/[/\\]/).at(-1)}:${site.line}`;
  logCall(mark.logger, mark.level, message ? [stamp, message] : ['here'], here);
}
