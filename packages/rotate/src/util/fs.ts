import fs from 'node:fs';
import { errorCode } from '@log/core/extend';
import { closeQuietly, openStateFile, retryWhileHeld } from '@log/core/internal';
import { unlessMissing } from '@log/lock/internal';

/** Lists a folder's entries. A folder that does not exist counts as empty. */
export function namesIn(folder: string): string[] {
  return unlessMissing(() => fs.readdirSync(folder)) ?? [];
}

/** Unlike `fs.existsSync`, it throws if it cannot tell. A link counts, wherever it leads. */
export function exists(path: string): boolean {
  return fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/**
 * Gives `undefined` where a program that has dropped its privileges may no longer enter the state
 * folder. The descriptors that it has there go on working.
 */
export function unlessDenied<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (errorCode(error) === 'EACCES') return undefined;
    throw error;
  }
}

/** Calls `use` with a descriptor, and closes that. */
export function withFile<T>(descriptor: number, use: (descriptor: number) => T): T {
  try {
    return use(descriptor);
  } finally {
    closeQuietly(descriptor);
  }
}

/** Opens a file of the state folder, unless it is missing, or is a link or anything else in its place. */
export function openIfRegular(path: string, flags: number): number | undefined {
  try {
    return unlessMissing(() => openStateFile(path, flags));
  } catch (error) {
    if (errorCode(error) === 'ENOTAFILE') return undefined;
    throw error;
  }
}

/** Creates a file in the state folder, in place of whatever has that name. */
export function createAnew(path: string, mode: number): number {
  remove(path);
  return retryWhileHeld(() => openStateFile(path, fs.constants.O_RDWR, mode));
}

/** Removes a file, a link or a folder, if it is there. */
export function remove(path: string): void {
  retryWhileHeld(() => {
    try {
      unlessMissing(() => fs.unlinkSync(path));
    } catch (error) {
      const found = fs.lstatSync(path, { throwIfNoEntry: false });
      if (found?.isDirectory()) return fs.rmSync(path, { recursive: true, force: true });
      // A read-only disk refuses also when there is nothing to remove.
      if (found) throw error;
    }
  });
}

/** Reads up to `length` bytes, starting at `position`. It gives fewer only at the file's end. */
export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let size = 0;
  for (let count = 1; count > 0 && size < length; size += count) {
    count = fs.readSync(descriptor, bytes, size, length - size, position + size);
  }
  return bytes.subarray(0, size);
}

/** Writes the first `length` bytes at `position`, or throws. */
export function writeAt(
  descriptor: number,
  bytes: Uint8Array,
  position: number,
  length: number = bytes.length,
): void {
  for (let done = 0; done < length;) {
    const count = fs.writeSync(descriptor, bytes, done, length - done, position + done);
    if (count === 0) throw Object.assign(new Error('EIO: nothing was written'), { code: 'EIO' });
    done += count;
  }
}
