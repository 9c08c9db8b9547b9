import { constants } from 'node:os';

/** The few calls of the system that Node.js does not offer. */
export interface Native {
  /**
   * Takes or frees the kernel's lock on an open file, without waiting. It is `unsupported` on a
   * file system that has no locks. Any other failure throws, with the system's `code`.
   */
  lock(descriptor: number, operation: LockOperation): 'done' | 'busy' | 'unsupported';
  /** Why this runtime cannot map files, if it cannot. */
  readonly whyCannotMap: string | undefined;
  /** Maps the first `size` bytes of a file that is open for reading and writing. */
  map(descriptor: number, size: number): Mapping;
}

export type LockOperation = 'shared' | 'exclusive' | 'unlock';

/** It outlives the descriptor from which it was made. */
export interface Mapping {
  /** To touch these bytes after `unmap` is a segmentation fault. */
  readonly bytes: Uint8Array;
  unmap(): void;
}

interface Koffi {
  load(path: null): { func<T>(declaration: string): T };
  errno(): number;
  view(address: bigint, length: number): ArrayBuffer;
}

// From sys/file.h and sys/mman.h, and the same on Linux, macOS and the BSDs.
const FLOCK = { shared: 1, exclusive: 2, unlock: 8 };
const NON_BLOCKING = 4;
const READ_AND_WRITE = 0x1 | 0x2;
const SHARED = 0x1;

let loaded: Native | string | undefined;

/** Loads `koffi` on first use. Where it cannot load, gives the reason instead. */
export function loadNative(): Native | string {
  return (loaded ??= process.platform === 'win32' ? 'Windows has no flock or mmap' : bind());
}

function bind(): Native | string {
  try {
    // Bundlers follow `import` and `require`, but not this: a bundle must build without the addon.
    const koffi = process.getBuiltinModule('node:module').createRequire(import.meta.url)(
      'koffi',
    ) as Koffi;
    const library = koffi.load(null);
    const flock = library.func<(descriptor: number, how: number) => number>('int flock(int, int)');
    const mmap = library.func<(...args: unknown[]) => number | bigint>(
      'intptr_t mmap(void *, size_t, int, int, int, long)',
    );
    const munmap = library.func<(...args: unknown[]) => number>('int munmap(intptr_t, size_t)');
    return {
      lock(descriptor, operation) {
        if (flock(descriptor, FLOCK[operation] | NON_BLOCKING) === 0) return 'done';
        const { ENOLCK, ENOSYS, ENOTSUP, EOPNOTSUPP } = constants.errno;
        return [ENOLCK, ENOSYS, ENOTSUP, EOPNOTSUPP].includes(koffi.errno())
          ? 'unsupported'
          : 'busy';
      },
      whyCannotMap: undefined,
      map(descriptor, size) {
        const address = BigInt(mmap(null, size, READ_AND_WRITE, SHARED, descriptor, 0));
        if (address === -1n) throw new Error(`mmap failed with errno ${koffi.errno()}`);
        const unmap = (): void => void munmap(address, size);
        try {
          return { bytes: new Uint8Array(koffi.view(BigInt.asUintN(64, address), size)), unmap };
        } catch (error) {
          unmap();
          throw error;
        }
      },
    };
  } catch (error) {
    return `the koffi addon cannot load (${String((error as Error).message).split('\n')[0]})`;
  }
}
