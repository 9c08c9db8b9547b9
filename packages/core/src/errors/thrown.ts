import { platform } from '../platform/index.js';

/** Also true for an Error of another realm, such as Jest's sandbox. A Proxy can make it throw. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || platform.types.isNativeError(value) || isDomException(value);
}

/** No native Error, so it is known by a constant that it and its subclasses have in every realm. */
function isDomException(value: unknown): boolean {
  const object = value as { [Symbol.toStringTag]?: unknown; DATA_CLONE_ERR?: unknown } | null;
  return object?.[Symbol.toStringTag] !== undefined && object.DATA_CLONE_ERR === 25;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

/**
 * The message of anything that was thrown. It never throws, and never shows an object's data.
 *
 * @example
 * ```ts
 * import { errorMessage } from '@log/core/extend';
 *
 * errorMessage(new Error('refused')); // 'refused'
 * errorMessage({ password: 'hunter2' }); // 'an object was thrown'
 * ```
 */
export function errorMessage(thrown: unknown): string {
  try {
    if (isError(thrown)) return String(thrown.message || thrown.name);
    return Object(thrown) === thrown ? 'an object was thrown' : String(thrown);
  } catch {
    return 'an unreadable value was thrown';
  }
}

export function toError(thrown: unknown): Error {
  try {
    if (isError(thrown)) return thrown;
  } catch {
    // A revoked Proxy is described below.
  }
  return new Error(errorMessage(thrown), { cause: thrown });
}

/**
 * The code of a system error, such as `ENOENT`.
 *
 * @example
 * ```ts
 * import { errorCode } from '@log/core/extend';
 *
 * const isRefused = (error: unknown) => errorCode(error) === 'ECONNREFUSED';
 * ```
 */
export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | null | undefined)?.code;
}

/** An error that says `what` failed and why, and keeps the `code` by which programs tell causes apart. */
export function wrapError(what: string, cause: unknown): Error {
  return withCodeOf(cause, new Error(`${what}: ${errorMessage(cause)}`, { cause }));
}

/** Gives `error` the code of `cause`, if that has one. */
export function withCodeOf(cause: unknown, error: Error): Error {
  const code = errorCode(cause);
  return code === undefined ? error : Object.assign(error, { code });
}
