import fs from 'node:fs';
import { errorCode } from '@log/core/extend';

/** Runs a file operation; gives `undefined` if the file, or a folder above it, is not there. */
export function unlessMissing<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

export function isMissing(error: unknown): boolean {
  return (
    errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR' || isPendingDeletion(error)
  );
}

/**
 * On Windows a deleted file can keep its name until its last handle is closed. Every use of the name
 * then fails with EPERM, and unlike a file that is only protected, it does not seem to exist.
 */
function isPendingDeletion(error: unknown): boolean {
  if (process.platform !== 'win32' || errorCode(error) !== 'EPERM') return false;
  const { path } = error as NodeJS.ErrnoException;
  return path !== undefined && !fs.existsSync(path);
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
