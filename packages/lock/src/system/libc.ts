/** The few calls of the C library that Node.js does not offer. */
export interface Libc {
  flock(descriptor: number, operation: number): number;
  mmap(
    address: null,
    length: number,
    protection: number,
    flags: number,
    descriptor: number,
    offset: number,
  ): number | bigint;
  munmap(address: number | bigint, length: number): number;
  errno(): number;
  /** Returns a view of the memory at an address, without copying it. */
  view(address: bigint, length: number): ArrayBuffer;
}

interface Koffi extends Pick<Libc, 'errno' | 'view'> {
  load(path: null): { func<T>(declaration: string): T };
}

let loaded: Libc | string | undefined;

/** Loads `koffi` on first use. Where it cannot load, gives the reason instead. */
export function loadLibc(): Libc | string {
  return (loaded ??= process.platform === 'win32' ? 'Windows has no flock or mmap' : bind());
}

function bind(): Libc | string {
  try {
    // Bundlers follow `import` and `require`, but not this: a bundle must build without the addon.
    const koffi = process.getBuiltinModule('node:module').createRequire(import.meta.url)(
      'koffi',
    ) as Koffi;
    const library = koffi.load(null);
    return {
      flock: library.func('int flock(int, int)'),
      mmap: library.func('intptr_t mmap(void *, size_t, int, int, int, long)'),
      munmap: library.func('int munmap(intptr_t, size_t)'),
      errno: () => koffi.errno(),
      view: (address, length) => koffi.view(address, length),
    };
  } catch (error) {
    return `the koffi addon cannot load (${String((error as Error).message).split('\n')[0]})`;
  }
}
