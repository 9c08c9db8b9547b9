import fs from 'node:fs';
import { dirname } from 'node:path';
import {
  closeQuietly,
  createFolder,
  DEFAULT_FILE_MODE,
  openOrCreate,
  openStateFile,
  retryWhileHeld,
} from '@log/core/internal';
import { succeeds, unlessMissing } from '@log/lock/internal';
import { remove, unlessDenied, withFile, writeAt } from '../util/fs.js';
import { EOL, MAX_RECORD_BYTES } from './columns.js';
import { checksumOf, Header, IN_ORDER, type State } from './header.js';
import { replaceFile, settleReplacement } from './replace.js';
import { readHead, Ring, storageOf, type Storage } from './ring.js';

/** What all the files of one sink have in common. */
export interface FileSettings {
  readonly header: Header;
  readonly mode: number | undefined;
}

interface Opened {
  readonly descriptor: number;
  readonly storage: Storage;
  readonly stats: fs.BigIntStats;
}

// Windows has only the first. Without the second, a FIFO put at the path could block for ever.
const { O_RDWR, O_NONBLOCK = 0 } = fs.constants;

/**
 * Writes a fixed-length file so that a kill at any point leaves it readable. The caller must hold
 * the file's lock.
 */
export class RecordFile {
  /** Who may use the file if it has to be created: those of the file that was last at the path. */
  access: Pick<fs.Stats, 'uid' | 'gid' | 'mode'> | undefined;
  private readonly header: Header;
  private readonly mode: number | undefined;
  private opened: Opened | undefined;

  /** `onError` hears of a failure that has cost no record. */
  constructor(
    readonly path: string,
    private readonly role: 'live' | 'archive' | 'waiting',
    settings: FileSettings,
    private readonly onError: (error: unknown) => void,
  ) {
    this.header = settings.header;
    this.mode = settings.mode;
  }

  /**
   * Throws if the path holds anything but a file with these columns. It only reads, and needs no
   * lock.
   */
  check(): void {
    if (!this.isPresent()) return;
    const open = (): number => retryWhileHeld(() => fs.openSync(this.path, O_RDWR | O_NONBLOCK));
    const descriptor = unlessMissing(open);
    if (descriptor === undefined) return;
    withFile(descriptor, () => this.checkContent(storageOf(descriptor)));
  }

  /** Reads the state of the file that is at the path now, and creates the file if it is missing. */
  load(): Ring {
    const known = this.statIfAtPath();
    if (known === undefined) this.close();
    const { storage, stats } = this.open();
    this.noteAccess(known ?? stats);
    const size = Number((known ?? stats).size);
    if (!this.isBlank(storage, size)) {
      return new Ring(storage, this.header, this.stateIn(storage), size);
    }
    this.mark(IN_ORDER);
    return new Ring(storage, this.header, IN_ORDER);
  }

  /**
   * Appends a record or, once the file has `maxCount` records, overwrites the oldest. It throws only
   * if the record is not in the file.
   */
  put(ring: Ring, record: Uint8Array, maxCount: number): void {
    try {
      if (ring.state.kind !== 'wrapped' && ring.slots < maxCount) this.append(ring, record);
      else this.overwriteOldest(ring, record);
    } catch (error) {
      // A short write is enough if it lacks only the line ending, or bytes that were there already.
      if (!this.hasGained(ring, record)) throw error;
      this.onError(error);
    }
  }

  /** Writes records after the last whole one of a file that has not wrapped. */
  append(ring: Ring, records: Uint8Array): void {
    const end = (ring.slots + 1) * this.header.size;
    // A file that was emptied may still have the mark of what it held.
    if (ring.slots === 0) this.mark(IN_ORDER);
    else if (ring.size < end) this.write(Buffer.from(EOL), end - EOL.length);
    this.write(records, end);
  }

  mark(state: State): void {
    this.write(this.header.encode(state), 0);
  }

  clear(): void {
    fs.ftruncateSync(this.open().descriptor, this.header.size);
    this.mark(IN_ORDER);
  }

  /** Starts a record with a zero, as no record does. That needs no space, and cannot be torn. */
  erase(ring: Ring, number: number): void {
    this.write(new Uint8Array(1), ring.positionOf(number));
  }

  /** Replaces the file with one that has its newest `maxCount` records in order. */
  rewriteInOrder(ring: Ring, maxCount: number): void {
    replaceFile(this.path, (descriptor) => {
      let position = 0;
      const add = (bytes: Uint8Array): void => {
        writeAt(descriptor, bytes, position);
        position += bytes.length;
      };
      add(this.header.encode(IN_ORDER));
      for (const { bytes } of ring.chunks(ring.last - maxCount + 1)) add(bytes);
      this.close();
    });
  }

  close(): void {
    const { opened } = this;
    this.opened = undefined;
    if (opened !== undefined) closeQuietly(opened.descriptor);
  }

  private overwriteOldest(ring: Ring, record: Uint8Array): void {
    let number = ring.last + 1;
    // Subtracting a multiple of the slot count shortens the number, and keeps each record's slot.
    if (number > this.header.maxNumber) number = ring.slots + ((number - 1) % ring.slots) + 1;
    this.mark({ kind: 'wrapped', number, checksum: checksumOf(record) });
    this.write(record, ring.positionOf(number));
  }

  private hasGained(before: Ring, record: Uint8Array): boolean {
    let isThere = false;
    succeeds(() => {
      const now = this.load();
      isThere = now.count > 0 && now.last !== before.last && now.read(now.last, 1).equals(record);
    });
    return isThere;
  }

  /** A link in the state folder is not followed. */
  private stat(): fs.BigIntStats | undefined {
    const look = this.role === 'waiting' ? fs.lstatSync : fs.statSync;
    return unlessMissing(() => look(this.path, { bigint: true, throwIfNoEntry: false }));
  }

  private isPresent(): boolean {
    const stats = this.stat();
    if (stats === undefined || stats.isFile()) return stats !== undefined;
    throw new Error(`${this.path} is not a plain file`);
  }

  /** Gives `undefined` if the file is not open, or has been moved or deleted. */
  private statIfAtPath(): fs.BigIntStats | undefined {
    if (this.opened === undefined) return undefined;
    const { descriptor, stats } = this.opened;
    // A program that has dropped its privileges may no longer look, and can still write.
    const [now] = unlessDenied(() => [this.stat()]) ?? [fs.fstatSync(descriptor, { bigint: true })];
    return now?.ino === stats.ino && now.dev === stats.dev ? now : undefined;
  }

  /** The option `mode` can narrow the access to one's own file. */
  private noteAccess(stats: fs.BigIntStats): void {
    const [uid, gid] = [Number(stats.uid), Number(stats.gid)];
    const isNarrowed = this.mode !== undefined && uid === process.geteuid?.();
    this.access = { uid, gid, mode: Number(stats.mode) & (isNarrowed ? this.mode : 0o777) };
  }

  private open(): Opened {
    if (this.opened !== undefined) return this.opened;
    const descriptor = this.openDescriptor();
    try {
      const storage = storageOf(descriptor);
      this.checkContent(storage);
      const stats = fs.fstatSync(descriptor, { bigint: true });
      return (this.opened = { descriptor, stats, storage });
    } catch (error) {
      closeQuietly(descriptor);
      throw error;
    }
  }

  private openDescriptor(): number {
    const { path, mode } = this;
    if (this.role === 'waiting') {
      if (this.stat()?.isFile() === false) remove(path);
      return retryWhileHeld(() => openStateFile(path, O_RDWR, mode ?? DEFAULT_FILE_MODE));
    }
    if (this.role === 'live') unlessDenied(() => settleReplacement(path));
    if (!this.isPresent()) createFolder(dirname(path), mode, 'parent');
    return retryWhileHeld(() => openOrCreate(path, O_RDWR | O_NONBLOCK, mode, this.access));
  }

  private write(bytes: Uint8Array, position: number): void {
    writeAt(this.open().descriptor, bytes, position);
  }

  /** Whether it is empty, or has only the start of a header, as a full disk leaves it. */
  private isBlank(storage: Storage, size: number): boolean {
    if (size >= this.header.size) return false;
    return storage.read(0, size).equals(this.header.encode(IN_ORDER).subarray(0, size));
  }

  private checkContent(storage: Storage): void {
    if (this.isBlank(storage, storage.size())) return;
    if (!new Ring(storage, this.header, this.stateIn(storage)).isRegular()) {
      throw new Error(`${this.path} has records that are not ${this.header.size} bytes long`);
    }
  }

  private stateIn(storage: Storage): State {
    const state = this.header.stateIn(readHead(storage, this.header.size));
    if (state !== undefined) return state;
    const other = Header.parse(readHead(storage, MAX_RECORD_BYTES), this.path);
    throw new Error(
      other === undefined
        ? `${this.path} does not start with the header of a fixed-length file, in UTF-8 with CR LF`
        : `${this.path} has the columns ${other.toString()}, and not ${this.header.toString()}`,
    );
  }
}
