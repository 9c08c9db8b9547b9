import fs from 'node:fs';
import { unlessMissing } from '@log/lock/internal';

/** Lists a folder's entries. A folder that does not exist counts as empty. */
export function namesIn(folder: string): string[] {
  return unlessMissing(() => fs.readdirSync(folder)) ?? [];
}

/** Opens a file, calls `use` with its descriptor, and closes it again. */
export function withFile<T>(
  path: string,
  flags: string | number,
  use: (descriptor: number) => T,
  mode?: number,
): T {
  const descriptor = fs.openSync(path, flags, mode);
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Reads up to `length` bytes, starting at `position`. */
export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, position));
}
