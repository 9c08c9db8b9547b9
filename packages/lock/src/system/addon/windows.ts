import { getSystemErrorName } from 'node:util';
import type { Native } from './interface.js';
import type { Koffi, Library } from './koffi.js';
import { systemError } from './system-error.js';
import { toMapping } from './view.js';

const INVALID_HANDLE_VALUE = -1;
const LOCKFILE_FAIL_IMMEDIATELY = 0x1;
const LOCKFILE_EXCLUSIVE_LOCK = 0x2;
const PAGE_READWRITE = 0x4;
const FILE_MAP_WRITE = 0x2;

const ERROR_INVALID_FUNCTION = 1;
const ERROR_INVALID_HANDLE = 6;
const ERROR_LOCK_VIOLATION = 33;
const ERROR_NOT_SUPPORTED = 50;
const ERROR_NOT_LOCKED = 158;

// A lock bars others from reading and writing its bytes, so it covers one that no file reaches: the
// byte at 2 ** 62. Versions exclude each other only if they agree on it.
const LOCKED_OFFSET_HIGH = 2 ** 30;

interface System {
  readonly kernel32: Library;
  /** The handle belongs to the descriptor, and is not to be closed. */
  readonly handleOf: (descriptor: number) => number;
  readonly lastError: () => number;
  readonly failure: (syscall: string, error: number) => Error;
}

export function windowsLock(koffi: Koffi): Native['lock'] {
  const { kernel32, handleOf, lastError, failure } = bindSystem(koffi);
  const lockFile = kernel32.func(
    'int __stdcall LockFileEx(intptr_t, uint32_t, uint32_t, uint32_t, uint32_t, void *)',
  );
  const unlockFile = kernel32.func(
    'int __stdcall UnlockFileEx(intptr_t, uint32_t, uint32_t, uint32_t, void *)',
  );
  // An OVERLAPPED: two pointers, the offset's low and high halves, and a handle.
  const overlapped = new Uint32Array(new ArrayBuffer(32));
  overlapped[koffi.sizeof('void *') / 2 + 1] = LOCKED_OFFSET_HIGH;

  const take = (handle: number, flags: number): boolean =>
    lockFile(handle, flags | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, overlapped) !== 0;
  const free = (handle: number): boolean => unlockFile(handle, 0, 1, 0, overlapped) !== 0;
  const outcomeOf = (syscall: string, error: number): 'busy' | 'unsupported' => {
    if (error === ERROR_LOCK_VIOLATION) return 'busy';
    if (error === ERROR_INVALID_FUNCTION || error === ERROR_NOT_SUPPORTED) return 'unsupported';
    throw failure(syscall, error);
  };

  // Windows stacks a handle's shared locks, and refuses it an exclusive lock over one of its own.
  // So a lock that the handle has is freed first, as when flock converts a lock.
  return (descriptor, operation) => {
    const handle = handleOf(descriptor);
    if (operation === 'unlock') {
      if (free(handle)) return 'done';
      const error = lastError();
      // Where nothing is held, Windows gives the first of these and Wine the second.
      if (error === ERROR_NOT_LOCKED || error === ERROR_LOCK_VIOLATION) return 'done';
      return outcomeOf('UnlockFileEx', error);
    }
    if (operation === 'shared') {
      free(handle);
      return take(handle, 0) ? 'done' : outcomeOf('LockFileEx', lastError());
    }
    if (take(handle, LOCKFILE_EXCLUSIVE_LOCK)) return 'done';
    const outcome = outcomeOf('LockFileEx', lastError());
    if (outcome !== 'busy' || !free(handle)) return outcome;
    return take(handle, LOCKFILE_EXCLUSIVE_LOCK) ? 'done' : outcomeOf('LockFileEx', lastError());
  };
}

export function windowsMap(koffi: Koffi): Native['map'] {
  const { kernel32, handleOf, lastError, failure } = bindSystem(koffi);
  const createMapping = kernel32.func(
    'intptr_t __stdcall CreateFileMappingW(intptr_t, void *, uint32_t, uint32_t, uint32_t, void *)',
  );
  const mapView = kernel32.func<bigint | null>(
    'void * __stdcall MapViewOfFile(intptr_t, uint32_t, uint32_t, uint32_t, size_t)',
  );
  const unmapView = kernel32.func('int __stdcall UnmapViewOfFile(void *)');
  const closeHandle = kernel32.func('int __stdcall CloseHandle(intptr_t)');

  return (descriptor, size) => {
    const file = handleOf(descriptor);
    // Given this value, Windows would map the paging file and report success.
    if (file === INVALID_HANDLE_VALUE) throw failure('CreateFileMappingW', ERROR_INVALID_HANDLE);
    const mapping = createMapping(file, null, PAGE_READWRITE, 0, 0, null);
    if (mapping === 0) throw failure('CreateFileMappingW', lastError());
    const address = mapView(mapping, FILE_MAP_WRITE, 0, 0, size);
    const error = lastError();
    // A view keeps its mapping and its file open.
    closeHandle(mapping);
    if (!address) throw failure('MapViewOfFile', error);
    return toMapping(koffi, address, size, () => unmapView(address));
  };
}

function bindSystem(koffi: Koffi): System {
  const kernel32 = koffi.load('kernel32.dll');
  // Descriptors belong to the C runtime inside node.exe, so only its own libuv can look them up.
  const libuv = koffi.load(null);
  const translate = libuv.func('int uv_translate_sys_error(int)');
  return {
    kernel32,
    handleOf: libuv.func('intptr_t uv_get_osfhandle(int)'),
    // koffi saves the last error after each of its calls, and restores it before the next. So this
    // must be the next call through koffi, and V8 may run in between.
    lastError: kernel32.func('uint32_t __stdcall GetLastError()'),
    failure: (syscall, error) => systemError(syscall, getSystemErrorName(translate(error)), error),
  };
}
