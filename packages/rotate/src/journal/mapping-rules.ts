// A write to mapped memory that needs disk space and finds none raises SIGBUS, which ends the
// process. So a journal is mapped only where, and while, that cannot happen.

import { isMainThread } from 'node:worker_threads';
import { fileSystemOf, loadNative } from '@log/lock/internal';

/** More than a fast disk can take between two checks of a journal. */
const MIN_FREE_BYTES = 256 * 1024 * 1024;
/** Where overwriting needs no space, a journal must still not take the last of it. */
const MIN_FREE_BYTES_IN_PLACE = 512 * 1024;

export type MappingVerdict =
  | { readonly canMap: true; readonly mayCopy: boolean }
  | { readonly canMap: false; readonly reason: string; readonly isLasting: boolean };

export function judgeMapping(folder: string): MappingVerdict {
  const never = (reason: string): MappingVerdict => ({ canMap: false, reason, isLasting: true });
  const native = loadNative();
  const refusal = typeof native === 'string' ? native : native.whyCannotMap;
  if (refusal !== undefined) return never(refusal);
  if (process.platform === 'win32' && !isMainThread) {
    return never('Windows could not delete what a terminated worker has mapped');
  }
  const { overwriting, freeBytes } = fileSystemOf(folder);
  if (overwriting === undefined) return never('the file system is remote, or unknown');
  if (overwriting === 'copies') return never('the file system copies on write');
  const mayCopy = overwriting === 'may copy';
  if (freeBytes >= (mayCopy ? MIN_FREE_BYTES : MIN_FREE_BYTES_IN_PLACE)) {
    return { canMap: true, mayCopy };
  }
  return { canMap: false, reason: 'the disk is short of space', isLasting: false };
}

/** For a file system that may copy on write. One that cannot be asked counts as short. */
export function isShortOfSpace(folder: string): boolean {
  try {
    return fileSystemOf(folder).freeBytes < MIN_FREE_BYTES;
  } catch {
    return true;
  }
}
