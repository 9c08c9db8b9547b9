import { constants } from 'node:os';
import type { Native } from './interface.js';
import type { Koffi, Library } from './koffi.js';
import { systemError } from './system-error.js';
import { toMapping } from './view.js';

// From sys/file.h and sys/mman.h, and the same on Linux, macOS and the BSDs.
const LOCK_NB = 4;
const FLOCK = { shared: 1 | LOCK_NB, exclusive: 2 | LOCK_NB, unlock: 8 | LOCK_NB };
const PROT_READ_WRITE = 0x1 | 0x2;
const MAP_SHARED = 0x1;

const LOCK_ATTEMPTS = 3;

export function posixLock(koffi: Koffi): Native['lock'] {
  const flock = koffi.load(null).func('int flock(int, int)');
  const { EAGAIN, ENOLCK, ENOSYS, ENOTSUP, EOPNOTSUPP } = constants.errno;
  const unsupported = [ENOLCK, ENOSYS, ENOTSUP, EOPNOTSUPP];
  return (descriptor, operation) => {
    // koffi does not save errno, and V8 may change it before it is read, as in a garbage
    // collection. So only a failure that repeats is thrown, which also covers EINTR.
    for (let attempt = 1; ; attempt++) {
      if (flock(descriptor, FLOCK[operation]) === 0) return 'done';
      const errno = koffi.errno();
      // EWOULDBLOCK is the same number.
      if (errno === EAGAIN) return 'busy';
      if (unsupported.includes(errno)) return 'unsupported';
      if (attempt === LOCK_ATTEMPTS) throw failure('flock', errno);
    }
  };
}

export function posixMap(koffi: Koffi): Native['map'] {
  const library = koffi.load(null);
  const bits = koffi.sizeof('void *') * 8;
  const mapFailed = BigInt.asUintN(bits, -1n);
  const mmap = declareMmap(library, bits);
  const munmap = library.func('int munmap(void *, size_t)');
  return (descriptor, size) => {
    const address = mmap(null, size, PROT_READ_WRITE, MAP_SHARED, descriptor, 0);
    if (address === mapFailed) throw failure('mmap', koffi.errno());
    return toMapping(koffi, address, size, () => munmap(address, size));
  };
}

/**
 * On 32-bit systems, the offset of `mmap` has 32 bits in glibc and Android, which also have
 * `mmap64`. It has 64 bits everywhere else, musl and the BSDs included.
 */
function declareMmap(library: Library, bits: number): (...args: unknown[]) => bigint {
  const parameters = '(void *, size_t, int, int, int, int64_t)';
  try {
    if (bits === 32) return library.func<bigint>(`void *mmap64${parameters}`);
  } catch {
    // This C library has only `mmap`.
  }
  return library.func<bigint>(`void *mmap${parameters}`);
}

function failure(syscall: string, errno: number): Error {
  const [code] = Object.entries(constants.errno).find(([, value]) => value === errno) ?? [];
  return systemError(syscall, code ?? 'UNKNOWN', errno);
}
