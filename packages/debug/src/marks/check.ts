import { logCall } from '@log/core/extend';
import { captureStamp, stampedSite } from '@log/core/internal';
import { readMark } from './mark.js';

/** The build plugin puts this before the condition. */
interface CheckStamp {
  readonly condition?: string;
}

/**
 * Returns whether `condition` is truthy. If not, it logs the other arguments at `error`, with the
 * call site. An argument `{ level, logger }` says where to log. It never throws.
 *
 * @example
 * ```ts
 * import { check } from '@log/debug';
 *
 * function sell(stock: number, count: number): number {
 *   return check(count <= stock, 'only %d in stock', stock) ? stock - count : stock;
 * }
 * ```
 */
export function check(condition: unknown, ...args: unknown[]): boolean;
export function check(first: unknown, ...args: unknown[]): boolean {
  const stamped = stampedSite(first) && (first as CheckStamp);
  if (stamped ? args[0] : first) return true;

  const mark = readMark(stamped ? args.slice(1) : args, 'error');
  if (mark === undefined) return false;
  const { condition } = stamped ?? {};
  const heading = condition === undefined ? 'check failed' : `check failed: ${condition}`;
  const rest = hasMessage(mark.args) ? mark.args : ['%s', heading, ...mark.args];
  const stamp = stamped ?? captureStamp(check);
  const logger = condition === undefined ? mark.logger : mark.logger.child({ condition });
  logCall(logger, mark.level, stamp ? [stamp, ...rest] : rest, check);
  return false;
}

function hasMessage(args: readonly unknown[]): boolean {
  const isLazy = args.length === 1 && typeof args[0] === 'function';
  return isLazy || args.some((argument) => typeof argument === 'string');
}
