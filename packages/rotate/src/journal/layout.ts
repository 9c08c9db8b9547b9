// A journal file, with every number little-endian. Both formats start with the same header:
//
//       0  "@log/journal 1\n" or "@log/journal 2\n"
//      16  format 1: how many records have ever been committed, in 16 bits, and their complement
//      32  two cursors. They are written in turn, so a death in mid-write leaves the other whole
//     128  the metadata: its length, its checksum, and JSON
//
// Format 1 is for a mapping, and has a fixed length:
//
//   1,024  the index. For each record: where it ends, its checksum, and its time
//  66,560  the records, back to back, so that one write moves them all
//
// Format 2 takes one write for each record, and grows as it is used:
//
//   1,024  for each record: its length, its checksum, its number, its time, and its bytes

import type { RotatingFileOptions } from '../options/options.js';
import { checksum, mix } from './checksum.js';

export const MAGIC = '@log/journal ';
export const INDEXED = 1;
export const FRAMED = 2;
export type JournalFormat = typeof INDEXED | typeof FRAMED;

const COMMITTED = 16;
const CURSORS = 32;
export const CURSOR_LENGTH = 48;
export const METADATA = 128;
export const HEADER_LENGTH = 1024;
const ENTRY_LENGTH = 16;
export const MAX_RECORDS = 4096;
export const RECORDS = HEADER_LENGTH + MAX_RECORDS * ENTRY_LENGTH;
export const FRAME_HEADER_LENGTH = 20;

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
  /** Whether the writer holds the kernel's lock on the journal. The first release did not say. */
  readonly isLocked?: boolean;
  /** Set by a writer that had no more use for the journal, and could not delete it. */
  readonly isClosed?: boolean;
}

export interface JournalRecord {
  readonly line: Buffer;
  readonly time: number;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function firstLine(format: JournalFormat): string {
  return `${MAGIC}${format}\n`;
}

/** The contents of a journal that holds no record, and no metadata yet. */
export function emptyJournal(format: JournalFormat, length: number): Buffer {
  const image = Buffer.alloc(length);
  const view = viewOf(image);
  image.write(firstLine(format));
  writeCommitted(view, 0);
  writeCursor(view, FIRST_CURSOR);
  return image;
}

export function writeMetadata(header: Buffer, metadata: JournalMetadata): void {
  const view = viewOf(header);
  const start = METADATA + 8;
  const end = start + header.write(JSON.stringify(metadata), start, HEADER_LENGTH - start);
  view.setUint32(METADATA, end, true);
  view.setInt32(METADATA + 4, checksum(view, start, end, 0), true);
}

export function readMetadata(header: Buffer): JournalMetadata | undefined {
  const view = viewOf(header);
  const end = view.getUint32(METADATA, true);
  if (end <= METADATA + 8 || end > HEADER_LENGTH) return undefined;
  if (view.getInt32(METADATA + 4, true) !== checksum(view, METADATA + 8, end, 0)) return undefined;
  return JSON.parse(header.toString('utf8', METADATA + 8, end)) as JournalMetadata;
}

/** Uses a single memory write, so that a kill cannot leave the count half-written. */
function writeCommitted(view: DataView, total: number): void {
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

/** Commits the bytes from `start` to `end` as the record at `place` of a journal of format 1. */
export function writeIndexEntry(
  view: DataView,
  place: number,
  base: number,
  start: number,
  end: number,
  time: number,
): void {
  const entry = HEADER_LENGTH + place * ENTRY_LENGTH;
  const number = (base + place) | 0;
  view.setUint32(entry, end, true);
  view.setFloat64(entry + 8, time, true);
  view.setInt32(entry + 4, recordChecksum(view, entry + 8, number, start, end), true);
  writeCommitted(view, number + 1);
}

/** The record at `place` of a journal of format 1, if it is whole. */
export function readIndexed(
  bytes: Buffer,
  view: DataView,
  place: number,
  base: number,
): JournalRecord | undefined {
  const entry = HEADER_LENGTH + place * ENTRY_LENGTH;
  const start = place === 0 ? RECORDS : view.getUint32(entry - ENTRY_LENGTH, true);
  const end = view.getUint32(entry, true);
  if (start < RECORDS || end <= start || end > bytes.length) return undefined;
  const sum = recordChecksum(view, entry + 8, (base + place) | 0, start, end);
  if (sum !== view.getInt32(entry + 4, true)) return undefined;
  return { line: bytes.subarray(start, end), time: view.getFloat64(entry + 8, true) };
}

/** Completes a frame of format 2, whose `length` bytes are in place after its header. */
export function writeFrameHeader(
  frame: DataView,
  length: number,
  number: number,
  time: number,
): void {
  frame.setUint32(0, length, true);
  frame.setInt32(8, number, true);
  frame.setFloat64(12, time, true);
  frame.setInt32(4, frameChecksum(frame, length, number), true);
}

/** The frame that starts at `at`, if it is whole and its place in the batch is `minPlace` or more. */
export function readFrame(
  bytes: Buffer,
  view: DataView,
  at: number,
  base: number,
  minPlace: number,
): { place: number; record: JournalRecord } | undefined {
  const [length, number] = [view.getUint32(at, true), view.getInt32(at + 8, true)];
  const [place, end] = [(number - base) | 0, at + FRAME_HEADER_LENGTH + length];
  if (place < minPlace || place >= MAX_RECORDS || length === 0 || end > bytes.length)
    return undefined;
  const frame = viewOf(bytes.subarray(at, end));
  if (frameChecksum(frame, length, number) !== frame.getInt32(4, true)) return undefined;
  const line = bytes.subarray(at + FRAME_HEADER_LENGTH, end);
  return { place, record: { line, time: frame.getFloat64(12, true) } };
}

function frameChecksum(frame: DataView, length: number, number: number): number {
  return recordChecksum(frame, 12, number, FRAME_HEADER_LENGTH, FRAME_HEADER_LENGTH + length);
}

/** Covers a record's bytes, time and number, so that leftovers of an earlier batch do not match. */
function recordChecksum(
  view: DataView,
  timeAt: number,
  number: number,
  start: number,
  end: number,
): number {
  let seed = mix(0, number);
  seed = mix(seed, view.getInt32(timeAt, true));
  seed = mix(seed, view.getInt32(timeAt + 4, true));
  return checksum(view, start, end, seed);
}
