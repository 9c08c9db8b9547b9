import fs from 'node:fs';
import { dirname } from 'node:path';
import { createFolder } from '@log/core/internal';
import { parseHolder, formatHolder, type HolderInfo } from './holder.js';
import { unlessMissing } from './system/errors.js';
import type { LockOperation, Native } from './system/native.js';

const MAGIC = '@log/lock ';
const VERSION = 1;
const PREFIX = `${MAGIC}${VERSION} `;
const LENGTH = 256;
const LINE_WITHOUT_HOLDER = `${PREFIX.padEnd(LENGTH - 1)}\n`;

/**
 * The file that the kernel locks. Its one line gives the format's version and, while the kernel's
 * lock is held exclusively, names the holder.
 */
export class LockFile {
  private readonly path: string;
  private readonly descriptor: number;
  private readonly inode: number;

  /** Opens the file to lock it, creating it and its folder as needed. */
  static create(path: string): LockFile {
    const open = (): number => fs.openSync(path, fs.constants.O_RDWR | fs.constants.O_CREAT, 0o660);
    let descriptor = unlessMissing(open);
    if (descriptor === undefined) {
      createFolder(dirname(path), 0o777);
      descriptor = open();
    }
    const file = new LockFile(path, descriptor);
    // Only the prefix is written, because another handle may already have recorded itself after it.
    if (file.read() === '') file.write(PREFIX);
    return file;
  }

  /** Opens the file for reading. Returns `undefined` if it does not exist. */
  static inspect(path: string): LockFile | undefined {
    return unlessMissing(() => new LockFile(path, fs.openSync(path, 'r')));
  }

  private constructor(path: string, descriptor: number) {
    this.path = path;
    this.descriptor = descriptor;
    try {
      this.inode = fs.fstatSync(descriptor).ino;
      this.checkFormat();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /**
   * Returns false once the file has been deleted or replaced. Locking it would then exclude nobody.
   */
  isCurrent(): boolean {
    return fs.statSync(this.path, { throwIfNoEntry: false })?.ino === this.inode;
  }

  flock(native: Native, operation: LockOperation): 'done' | 'busy' | 'unsupported' {
    return native.lock(this.descriptor, operation);
  }

  readHolder(): HolderInfo | undefined {
    return parseHolder(this.read().slice(PREFIX.length).trimEnd());
  }

  /** Records this thread as the holder. Returns false if the write fails, as on a full disk. */
  writeHolder(): boolean {
    return this.write(`${(PREFIX + formatHolder(Date.now())).padEnd(LENGTH - 1)}\n`);
  }

  clearHolder(): void {
    this.write(LINE_WITHOUT_HOLDER);
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }

  private checkFormat(): void {
    // Power loss can leave a file of zeros.
    const text = this.read().replaceAll('\0', '');
    if (text === '' || text.startsWith(PREFIX)) return;
    const version = text.startsWith(MAGIC) ? parseInt(text.slice(MAGIC.length), 10) : NaN;
    if (version > VERSION) {
      throw new Error(
        `${this.path} has lock format ${version}, and this version of @log/lock knows only ${VERSION}`,
      );
    }
    const error = new Error(`${this.path} holds other data: give the lock a file of its own`);
    throw Object.assign(error, { code: 'ENOTALOCK' });
  }

  private read(): string {
    const bytes = Buffer.allocUnsafe(LENGTH);
    return bytes.toString('latin1', 0, fs.readSync(this.descriptor, bytes, 0, LENGTH, 0));
  }

  private write(text: string): boolean {
    try {
      return fs.writeSync(this.descriptor, text, 0, 'latin1') === text.length;
    } catch {
      return false;
    }
  }
}
