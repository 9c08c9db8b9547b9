import fs from 'node:fs';
import { openIfRegular, readAt, withFile } from '../util/fs.js';
import {
  firstLine,
  FRAME_HEADER_LENGTH,
  FRAMED,
  HEADER_LENGTH,
  INDEXED,
  MAGIC,
  MAX_RECORDS,
  readCommitted,
  readCursor,
  readFrame,
  readIndexed,
  readMetadata,
  RECORDS,
  viewOf,
  type Cursor,
  type JournalMetadata,
  type JournalRecord,
} from './layout.js';

/** The header of a journal file. A part that is damaged is left `undefined`. */
export interface JournalHeader {
  readonly metadata?: JournalMetadata;
  readonly cursor?: Cursor;
}

export interface ParsedJournal extends JournalHeader {
  readonly bytes: Buffer;
  /** The whole records that are not known to be in the log. */
  readonly records: JournalRecord[];
  /** How many of `records` were being moved to the log. */
  readonly moving: number;
  /** Whether it may ever have held a record, and was not closed. */
  readonly isUsed: boolean;
  readonly isDamaged: boolean;
}

/** The whole records by their place in the batch, and how many the batch is known to have had. */
interface Found {
  readonly records: Map<number, JournalRecord>;
  readonly committed: number | undefined;
}

/** More than any writer makes, or a recovery that adds its warning. */
const MAX_JOURNAL_BYTES = 1280 * 1024;

/** Returns `undefined` if there is no such file. Throws if it has a newer format. */
export function readJournal(path: string): ParsedJournal | undefined {
  const bytes = read(path, MAX_JOURNAL_BYTES);
  return bytes && parseJournal(bytes);
}

export function readHeader(path: string): JournalHeader | undefined {
  const bytes = read(path, HEADER_LENGTH);
  return bytes && parseHeader(bytes);
}

/** Parses bytes that may be corrupt, and returns only the records whose checksums match. */
export function parseJournal(bytes: Buffer): ParsedJournal {
  const { metadata, cursor } = parseHeader(bytes);
  const nothing = { bytes, metadata, records: [], moving: 0 };
  if (metadata?.isClosed) return { ...nothing, isUsed: false, isDamaged: false };
  if (!cursor) return { ...nothing, isUsed: true, isDamaged: true };

  const format = ([INDEXED, FRAMED] as const).find((one) => startsWith(bytes, firstLine(one)));
  const candidates = [
    ...(format === FRAMED ? [] : [findIndexed(bytes, cursor)]),
    ...(format === INDEXED ? [] : [findFramed(bytes, cursor)]),
  ];
  const found = candidates.reduce((a, b) => (b.records.size > a.records.size ? b : a));
  const places = [...found.records.keys()];
  const expected = Math.max(found.committed ?? cursor.done, (places.at(-1) ?? -1) + 1);
  const isDamaged =
    !metadata ||
    !format ||
    found.committed === undefined ||
    places.length !== expected - cursor.done;
  return {
    bytes,
    metadata,
    cursor,
    records: [...found.records.values()],
    moving: places.filter((place) => place < cursor.moving).length,
    isUsed: expected > 0 || cursor.serial > 0 || isDamaged,
    isDamaged,
  };
}

function parseHeader(bytes: Buffer): JournalHeader {
  if (bytes.length < HEADER_LENGTH) return {};
  return { metadata: readMetadata(bytes), cursor: readCursor(viewOf(bytes)) };
}

function findIndexed(bytes: Buffer, cursor: Cursor): Found {
  const records = new Map<number, JournalRecord>();
  if (bytes.length < RECORDS) return { records, committed: undefined };
  const view = viewOf(bytes);
  for (let place = cursor.done; place < MAX_RECORDS; place++) {
    const record = readIndexed(bytes, view, place, cursor.base);
    if (record) records.set(place, record);
  }
  return { records, committed: readCommitted(view, cursor) };
}

/** It looks on past a frame that is not whole, to tell damage from the end of the batch. */
function findFramed(bytes: Buffer, cursor: Cursor): Found {
  const records = new Map<number, JournalRecord>();
  const view = viewOf(bytes);
  let next = 0;
  for (let at = HEADER_LENGTH; at + FRAME_HEADER_LENGTH < bytes.length;) {
    const frame = readFrame(bytes, view, at, cursor.base, next);
    if (frame && frame.place >= cursor.done) records.set(frame.place, frame.record);
    next = frame ? frame.place + 1 : next;
    at += frame ? FRAME_HEADER_LENGTH + frame.record.line.length : 1;
  }
  return { records, committed: Math.max(cursor.moving, cursor.done) };
}

function read(path: string, maxLength: number): Buffer | undefined {
  const descriptor = openIfRegular(path, fs.constants.O_RDONLY);
  if (descriptor === undefined) return undefined;
  const bytes = withFile(descriptor, () => readAt(descriptor, 0, maxLength));
  const version = Number(bytes.toString('latin1', MAGIC.length, 2 * MAGIC.length).split('\n')[0]);
  if (startsWith(bytes, MAGIC) && version > FRAMED) {
    throw new Error(
      `${path} has journal format ${version}, and this version of @log/rotate knows none above ${FRAMED}`,
    );
  }
  return bytes;
}

function startsWith(bytes: Buffer, text: string): boolean {
  return bytes.toString('latin1', 0, text.length) === text;
}
