// A writer that cannot get the log's lock appends without it. Such a write can land in a file that
// has just become an archive, so the writer holds a shared lock on `strays.lock` meanwhile.
// Compression does not start, and a file of system reports is not discarded, while that is held.

import { errorMessage } from '@log/core/extend';
import { debug } from '@log/core/internal';
import { fileLock, type FileLock } from '@log/lock';
import { statePath } from '../log-files/paths.js';

export class UnlockedWrites {
  /** This lock is only ever taken in shared mode, so nobody waits for it. */
  private readonly lock: FileLock;

  constructor(livePath: string) {
    this.lock = fileLock(statePath(livePath, 'strays.lock'), { shared: true, keepOpen: true });
  }

  /** If false, every write that could have gone to an earlier archive has ended. */
  get isAnyInProgress(): boolean {
    return this.lock.holder() !== undefined;
  }

  /**
   * Runs `write` while holding the shared lock. If that cannot be taken, it runs `write` anyway.
   */
  track(write: () => void): void {
    attempt(() => this.lock.lockSync());
    try {
      write();
    } finally {
      attempt(() => this.lock.unlock());
    }
  }

  close(): void {
    this.lock.close();
  }
}

function attempt(step: () => void): void {
  try {
    step();
  } catch (error) {
    debug(`a write without the lock cannot show itself: ${errorMessage(error)}`);
  }
}
