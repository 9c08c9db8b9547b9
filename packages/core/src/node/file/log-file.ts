import { debug } from '../../errors/diagnostics.js';
import { platform } from '../../platform/index.js';
import { fs } from '../../platform/node-builtins.js';
import { bytesWrittenBefore, writeFully } from './descriptor.js';
import type { Destination } from './durability.js';
import { endsInMidLine, OpenFile, type OpenFileSettings } from './open-file.js';

export interface LogFileSettings extends OpenFileSettings {
  readonly eol?: string;
  /** `false` opens and closes the file for each write. */
  readonly keepOpen?: boolean;
}

const CHECK_EVERY_MS = 100;

/** A file that is appended to by its path: if it is moved or deleted, a new one takes its place. */
export class LogFile implements Destination {
  private opened: OpenFile | undefined;
  private checkedAt = 0;
  /** Whether the file ends in mid-line. */
  private isTorn = false;

  constructor(
    readonly path: string,
    private readonly settings: LogFileSettings = {},
  ) {}

  /** Creates the file and its folders, so that a wrong path shows at set-up. */
  prepare(isEmptied = false): void {
    const { descriptor, stats } = this.open();
    if (isEmptied && stats.isFile()) {
      fs.ftruncateSync(descriptor);
      this.isTorn = false;
    }
    if (this.settings.keepOpen === false) this.close();
  }

  append(bytes: Uint8Array): void {
    const file = this.current();
    if (this.isTorn) this.endLine(file.descriptor);
    try {
      file.append(bytes);
    } catch (error) {
      // Whatever was wrong, the next attempt starts afresh, and finds a line that was torn.
      this.close();
      throw error;
    }
    if (this.settings.keepOpen === false) this.close();
  }

  close(): void {
    const { opened } = this;
    this.opened = undefined;
    opened?.close();
  }

  private current(): OpenFile {
    if (this.opened === undefined) return this.open();
    const time = platform.monotonic();
    if (time - this.checkedAt < CHECK_EVERY_MS) return this.opened;
    this.checkedAt = time;
    if (this.opened.sizeAtPath() !== undefined) return this.opened;
    debug(`${this.path} was moved or deleted; opening it anew`);
    return this.open();
  }

  private open(): OpenFile {
    this.close();
    this.opened = new OpenFile(this.path, this.settings);
    this.checkedAt = platform.monotonic();
    this.isTorn = this.opened.stats.isFile() && isTorn(this.path);
    return this.opened;
  }

  private endLine(descriptor: number): void {
    try {
      // Another writer may have ended it since.
      if (isTorn(this.path)) writeFully(descriptor, Buffer.from(this.settings.eol ?? '\n'));
      this.isTorn = false;
    } catch (error) {
      throw bytesWrittenBefore(error) === 0 ? error : Object.assign(error as Error, { written: 0 });
    }
  }
}

function isTorn(file: string): boolean {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, 'r');
    return endsInMidLine(descriptor, fs.fstatSync(descriptor).size);
  } catch {
    // A file may be writable and not readable.
    return false;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
