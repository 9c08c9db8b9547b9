import { errorCode } from '@log/core/extend';

/** Runs a file operation; gives `undefined` if the file, or a folder above it, is not there. */
export function unlessMissing<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/**
 * Runs an operation whose refusal by the system the caller can do without. An error with no `code`,
 * such as a stack overflow, is thrown: it does not show that the operation was tried.
 */
export function succeeds(operation: () => unknown): boolean {
  try {
    operation();
    return true;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return false;
  }
}

export function isDenied(error: unknown): boolean {
  return errorCode(error) === 'EACCES' || errorCode(error) === 'EPERM';
}
