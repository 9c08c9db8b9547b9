import fs from 'node:fs';
import { isHolderRunning, unlessMissing } from '@log/lock/internal';
import { statePath } from '../log-files/paths.js';
import { readAt, withFile } from '../util/fs.js';
import { holdsWriterLock, listWriters } from '../log-files/writer-registry.js';
import {
  ENTRY_LENGTH,
  FIRST_LINE,
  INDEX,
  JOURNAL_LENGTH,
  MAGIC,
  MAX_RECORDS,
  readCommitted,
  readCursor,
  readMetadata,
  RECORDS,
  recordChecksum,
  startOf,
  timeOf,
  VERSION,
  viewOf,
  type Cursor,
  type JournalMetadata,
} from './layout.js';

export interface JournalRecord {
  readonly line: Buffer;
  readonly time: number;
}

/** The header of a journal file. A part that is damaged is left `undefined`. */
export interface JournalHeader {
  readonly metadata?: JournalMetadata;
  readonly cursor?: Cursor;
}

export interface ParsedJournal extends JournalHeader {
  /** The whole records that are not known to be in the log. */
  readonly records: JournalRecord[];
  /** How many of `records` were being moved to the log. */
  readonly moving: number;
  /** Whether it may ever have held a record. */
  readonly isUsed: boolean;
  readonly isDamaged: boolean;
}

/** A recovery adds its note, so a journal can be longer than it was made. */
const MAX_JOURNAL_BYTES = 4 * JOURNAL_LENGTH;

export function journalPath(livePath: string, id: string): string {
  return statePath(livePath, `${id}.journal`);
}

/** Creates or replaces a journal atomically. Every byte is written, so the file has no holes. */
export function saveJournal(path: string, image: Uint8Array): void {
  const tempFile = `${path}.part`;
  try {
    fs.writeFileSync(tempFile, image, { mode: 0o600 });
    fs.renameSync(tempFile, path);
  } catch (error) {
    fs.rmSync(tempFile, { force: true });
    throw error;
  }
}

/** Returns `undefined` if there is no such file. Throws if it has a newer format. */
export function readJournal(path: string): ParsedJournal | undefined {
  const bytes = read(path, MAX_JOURNAL_BYTES);
  return bytes && parseJournal(bytes);
}

export function readHeader(path: string): JournalHeader | undefined {
  const bytes = read(path, INDEX);
  if (bytes === undefined || bytes.length < INDEX) return bytes && {};
  return { metadata: readMetadata(bytes), cursor: readCursor(viewOf(bytes)) };
}

/**
 * Returns whether a writer is alive. Its lock file may have been deleted, so this also checks the
 * thread that its journal names.
 */
export function isAlive(livePath: string, id: string): boolean {
  if (holdsWriterLock(livePath, id)) return true;
  try {
    return isHolderRunning(readHeader(journalPath(livePath, id))?.metadata?.signature ?? '');
  } catch {
    // Recovery will hit the same error, and report it.
    return false;
  }
}

/** Returns the ids of dead writers that still have files in the state folder. It only reads. */
export function findDead(livePath: string, ownId?: string): string[] {
  return listWriters(livePath).filter((id) => id !== ownId && !isAlive(livePath, id));
}

/** Parses bytes that may be corrupt, and returns only the records whose checksums match. */
export function parseJournal(bytes: Buffer): ParsedJournal {
  const view = viewOf(bytes);
  const metadata = bytes.length >= INDEX ? readMetadata(bytes) : undefined;
  const cursor = bytes.length >= RECORDS ? readCursor(view) : undefined;
  if (!cursor) return { metadata, records: [], moving: 0, isUsed: true, isDamaged: true };

  const records: JournalRecord[] = [];
  let moving = 0;
  const committed = readCommitted(view, cursor);
  let expected = committed ?? cursor.done;
  for (let index = cursor.done; index < MAX_RECORDS; index++) {
    const entry = INDEX + index * ENTRY_LENGTH;
    const [start, end] = [startOf(view, index), startOf(view, index + 1)];
    if (start < RECORDS || end <= start || end > bytes.length) continue;
    const sum = recordChecksum(view, entry, (cursor.base + index) | 0, start, end);
    if (sum !== view.getInt32(entry + 4, true)) continue;
    records.push({ line: bytes.subarray(start, end), time: timeOf(view, index) });
    if (index < cursor.moving) moving++;
    expected = Math.max(expected, index + 1);
  }
  const isDamaged =
    !metadata ||
    committed === undefined ||
    bytes.toString('latin1', 0, FIRST_LINE.length) !== FIRST_LINE ||
    records.length !== expected - cursor.done;
  const isUsed = expected > 0 || cursor.serial > 0 || isDamaged;
  return { metadata, cursor, records, moving, isUsed, isDamaged };
}

function read(path: string, length: number): Buffer | undefined {
  const bytes = unlessMissing(() => withFile(path, 'r', (file) => readAt(file, 0, length)));
  const start = bytes?.toString('latin1', 0, 2 * FIRST_LINE.length) ?? '';
  const version = start.startsWith(MAGIC) ? Number(start.slice(MAGIC.length).split('\n')[0]) : NaN;
  if (version > VERSION) {
    throw new Error(
      `${path} has journal format ${version}, and this version of @log/rotate knows only ${VERSION}`,
    );
  }
  return bytes;
}
