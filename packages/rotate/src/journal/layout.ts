// A journal file, with every number little-endian:
//
//       0  "@log/journal 1\n"
//      16  how many records have ever been committed: 16 bits, and their complement
//      32  two cursors. They are written in turn, so a death in mid-write leaves the other whole
//     128  the metadata: its length, its checksum, and JSON
//   1,024  the index. For each record: where it ends, its checksum, and its time
//  66,560  the records, back to back, so that one write moves them all

import type { RotatingFileOptions } from '../options/options.js';
import { checksum, mix } from './checksum.js';

export const MAGIC = '@log/journal ';
export const VERSION = 1;
export const FIRST_LINE = `${MAGIC}${VERSION}\n`;

const COMMITTED = 16;
const CURSORS = 32;
export const CURSOR_LENGTH = 48;
export const METADATA = 128;
export const INDEX = 1024;
export const ENTRY_LENGTH = 16;
export const MAX_RECORDS = 4096;
export const RECORDS = INDEX + MAX_RECORDS * ENTRY_LENGTH;
export const JOURNAL_LENGTH = 320 * 1024;

/** How far the records have got. `done` and `moving` count from the start of the index. */
export interface Cursor {
  /**
   * Increases with each write. Of the two stored cursors, the one with the higher serial is
   * current.
   */
  readonly serial: number;
  /** How many records came before the first of the index. It seeds the checksums. */
  readonly base: number;
  /** The records below this are in the log. */
  readonly done: number;
  /** The records from `done` up to this may be in the file `inode`, at `offset` or later. */
  readonly moving: number;
  readonly inode: bigint;
  readonly offset: number;
}

export const FIRST_CURSOR: Cursor = {
  serial: 0,
  base: 0,
  done: 0,
  moving: 0,
  inode: 0n,
  offset: 0,
};

/** What a journal records about its writer. It is stored as JSON, so the keys must not change. */
export interface JournalMetadata {
  /**
   * The writer's thread, from `formatHolder`. It is empty once the writer has abandoned the
   * journal.
   */
  readonly signature: string;
  /** The writer's options, for a recovery that runs without a sink. */
  readonly options: Pick<
    RotatingFileOptions,
    'maxSize' | 'every' | 'timeZone' | 'eol' | 'mode' | 'format'
  >;
  /** Set by a recovery: how many records it found, before it added its note to them. */
  readonly recovered?: number;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The contents of a journal that holds no record. */
export function emptyJournal(length: number, metadata: JournalMetadata): Buffer {
  const image = Buffer.alloc(length);
  const view = viewOf(image);
  image.write(FIRST_LINE);
  writeCommitted(view, 0);
  writeCursor(view, FIRST_CURSOR);
  const end =
    METADATA + 8 + image.write(JSON.stringify(metadata), METADATA + 8, INDEX - METADATA - 8);
  view.setUint32(METADATA, end, true);
  view.setInt32(METADATA + 4, checksum(view, METADATA + 8, end, 0), true);
  return image;
}

export function readMetadata(header: Buffer): JournalMetadata | undefined {
  const view = viewOf(header);
  const end = view.getUint32(METADATA, true);
  if (end <= METADATA + 8 || end > INDEX) return undefined;
  if (view.getInt32(METADATA + 4, true) !== checksum(view, METADATA + 8, end, 0)) return undefined;
  return JSON.parse(header.toString('utf8', METADATA + 8, end)) as JournalMetadata;
}

/** Uses a single memory write, so that a kill cannot leave the count half-written. */
export function writeCommitted(view: DataView, total: number): void {
  view.setInt32(COMMITTED, (total & 0xffff) | (~total << 16), true);
}

/** How many entries of the index were committed. */
export function readCommitted(view: DataView, { base }: Cursor): number | undefined {
  const [total, complement] = [
    view.getUint16(COMMITTED, true),
    view.getUint16(COMMITTED + 2, true),
  ];
  return total + complement === 0xffff ? (total - base) & 0xffff : undefined;
}

/** Writes the cursor over the older of the two stored ones, and returns that offset. */
export function writeCursor(view: DataView, cursor: Cursor): number {
  const at = CURSORS + (cursor.serial % 2) * CURSOR_LENGTH;
  view.setFloat64(at, cursor.serial, true);
  view.setFloat64(at + 8, cursor.offset, true);
  view.setBigUint64(at + 16, BigInt.asUintN(64, cursor.inode), true);
  view.setInt32(at + 24, cursor.base, true);
  view.setUint32(at + 28, cursor.done, true);
  view.setUint32(at + 32, cursor.moving, true);
  view.setInt32(at + 36, checksum(view, at, at + 36, 0), true);
  return at;
}

export function readCursor(view: DataView): Cursor | undefined {
  return [CURSORS, CURSORS + CURSOR_LENGTH]
    .filter((at) => view.getInt32(at + 36, true) === checksum(view, at, at + 36, 0))
    .map((at) => ({
      serial: view.getFloat64(at, true),
      offset: view.getFloat64(at + 8, true),
      inode: view.getBigUint64(at + 16, true),
      base: view.getInt32(at + 24, true),
      done: view.getUint32(at + 28, true),
      moving: view.getUint32(at + 32, true),
    }))
    .sort((a, b) => b.serial - a.serial)[0];
}

export function startOf(view: DataView, index: number): number {
  return index === 0 ? RECORDS : view.getUint32(INDEX + (index - 1) * ENTRY_LENGTH, true);
}

export function timeOf(view: DataView, index: number): number {
  return view.getFloat64(INDEX + index * ENTRY_LENGTH + 8, true);
}

/** Covers a record's bytes, time and number, so that leftovers of an earlier batch do not match. */
export function recordChecksum(
  view: DataView,
  entry: number,
  number: number,
  start: number,
  end: number,
): number {
  let seed = mix(0, number);
  seed = mix(seed, view.getInt32(entry + 8, true));
  seed = mix(seed, view.getInt32(entry + 12, true));
  return checksum(view, start, end, seed);
}
