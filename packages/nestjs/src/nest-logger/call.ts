import { types } from 'node:util';

/** A call of Nest's `Logger`, in the terms of ours. */
export interface Call {
  readonly context: string;
  readonly args: unknown[];
}

const FRAME = /\n[ \t]+at /;
const HEADLINE = /^([\w$]+)(?: \[\w+\])?(?:: |$)/;

/**
 * Reads `(message, ...data, stack?, context?)`. A stack is known by its looks, or where
 * `takesStack` by its place, in which it may also be `undefined`.
 */
export function readCall([message, ...data]: unknown[], takesStack: boolean): Call {
  const last = data.at(-1);
  const context = typeof last === 'string' && !isStack(last) ? (data.pop() as string) : '';

  let place = data.findIndex(isStack);
  if (place < 0 && takesStack && typeof data.at(-1) === 'string') place = data.length - 1;
  const [stack] = place < 0 ? [] : (data.splice(place, 1) as string[]);
  const args = [message, ...data.filter((value) => !takesStack || value !== undefined)];
  if (!stack || args.some((value) => hasStack(value, stack))) return { context, args };

  const error = errorFrom(stack);
  // A message that the logger takes from an error is searched for credentials.
  return { context, args: [...args.slice(message === error.message ? 1 : 0), error] };
}

function isStack(value: unknown): boolean {
  return typeof value === 'string' && FRAME.test(value);
}

function hasStack(value: unknown, stack: string): boolean {
  try {
    return (value instanceof Error || types.isNativeError(value)) && value.stack === stack;
  } catch {
    return false;
  }
}

function errorFrom(stack: string): Error {
  const [headline = ''] = stack.split(FRAME, 1);
  const [prefix = '', name = 'Error'] = (isStack(stack) && HEADLINE.exec(headline)) || [];
  return Object.assign(new Error(headline.slice(prefix.length)), { name, stack });
}
