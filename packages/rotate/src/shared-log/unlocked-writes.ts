// A stray is a write made without the log's lock. It can land in a file that has just become an
// archive, so it shows itself first, and nothing deletes an archive's source while one is in sight.

import { debug, describeThrown } from '@log/core/internal';
import { fileLock, type FileLock } from '@log/lock';
import { statePath } from '../log-files/paths.js';

export class UnlockedWrites {
  /** Only ever taken shared, so it keeps nobody waiting. */
  readonly #lock: FileLock;

  constructor(livePath: string) {
    this.#lock = fileLock(statePath(livePath, 'strays.lock'), { shared: true, keepOpen: true });
  }

  /** If false, every write that could have gone to an earlier archive has ended. */
  get isAnyInProgress(): boolean {
    return this.#lock.holder() !== undefined;
  }

  /** Runs `write` in sight if that can be done, and out of sight if not. */
  track(write: () => void): void {
    attempt(() => this.#lock.lockSync());
    try {
      write();
    } finally {
      attempt(() => this.#lock.unlock());
    }
  }

  close(): void {
    this.#lock.close();
  }
}

function attempt(step: () => void): void {
  try {
    step();
  } catch (error) {
    debug(`a write without the lock cannot show itself: ${describeThrown(error)}`);
  }
}
