import type { BigIntStats, Stats } from 'node:fs';
import { debug } from '../../errors/diagnostics.js';
import { errorCode } from '../../errors/thrown.js';
import { fs, path, sleepSync } from '../../platform/node-builtins.js';
import { createFolder, openOrCreate, syncFolder } from './create.js';
import type { Access } from './create.js';
import { afterWriting, closeQuietly, retryWhileHeld, writeFully } from './descriptor.js';
import { appendLines, type Destination } from './destination.js';
import type { Lines } from './line-batch.js';

export interface LogFileSettings {
  /** For a new file. Default `0o640`. */
  readonly mode?: number;
  /** Whether each write waits for the disk. */
  readonly isSynced?: boolean;
  readonly eol?: string;
  /** `true` refuses a FIFO or a device. */
  readonly isRegular?: boolean;
}

interface Opened {
  readonly descriptor: number;
  /** As of the opening. In BigInts, because inode numbers can pass 2^53. */
  readonly stats: BigIntStats;
  readonly isRegular: boolean;
  readonly isReadable: boolean;
}

/** How long a FIFO or a device may take nothing before its lines count as lost. */
export const MAX_STALL_MS = 5000;
/** The same for a regular file, which has no reader to wait for. */
const MAX_REFUSAL_MS = 100;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const TAIL_BYTES = 8192;

let tail: Buffer | undefined;

/** The file at a path, open for appending. Every sink that appends to a file does so through this. */
export class LogFile implements Destination {
  readonly eol: string;
  /** The size as last seen, plus what has been appended here since. */
  size = 0;
  private opened: Opened | undefined;
  /** A size at which the file is known to end in a whole line. */
  private wholeAt = 0;
  private isStalled = false;
  private lastSeen: BigIntStats | undefined;

  constructor(
    readonly path: string,
    private readonly settings: LogFileSettings = {},
  ) {
    this.eol = settings.eol ?? '\n';
  }

  /** As of the opening. It opens the file if need be, and creates it and its folders. */
  get stats(): BigIntStats {
    return this.open().stats;
  }

  /** Whether nobody else has been seen to write since the last write here. */
  get endsInOwnLine(): boolean {
    return this.size === this.wholeAt;
  }

  statNow(): BigIntStats {
    return fs.fstatSync(this.open().descriptor, { bigint: true });
  }

  /** Updates `size`. Returns false if the file is not open, or has been moved or deleted. */
  isAtPath(): boolean {
    if (this.opened === undefined) return false;
    const { descriptor, stats, isRegular } = this.opened;
    let now: BigIntStats;
    try {
      now = fs.statSync(this.path, { bigint: true });
    } catch (error) {
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return false;
      // A program that has dropped its privileges may no longer look, and can still write.
      now = fs.fstatSync(descriptor, { bigint: true });
      if (isRegular && now.nlink === 0n) return false;
    }
    if (now.ino !== stats.ino || now.dev !== stats.dev) return false;
    if (isRegular) this.size = Number(now.size);
    this.lastSeen = now;
    return true;
  }

  /** Updates `size`, and opens the path anew if the file has been moved or deleted. */
  follow(): void {
    if (this.isAtPath()) return;
    this.close();
    this.open();
  }

  /** Updates `size` by reading the file's end, which costs a third of a `follow`. */
  readSize(): void {
    const { descriptor, isReadable } = this.open();
    if (!isReadable) return;
    const start = Math.max(this.size - 1, 0);
    const count = this.readTail(start, TAIL_BYTES);
    if (count <= 0 || count === TAIL_BYTES) this.size = fs.fstatSync(descriptor).size;
    else {
      this.size = start + count;
      if (tail?.[count - 1] === LINE_FEED) this.wholeAt = this.size;
    }
  }

  /** Lets the next line start afresh, if a writer died or ran out of space in mid-line. */
  endTornLine(): void {
    const opened = this.open();
    if (this.endsInOwnLine || this.size === 0) return;
    // What cannot be read is torn only if a write here left it so.
    if (!(opened.isReadable ? this.endsInMidLine(opened) : this.wholeAt < 0)) return;
    debug(`${this.path} ends in a torn line`);
    const isHalfEnded =
      opened.isReadable && this.readTail(this.size - 1, 1) > 0 && tail?.[0] === CARRIAGE_RETURN;
    try {
      this.append(Buffer.from(isHalfEnded ? '\n' : this.eol));
    } catch (error) {
      throw afterWriting(0, error);
    }
  }

  append(bytes: Uint8Array): void {
    const { descriptor, isRegular } = this.open();
    const maxWaitMs = isRegular ? MAX_REFUSAL_MS : MAX_STALL_MS;
    try {
      writeFully(descriptor, bytes, this.isStalled ? 0 : maxWaitMs);
    } catch (error) {
      this.noteFailure(error as { written: number }, bytes.length);
      throw error;
    }
    this.isStalled = false;
    this.wholeAt = this.size += bytes.length;
    if (this.settings.isSynced && isRegular) this.sync(descriptor, bytes.length);
  }

  /** Moves the first `count` lines to the file. */
  appendLines(lines: Lines, count: number): void {
    lines.beginMove({ count, inode: this.stats.ino, offset: this.size });
    appendLines(this, lines, count);
  }

  /** On Windows, a descriptor that appends cannot truncate. */
  truncate(): void {
    if (!this.open().isRegular) return;
    const descriptor = retryWhileHeld(() => fs.openSync(this.path, fs.constants.O_WRONLY));
    try {
      fs.ftruncateSync(descriptor);
      this.size = this.wholeAt = 0;
    } finally {
      closeQuietly(descriptor);
    }
  }

  close(): void {
    const { opened } = this;
    this.opened = undefined;
    if (opened !== undefined) closeQuietly(opened.descriptor);
  }

  private open(): Opened {
    if (this.opened !== undefined) return this.opened;
    const [descriptor, isReadable] = retryWhileHeld(() => this.openDescriptor());
    let stats: BigIntStats;
    try {
      stats = fs.fstatSync(descriptor, { bigint: true });
    } catch (error) {
      closeQuietly(descriptor);
      throw error;
    }
    const isRegular = stats.isFile();
    if (this.settings.isSynced && isRegular && stats.size === 0n)
      syncFolder(path.dirname(this.path));
    const isStillTorn = this.wholeAt < 0 && isRegular && stats.ino === this.lastSeen?.ino;
    this.lastSeen = stats;
    this.size = isRegular ? Number(stats.size) : 0;
    this.wholeAt = isStillTorn ? -1 : 0;
    return (this.opened = { descriptor, stats, isRegular, isReadable: isReadable && isRegular });
  }

  /** Without `O_NONBLOCK`, opening a FIFO that has no reader would wait for ever. */
  private openDescriptor(): [descriptor: number, isReadable: boolean] {
    const { O_APPEND, O_NONBLOCK = 0, O_RDWR, O_WRONLY } = fs.constants;
    const { mode } = this.settings;
    const open = (access: number): number =>
      openOrCreate(this.path, access | O_APPEND | O_NONBLOCK, mode, this.accessForNewFile());
    const found = statIfPresent(this.path);
    if (found === undefined) createFolder(path.dirname(this.path), mode, 'parent');
    else if (!found.isFile()) {
      // Windows opens a folder as if it were a file.
      if (process.platform === 'win32' && found.isDirectory()) {
        throw Object.assign(new Error(`EISDIR: ${this.path} is a folder`), { code: 'EISDIR' });
      }
      if (this.settings.isRegular && !found.isDirectory()) {
        throw new Error(`${this.path} is not a regular file, so it cannot rotate`);
      }
      // To open a FIFO for reading would hide that its reader has gone.
      return [open(O_WRONLY), false];
    }
    try {
      return [open(O_RDWR), true];
    } catch (error) {
      if (errorCode(error) !== 'EACCES') throw error;
      return [open(O_WRONLY), false];
    }
  }

  /** That of the file which was last at the path. The option `mode` can narrow one's own file's. */
  private accessForNewFile(): Access | undefined {
    if (!this.lastSeen?.isFile()) return undefined;
    const [uid, gid] = [Number(this.lastSeen.uid), Number(this.lastSeen.gid)];
    const allowed = uid === process.geteuid?.() ? (this.settings.mode ?? 0o777) : 0o777;
    return { uid, gid, mode: Number(this.lastSeen.mode) & allowed };
  }

  /**
   * Whether the file ends in a line that nobody is going to finish. If the read fails, it may: an
   * empty line does less harm than a record that is joined to a torn one.
   */
  private endsInMidLine({ descriptor }: Opened): boolean {
    const count = this.readTail(this.size - 1, 1);
    if (count < 0) return true;
    if (count === 0 || tail?.[0] === LINE_FEED) return false;
    try {
      // Another process's write shows page by page. This changes nothing, but waits for its end.
      fs.fchownSync(descriptor, -1, -1);
    } catch {
      sleepSync(2);
    }
    const { size } = this;
    return (this.size = fs.fstatSync(descriptor).size) === size;
  }

  /** A file that cannot be read may still be written, so a failure only gives -1. */
  private readTail(position: number, length: number): number {
    tail ??= Buffer.allocUnsafeSlow(TAIL_BYTES);
    try {
      return fs.readSync(this.open().descriptor, tail, 0, length, position);
    } catch (error) {
      // A stack overflow says nothing about the file.
      if (errorCode(error) === undefined) throw error;
      return -1;
    }
  }

  private noteFailure(error: { written: number }, length: number): void {
    this.isStalled = errorCode(error) === 'EAGAIN';
    this.size += error.written;
    if (error.written > 0 && error.written < length) this.wholeAt = -1;
  }

  private sync(descriptor: number, written: number): void {
    try {
      fs.fdatasyncSync(descriptor);
    } catch (error) {
      throw afterWriting(written, error);
    }
  }
}

/** Not `throwIfNoEntry`, which on newer Node.js also hides that a folder of the path is a file. */
function statIfPresent(file: string): Stats | undefined {
  try {
    return fs.statSync(file);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    return undefined;
  }
}
