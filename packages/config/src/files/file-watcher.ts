import { statSync } from 'node:fs';
import { errorCode } from '@log/core/extend';
import { timers } from '@log/core/internal';

const POLL_MS = 200;

/**
 * Detects changes by polling paths. `fs.watch` follows the file that existed at the start, so it
 * misses a rename, a swapped link and an edit on a network share.
 */
export class FileWatcher {
  private handled: string;
  private lastSeen: string;
  private timer: NodeJS.Timeout | undefined;

  /** Create the watcher before reading the files, so that no edit is missed in between. */
  constructor(private readonly paths: readonly string[]) {
    this.handled = this.lastSeen = this.fingerprint();
  }

  /** Starts polling, without keeping the process alive. It ends when `shouldStop` returns true. */
  start(onChange: () => void, shouldStop: () => boolean): void {
    this.timer = timers.setInterval(() => {
      if (shouldStop()) this.stop();
      else if (this.hasSettledOnChange()) onChange();
    }, POLL_MS);
    this.timer.unref();
  }

  stop(): void {
    timers.clearInterval(this.timer);
  }

  /** Call it just before the files are read. */
  markHandled(): void {
    this.handled = this.fingerprint();
  }

  /** A change counts only when two polls agree, so that a half-written file is not read. */
  private hasSettledOnChange(): boolean {
    const before = this.lastSeen;
    this.lastSeen = this.fingerprint();
    return this.lastSeen === before && this.lastSeen !== this.handled;
  }

  private fingerprint(): string {
    return this.paths.map(versionOf).join();
  }
}

function versionOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats && `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
  } catch (error) {
    return errorCode(error);
  }
}
