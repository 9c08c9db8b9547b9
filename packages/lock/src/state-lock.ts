import type { FileLock, FileLockOptions } from './interface.js';
import { stateFiles } from './file-policy.js';
import { Handle } from './handle.js';
import { inspectLock, type LockStatus } from './inspect.js';
import { loadNative } from './system/native.js';

/** A lock in a folder that belongs to this library, such as a log's state folder. */
export interface StateLock extends FileLock {
  /**
   * Takes the kernel's lock alone, in one system call, if it is free. That does not exclude a
   * portable holder, so it fails unless the last full hold found no sign of one.
   */
  tryQuickLock(): boolean;
  quickUnlock(): void;
  /** Frees the lock and closes its files, in whatever state an interrupted call has left them. */
  close(): void;
}

export interface StateLockOptions extends FileLockOptions {
  /** Creates the lock's folder, when that is found missing. */
  readonly createFolder: () => void;
}

/**
 * As `fileLock`. It follows no link at `path`, and its files are open to all who may write to the
 * folder, also if root creates them.
 */
export function stateLock(path: string, options: StateLockOptions): StateLock {
  return new Handle(path, options, stateFiles(options.createFolder));
}

/** What the files of a `stateLock` prove. It changes nothing on disk, and throws if it cannot read them. */
export function lockStatus(path: string): LockStatus {
  const native = loadNative();
  const files = stateFiles(() => {});
  return inspectLock(path, files, typeof native === 'string' ? undefined : native).status;
}
