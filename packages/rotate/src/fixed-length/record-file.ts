import fs from 'node:fs';
import { dirname } from 'node:path';
import { createFolder } from '@log/core/internal';
import { EOL, MAX_RECORD_BYTES } from './columns.js';
import { checksumOf, Header, IN_ORDER, type State } from './header.js';
import { readHead, Ring, storageOf, type Storage } from './ring.js';

/** What all the files of one sink have in common. */
export interface FileSettings {
  readonly header: Header;
  readonly mode: number;
}

interface Opened {
  readonly descriptor: number;
  readonly storage: Storage;
  readonly stats: fs.BigIntStats;
}

/**
 * Writes a fixed-length file so that a kill at any point leaves it readable. The caller must hold
 * the file's lock.
 */
export class RecordFile {
  private readonly header: Header;
  private readonly mode: number;
  private opened: Opened | undefined;

  constructor(
    readonly path: string,
    settings: FileSettings,
  ) {
    this.header = settings.header;
    this.mode = settings.mode;
  }

  /**
   * Throws if the path holds anything but a file with these columns. It only reads, and needs no
   * lock.
   */
  check(): void {
    const stats = fs.statSync(this.path, { throwIfNoEntry: false });
    if (stats === undefined) return;
    if (!stats.isFile()) throw new Error(`${this.path} is not a plain file`);
    const descriptor = fs.openSync(this.path, 'r+');
    try {
      const storage = storageOf(descriptor);
      if (storage.size() > 0) this.checkContent(storage);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** Reads the state of the file that is at the path now, and creates the file if it is missing. */
  load(): Ring {
    const stats = fs.statSync(this.path, { bigint: true, throwIfNoEntry: false });
    const known = this.opened?.stats;
    const isSame = stats !== undefined && stats.ino === known?.ino && stats.dev === known.dev;
    if (!isSame) this.close();
    const { storage } = this.open();
    const size = isSame ? Number(stats.size) : storage.size();
    if (size > 0) return new Ring(storage, this.header, this.stateIn(storage), size);
    this.mark(IN_ORDER);
    return new Ring(storage, this.header, IN_ORDER);
  }

  /** Appends a record or, once the file has `maxCount` records, overwrites the oldest. */
  put(ring: Ring, record: Uint8Array, maxCount: number): void {
    if (ring.state.kind !== 'wrapped' && ring.slots < maxCount) return this.append(ring, record);
    let number = ring.last + 1;
    // Subtracting a multiple of the slot count shortens the number, and keeps each record's slot.
    if (number > this.header.maxNumber) number = ring.slots + ((number - 1) % ring.slots) + 1;
    this.mark({ kind: 'wrapped', number, checksum: checksumOf(record) });
    this.write(record, ring.positionOf(number));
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

  /** Replaces the file with one that has its newest `maxCount` records in order. */
  rewriteInOrder(ring: Ring, maxCount: number, scratchPath: string): void {
    const { mode, uid, gid } = fs.statSync(this.path);
    const descriptor = fs.openSync(scratchPath, 'w', 0o600);
    try {
      fs.fchmodSync(descriptor, mode);
      if (process.getuid?.() === 0) fs.fchownSync(descriptor, uid, gid);
      fs.writeFileSync(descriptor, this.header.encode(IN_ORDER));
      for (const { bytes } of ring.chunks(ring.last - maxCount + 1))
        fs.writeFileSync(descriptor, bytes);
      fs.fdatasyncSync(descriptor);
      this.close();
      fs.renameSync(scratchPath, this.path);
    } finally {
      fs.closeSync(descriptor);
      fs.rmSync(scratchPath, { force: true });
    }
  }

  close(): void {
    const { opened } = this;
    this.opened = undefined;
    if (opened !== undefined) fs.closeSync(opened.descriptor);
  }

  private open(): Opened {
    if (this.opened !== undefined) return this.opened;
    this.check();
    createFolder(dirname(this.path), this.mode);
    const descriptor = fs.openSync(
      this.path,
      fs.constants.O_RDWR | fs.constants.O_CREAT,
      this.mode,
    );
    const stats = fs.fstatSync(descriptor, { bigint: true });
    return (this.opened = { descriptor, stats, storage: storageOf(descriptor) });
  }

  private write(bytes: Uint8Array, position: number): void {
    const { descriptor } = this.open();
    for (let done = 0; done < bytes.length;) {
      done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
    }
  }

  private checkContent(storage: Storage): void {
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
