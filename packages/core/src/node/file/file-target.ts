import { errorCode } from '../../errors/thrown.js';
import { platform } from '../../platform/index.js';
import { fs } from '../../platform/node-builtins.js';
import { pause } from './descriptor.js';
import { countForOneWrite, type LineTarget } from './destination.js';
import type { Lines } from './line-batch.js';
import { LogFile, MAX_STALL_MS, type LogFileSettings } from './log-file.js';

/** The path is looked at this often, and before each write of a burst. */
const CHECK_EVERY_MS = 1;
const BURST = 32;
/** For this long after another writer was seen, the file's end is read before every write. */
const SHARED_FOR_MS = 10_000;

/**
 * Appends to a file that others may append to, move or delete, with no lock. To look at the file
 * costs nearly as much as to write to it, so a flood of records is not checked one by one.
 */
export class FileTarget implements LineTarget {
  private readonly file: LogFile;
  private checkAt = 0;
  private sharedUntil = 0;
  private isPipe = false;

  /** `keepOpen: false` opens and closes the file for each write. */
  constructor(
    path: string,
    private readonly settings: LogFileSettings & { readonly keepOpen?: boolean },
  ) {
    this.file = new LogFile(path, settings);
  }

  /** Creates the file and its folders, so that a wrong path shows at set-up. */
  prepare(isEmptied: boolean): void {
    for (let waited = 0; !this.tryOpen() && waited < MAX_STALL_MS;) waited += pause(waited);
    try {
      if (isEmptied && !this.isPipe) this.file.truncate();
    } catch (error) {
      this.close();
      throw error;
    }
    if (this.settings.keepOpen === false) this.close();
  }

  drain(lines: Lines): void {
    const { file } = this;
    try {
      this.catchUp(lines);
      while (lines.count > 0) file.appendLines(lines, countForOneWrite(lines, this.isPipe));
    } catch (error) {
      // Whatever was wrong, the next attempt starts afresh. But a FIFO's reader would see its end.
      if (errorCode(error) !== 'EAGAIN') this.close();
      throw error;
    }
    if (this.settings.keepOpen === false) this.close();
  }

  close(): void {
    this.checkAt = 0;
    this.file.close();
  }

  /** Returns false for a FIFO whose reader has not started yet. */
  private tryOpen(): boolean {
    try {
      this.isPipe = this.file.stats.isFIFO();
      return true;
    } catch (error) {
      this.isPipe = errorCode(error) === 'ENXIO' && isFifo(this.file.path);
      if (!this.isPipe) throw error;
      return false;
    }
  }

  private catchUp(lines: Lines): void {
    const { file } = this;
    const now = platform.monotonic();
    const { move } = lines;
    const { size } = file;
    if (now >= this.checkAt || move !== undefined) {
      file.follow();
      this.isPipe = file.stats.isFIFO();
      const saved = Math.max(this.checkAt, now - BURST * CHECK_EVERY_MS);
      this.checkAt = Math.min(saved, now) + CHECK_EVERY_MS;
    } else if (now < this.sharedUntil) file.readSize();
    if (file.size !== size) this.sharedUntil = now + SHARED_FOR_MS;
    if (move !== undefined) {
      const end = move.offset + lines.view(move.count).length;
      lines.drop(move.inode === file.stats.ino && file.size < end ? 0 : move.count);
    }
    file.endTornLine();
  }
}

function isFifo(path: string): boolean {
  return fs.statSync(path, { throwIfNoEntry: false })?.isFIFO() === true;
}
