import fs from 'node:fs';
import { unlessMissing } from '@log/lock/internal';

export function namesIn(folder: string): string[] {
  return unlessMissing(() => fs.readdirSync(folder)) ?? [];
}

/** Runs `use` on a file that is open only for that long. */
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

/** Up to `length` bytes from `position` on. */
export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, position));
}
