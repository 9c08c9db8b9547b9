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
