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
