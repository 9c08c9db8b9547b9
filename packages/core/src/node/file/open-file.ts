import type { BigIntStats } from 'node:fs';
import { debug } from '../../errors/diagnostics.js';
import { errorCode } from '../../errors/thrown.js';
import { fs, path, sleepSync } from '../../platform/node-builtins.js';
import { writeFully } from './descriptor.js';

export interface OpenFileSettings {
  /** For a new file. Default `0o640`. */
  readonly mode?: number;
  /** Whether each write waits for the disk. */
  readonly isSynced?: boolean;
}

export const DEFAULT_FILE_MODE = 0o640;
const LINE_FEED = 0x0a;

/** One file, open for appending. It stays the same file, whatever becomes of its path. */
export class OpenFile {
  readonly descriptor: number;
  /** As of the opening. In BigInts, because inode numbers can pass 2^53. */
  readonly stats: BigIntStats;
  private readonly isSynced: boolean;

  /** Creates the file and its folders as needed. */
  constructor(
    private readonly file: string,
    { mode = DEFAULT_FILE_MODE, isSynced = false }: OpenFileSettings,
    flags: 'a' | 'a+' = 'a',
  ) {
    try {
      this.descriptor = fs.openSync(file, flags, mode);
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw error;
      createFolder(path.dirname(file), mode);
      this.descriptor = fs.openSync(file, flags, mode);
    }
    this.stats = fs.fstatSync(this.descriptor, { bigint: true });
    this.isSynced = isSynced && this.stats.isFile();
    if (this.isSynced && this.stats.size === 0n) syncFolder(path.dirname(file));
  }

  /** Its size now, or `undefined` if it has been moved or deleted. */
  sizeAtPath(): number | undefined {
    try {
      const { ino, dev, size } = fs.statSync(this.file, { bigint: true });
      return ino === this.stats.ino && dev === this.stats.dev ? Number(size) : undefined;
    } catch (error) {
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
      // A program that has dropped its privileges may no longer look, and can still write.
      return fs.fstatSync(this.descriptor).size;
    }
  }

  /** Writes all the bytes, or throws as `writeFully` does. */
  append(bytes: Uint8Array): void {
    writeFully(this.descriptor, bytes);
    if (this.isSynced) fs.fdatasyncSync(this.descriptor);
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}

/** Whether a readable file of `size` bytes ends in a line that nobody is going to finish. */
export function endsInMidLine(descriptor: number, size: number): boolean {
  const last = Buffer.allocUnsafe(1);
  if (size === 0 || fs.readSync(descriptor, last, 0, 1, size - 1) === 0) return false;
  if (last[0] === LINE_FEED) return false;
  try {
    // Another process's write shows page by page. This changes nothing, but waits for its end.
    fs.fchownSync(descriptor, -1, -1);
  } catch {
    sleepSync(2);
  }
  return fs.fstatSync(descriptor).size === size;
}

/** Creates a folder that whoever may read files of `fileMode` may enter. */
export function createFolder(folder: string, fileMode: number = DEFAULT_FILE_MODE): void {
  // Not `recursive`, which loops for ever where a file system answers ENOENT, as /proc does.
  const parent = path.dirname(folder);
  if (parent !== folder && !fs.existsSync(parent)) createFolder(parent, fileMode);
  try {
    fs.mkdirSync(folder, { mode: 0o700 | fileMode | ((fileMode & 0o444) >> 2) });
  } catch (error) {
    if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) throw error;
  }
}

/** A new file's name is on the disk only once its folder is. Windows cannot sync a folder. */
export function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(folder, 'r');
    fs.fsyncSync(descriptor);
  } catch (error) {
    debug(`${folder} could not be synced: ${errorCode(error)}`);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
