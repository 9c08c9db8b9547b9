import fs from 'node:fs';
import { closeQuietly, openStateFile, retryWhileHeld } from '@log/core/internal';
import { loadNative, unlessMissing, type Mapping } from '@log/lock/internal';
import { statePath } from '../log-files/paths.js';
import { createAnew, readAt, remove, withFile, writeAt } from '../util/fs.js';
import {
  CURSOR_LENGTH,
  FIRST_CURSOR,
  HEADER_LENGTH,
  METADATA,
  viewOf,
  writeCursor,
  writeMetadata,
  type Cursor,
  type JournalMetadata,
} from './layout.js';

export function journalPath(livePath: string, id: string): string {
  return statePath(livePath, `${id}.journal`);
}

/** A journal's file, open for writing. While it is, the kernel's lock on it shows that. */
export class JournalFile {
  private descriptor: number | undefined;
  private readonly inode: bigint;
  private readonly length: number;
  private readonly header: Buffer;
  private readonly words: DataView;
  private cursor = FIRST_CURSOR;
  private mapping: Mapping | undefined;

  /** Creates or replaces a journal atomically. Every byte of `image` is written: it has no holes. */
  constructor(
    readonly path: string,
    image: Buffer,
    private readonly metadata: JournalMetadata,
  ) {
    const tempFile = `${path}.part`;
    const descriptor = (this.descriptor = createAnew(tempFile, 0o600));
    try {
      const native = loadNative();
      const isLocked =
        typeof native !== 'string' && native.lock(descriptor, 'exclusive') === 'done';
      writeMetadata(image, { ...metadata, isLocked });
      writeAt(descriptor, image, 0);
      this.inode = fs.fstatSync(descriptor, { bigint: true }).ino;
      retryWhileHeld(() => fs.renameSync(tempFile, path));
    } catch (error) {
      this.close();
      remove(tempFile);
      throw error;
    }
    this.length = image.length;
    this.header = Buffer.alloc(HEADER_LENGTH, image);
    this.words = viewOf(this.header);
  }

  /** False once the file has been deleted, replaced, cut short or closed. */
  isIntact(): boolean {
    if (this.descriptor === undefined) return false;
    try {
      const now = unlessMissing(() => fs.statSync(this.path, { bigint: true }));
      return now?.ino === this.inode && now.size >= this.length;
    } catch {
      // A program that has dropped its privileges may no longer look, and can still write.
      return true;
    }
  }

  /** Throws where a write to the mapping would raise SIGBUS, as on a disk that is read-only now. */
  probe(): void {
    this.write(this.header, 0, 1);
  }

  write(bytes: Uint8Array, position: number, length: number = bytes.length): void {
    // Windows does not promise that a mapping and a descriptor see each other's writes.
    if (this.mapping !== undefined && process.platform === 'win32') {
      this.mapping.bytes.set(bytes.subarray(0, length), position);
    } else writeAt(this.open(), bytes, position, length);
  }

  saveCursor(change: Partial<Cursor>): void {
    const cursor = { ...this.cursor, ...change, serial: this.cursor.serial + 1 };
    const at = writeCursor(this.words, cursor);
    this.write(this.header.subarray(at, at + CURSOR_LENGTH), at);
    this.cursor = cursor;
  }

  /** Lets a recovery take the journal while this thread lives. */
  disown(isClosed: boolean): void {
    writeMetadata(this.header, { ...this.metadata, signature: '', ...(isClosed && { isClosed }) });
    this.write(this.header.subarray(METADATA), METADATA);
  }

  /** Maps the whole file. It is valid until `unmap`. */
  map(): Uint8Array {
    const native = loadNative();
    if (typeof native === 'string') throw new Error(native);
    // A mapping keeps the lock of its descriptor, and outlives a worker that is terminated.
    this.mapping = withFile(openStateFile(this.path, fs.constants.O_RDWR), (descriptor) => {
      const { ino, blocks } = fs.fstatSync(descriptor, { bigint: true });
      if (ino !== this.inode) throw new Error(`${this.path} has been replaced`);
      if (Number(blocks) * 512 < this.length)
        throw new Error(`the file system has not allocated ${this.path}`);
      return native.map(descriptor, this.length);
    });
    return this.mapping.bytes;
  }

  unmap(): void {
    const { mapping } = this;
    this.mapping = undefined;
    mapping?.unmap();
  }

  /** Reads through the descriptor, which fails with an error where the mapping would with a signal. */
  read(position: number, length: number): Buffer {
    // Windows lets nobody cut a mapped file short, and its descriptor may not see the mapping's writes.
    if (this.mapping !== undefined && process.platform === 'win32') {
      return Buffer.from(this.mapping.bytes.subarray(position, position + length));
    }
    return readAt(this.open(), position, length);
  }

  close(): void {
    const { descriptor } = this;
    this.unmap();
    this.descriptor = undefined;
    if (descriptor !== undefined) closeQuietly(descriptor);
  }

  private open(): number {
    if (this.descriptor === undefined) throw new Error(`${this.path} is closed`);
    return this.descriptor;
  }
}
