import { describeThrown, errorCode } from '@log/core/internal';

/** Puts `what` before an error's message, and keeps the system's `code`. */
export function wrapError(what: string, cause: unknown): Error {
  const error = new Error(`${what}: ${describeThrown(cause)}`, { cause });
  return Object.assign(error, { code: errorCode(cause) });
}
