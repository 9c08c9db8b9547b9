import { statSync } from 'node:fs';
import { errorCode, timers } from '@log/core/internal';

const POLL_MS = 200;

/**
 * Notices changes by looking at paths, and not by `fs.watch`, which follows the file that was there
 * at the start and so misses a rename, a swapped link and an edit on a network share.
 */
export class FileWatcher {
  private handled: string;
  private lastSeen: string;
  private timer: NodeJS.Timeout | undefined;

  /** Make it before the files are read, so that no edit falls between the two. */
  constructor(private readonly paths: readonly string[]) {
    this.handled = this.lastSeen = this.fingerprint();
  }

  /** Does not keep the process alive. `isOver` is asked at each look. */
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

  /** A change counts once it has been seen twice, so that a file is not read while half written. */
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
