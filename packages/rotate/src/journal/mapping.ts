import fs from 'node:fs';
import { loadLibc, overwritesInPlace } from '@log/lock/internal';
import { withFile } from '../util/fs.js';

// From sys/mman.h, and the same on Linux, macOS and the BSDs.
const READ_AND_WRITE = 0x1 | 0x2;
const SHARED = 0x1;

/** A memory-mapped file. The kernel keeps what is written to it, even if the process is killed. */
export interface Mapping {
  /** Accessing these bytes after `unmap` causes a segmentation fault. */
  readonly bytes: Uint8Array;
  /** False once the file has been deleted, replaced or cut short. */
  isIntact(): boolean;
  unmap(): void;
}

/** Why no file in `folder` can be mapped safely, or `undefined` if one can. */
export function whyCannotMap(folder: string): string | undefined {
  const libc = loadLibc();
  if (typeof libc === 'string') return libc;
  // A write to mapped memory that needs disk space and finds none raises SIGBUS, which cannot be
  // caught.
  if (!overwritesInPlace(folder)) return 'the file system is remote, or copies on write';
  return undefined;
}

/** Maps a whole file for reading and writing. The file must not be sparse. */
export function mapFile(path: string): Mapping {
  const libc = loadLibc();
  if (typeof libc === 'string') throw new Error(libc);
  return withFile(path, 'r+', (descriptor) => {
    const { ino, size, blocks } = fs.fstatSync(descriptor);
    if (blocks * 512 < size) throw new Error(`the file system has not allocated ${path}`);
    const address = BigInt(libc.mmap(null, size, READ_AND_WRITE, SHARED, descriptor, 0));
    if (address === -1n) throw new Error(`mmap of ${path} failed with errno ${libc.errno()}`);
    const unmap = (): void => void libc.munmap(address, size);
    const isIntact = (): boolean => {
      try {
        const now = fs.statSync(path, { throwIfNoEntry: false });
        return now?.ino === ino && now.size === size;
      } catch {
        // A program that has dropped its privileges may no longer be allowed to stat the file.
        return true;
      }
    };
    try {
      const bytes = new Uint8Array(libc.view(BigInt.asUintN(64, address), size));
      return { bytes, isIntact, unmap };
    } catch (error) {
      unmap();
      throw error;
    }
  });
}
