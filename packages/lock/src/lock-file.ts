import fs from 'node:fs';
import { dirname } from 'node:path';
import { closeQuietly } from '@log/core/internal';
import type { FilePolicy } from './file-policy.js';
import { parseHolder, formatHolder, type HolderInfo } from './holder.js';
import type { Access } from './own-claim.js';
import { isDenied, succeeds, unlessMissing } from './system/errors.js';
import type { Native } from './system/native.js';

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
  readonly inode: bigint;
  private readonly path: string;
  private readonly files: FilePolicy;
  private readonly openedBy = process.geteuid?.();
  private descriptor: number;
  /** `unknown` during a call of the kernel, and so after one that failed or was cut off. */
  private flock: 'free' | 'held' | 'unknown' = 'free';
  private native: Native | undefined;

  /** Opens the file to lock it, creating it and its folder as needed. */
  static create(path: string, files: FilePolicy): LockFile {
    const open = (): number => files.open(path, fs.constants.O_RDWR, 0o660);
    let descriptor = unlessMissing(open);
    if (descriptor === undefined) {
      files.createLockFolder(dirname(path));
      descriptor = open();
    }
    return new LockFile(path, files, descriptor, true);
  }

  /** Returns `undefined` if the file does not exist. */
  static open(path: string, files: FilePolicy, flags: number): LockFile | undefined {
    const descriptor = unlessMissing(() => files.open(path, flags));
    return descriptor === undefined ? undefined : new LockFile(path, files, descriptor, false);
  }

  private constructor(path: string, files: FilePolicy, descriptor: number, writesPrefix: boolean) {
    this.path = path;
    this.files = files;
    this.descriptor = descriptor;
    try {
      const stats = fs.fstatSync(descriptor, { bigint: true });
      if (!stats.isFile()) throw this.notALock('is not a regular file');
      this.inode = stats.ino;
      const text = this.read();
      this.checkFormat(text);
      // Only the prefix is written, because another handle may already have recorded itself after it.
      if (writesPrefix && text.length < PREFIX.length) this.write(PREFIX);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get mayBeLocked(): boolean {
    return this.flock !== 'free';
  }

  /**
   * Returns false once the file has been deleted or replaced. Locking it would then exclude nobody.
   */
  isCurrent(): boolean {
    return this.files.stat(this.path)?.ino === this.inode;
  }

  /** Whether `error` comes of the process having dropped its privileges since it opened the file. */
  explainsDenial(error: unknown): boolean {
    return isDenied(error) && process.geteuid?.() !== this.openedBy;
  }

  /** `access` must be the same in every call. */
  lock(native: Native, access: Access): 'done' | 'busy' | 'unsupported' {
    if (this.flock === 'held') return 'done';
    // Windows does not grant a lock again to the handle that has it.
    if (this.flock === 'unknown') this.unlock();
    this.native = native;
    this.flock = 'unknown';
    const outcome = native.lock(this.descriptor, access);
    this.flock = outcome === 'done' ? 'held' : 'free';
    return outcome;
  }

  /** Returns false if the kernel may still hold the lock, which `close` then frees. */
  unlock(): boolean {
    if (this.flock === 'free') return true;
    this.flock = 'unknown';
    try {
      if (this.native?.lock(this.descriptor, 'unlock') !== 'done') return false;
    } catch (error) {
      if (error instanceof RangeError) throw error;
      return false;
    }
    this.flock = 'free';
    return true;
  }

  readHolder(): HolderInfo | undefined {
    return parseHolder(this.read().slice(PREFIX.length).trimEnd());
  }

  /** Records this thread as the holder. Returns false if the write fails, as on a full disk. */
  writeHolder(): boolean {
    return this.write(`${(PREFIX + formatHolder(Date.now())).padEnd(LENGTH - 1)}\n`);
  }

  /** Only under the kernel's lock. Throws if the file may still name a holder. */
  clearHolder(): void {
    if (this.write(LINE_WITHOUT_HOLDER)) return;
    // Cutting a file needs no space.
    if (succeeds(() => fs.ftruncateSync(this.descriptor, PREFIX.length))) return;
    if (this.readHolder()) fs.writeSync(this.descriptor, LINE_WITHOUT_HOLDER, 0, 'latin1');
  }

  /** It may be called again, and then closes no descriptor that has been reused. */
  close(): void {
    // First, so that a descriptor that leaks because the rest is cut off holds no lock.
    this.unlock();
    const descriptor = this.descriptor;
    this.descriptor = -1;
    this.flock = 'free';
    if (descriptor !== -1) closeQuietly(descriptor);
  }

  get isOpen(): boolean {
    return this.descriptor !== -1;
  }

  private checkFormat(stored: string): void {
    // Power loss can leave a file of zeros, and a short write a part of the prefix.
    const text = stored.replaceAll('\0', '');
    if (PREFIX.startsWith(text) || text.startsWith(PREFIX)) return;
    const version = text.startsWith(MAGIC) ? parseInt(text.slice(MAGIC.length), 10) : NaN;
    if (version > VERSION) {
      throw new Error(
        `${this.path} has lock format ${version}, and this version of @log/lock knows only ${VERSION}`,
      );
    }
    throw this.notALock('holds other data');
  }

  private notALock(reason: string): Error {
    const error = new Error(`${this.path} ${reason}: give the lock a file of its own`);
    return Object.assign(error, { code: 'ENOTALOCK' });
  }

  private read(): string {
    const bytes = Buffer.allocUnsafe(LENGTH);
    return bytes.toString('latin1', 0, fs.readSync(this.descriptor, bytes, 0, LENGTH, 0));
  }

  private write(text: string): boolean {
    try {
      return fs.writeSync(this.descriptor, text, 0, 'latin1') === text.length;
    } catch (error) {
      if (error instanceof RangeError) throw error;
      return false;
    }
  }
}
