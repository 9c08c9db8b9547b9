// Before a writer moves a batch, it notes the target file and offset. If the move is cut off,
// comparing the file with the batch shows how many records were written. So the journal need not be
// updated atomically with the write.

import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { unlessMissing } from '@log/lock/internal';
import { comparePositions, parseArchiveName } from '../log-files/archive-names.js';
import { namesIn, openIfRegular, readAt, withFile } from '../util/fs.js';
import type { Cursor, JournalRecord } from './layout.js';
import type { ParsedJournal } from './parse.js';

/** How far an interrupted move to the log got. */
export interface MoveProgress {
  /** How many of the records are in the log, whole. */
  readonly count: number;
  /** The missing end of the next record, if its start is the last thing in the live file. */
  readonly rest?: Uint8Array;
}

/** Gives fewer bytes than `length` only at the end. */
type Read = (position: number, length: number) => Buffer;

const SEARCH_STEP = 1024 * 1024;
const LINE_FEED = Buffer.from('\n');
/** An archive's time may be coarse, or the end of its period. */
const TIME_SLACK_MS = 2000;
const MAX_COMPRESSED_ARCHIVES = 4;
const MAX_UNPACKED_BYTES = 512 * 1024 * 1024;

/** Compares the log with the records that were being moved. It changes nothing on disk. */
export function findMoveProgress(
  livePath: string,
  { inode, offset }: Pick<Cursor, 'inode' | 'offset'>,
  records: readonly JournalRecord[],
): MoveProgress {
  const [first] = records;
  if (first === undefined) return { count: 0 };
  const lines = records.map(({ line }) => line);
  const path = findInode(livePath, inode);
  const progress = withReader(path, (read) => search(read, offset, lines));
  if (progress?.rest && path === livePath) return progress;
  if (progress?.count) return { count: progress.count };

  // A writer that could not read the journal may have compressed the file, and freed its inode.
  for (const archive of compressedSince(livePath, first.time).slice(0, MAX_COMPRESSED_ARCHIVES)) {
    const bytes = withReader(archive, unpack);
    const read: Read = (position, length) =>
      bytes?.subarray(position, position + length) ?? Buffer.of();
    const { count } = compare(read, offset, lines);
    if (count > 0) return { count };
  }
  return { count: 0 };
}

/** Returns the path that has this inode now: the live file, or the archive that it has become. */
function findInode(livePath: string, inode: bigint): string | undefined {
  const isIt = (path: string): boolean => {
    const stats = unlessMissing(() => fs.lstatSync(path, { bigint: true }));
    return stats?.isFile() === true && BigInt.asUintN(64, stats.ino) === BigInt.asUintN(64, inode);
  };
  if (isIt(livePath)) return livePath;
  const folder = dirname(livePath);
  return namesIn(folder)
    .map((name) => join(folder, name))
    .findLast(isIt);
}

/** The compressed archives that were closed after `time`, oldest first. */
function compressedSince(livePath: string, time: number): string[] {
  const folder = dirname(livePath);
  return namesIn(folder)
    .flatMap((name) => {
      const archive = parseArchiveName(name);
      const isOurs = archive?.compressed && archive.log === basename(livePath);
      return isOurs ? { path: join(folder, name), archive } : [];
    })
    .map((file) => ({
      ...file,
      closed: unlessMissing(() => fs.lstatSync(file.path))?.mtimeMs ?? 0,
    }))
    .filter(({ closed }) => closed >= time - TIME_SLACK_MS)
    .sort(
      (a, b) =>
        Number(a.closed < time) - Number(b.closed < time) || comparePositions(a.archive, b.archive),
    )
    .map(({ path }) => path);
}

function withReader<T>(
  path: string | undefined,
  use: (read: Read, size: number) => T,
): T | undefined {
  const descriptor = path === undefined ? undefined : openIfRegular(path, fs.constants.O_RDONLY);
  if (descriptor === undefined) return undefined;
  const read: Read = (position, length) => readAt(descriptor, position, length);
  return withFile(descriptor, () => use(read, fs.fstatSync(descriptor).size));
}

/** If the archive is damaged or huge, its records go again, which is better than to lose them. */
function unpack(read: Read, size: number): Buffer | undefined {
  const packed = size < MAX_UNPACKED_BYTES ? read(0, size) : Buffer.of();
  try {
    const { gunzipSync } = process.getBuiltinModule('node:zlib');
    return gunzipSync(packed, { maxOutputLength: MAX_UNPACKED_BYTES });
  } catch {
    return undefined;
  }
}

function search(read: Read, offset: number, lines: readonly Buffer[]): MoveProgress {
  const progress = compare(read, offset, lines);
  if (progress.count > 0 || progress.rest) return progress;
  // Writes without the lock may have come in between.
  const position = findLine(read, offset, lines[0] ?? Buffer.of());
  return position === undefined ? progress : compare(read, position, lines);
}

function compare(read: Read, position: number, lines: readonly Buffer[]): MoveProgress {
  const length = lines.reduce((sum, line) => sum + line.length, 0);
  let found = read(position, length + 1);
  for (const [count, line] of lines.entries()) {
    if (!line.equals(found.subarray(0, line.length))) {
      if (startsWithTextOf(found, line)) return { count: count + 1 };
      const isTorn = found.length > 0 && found.equals(line.subarray(0, found.length));
      return { count, rest: isTorn ? line.subarray(found.length) : undefined };
    }
    found = found.subarray(line.length);
  }
  return { count: lines.length };
}

/** A line that lacked only its ending may have got another, from a writer with another `eol`. */
function startsWithTextOf(found: Buffer, line: Buffer): boolean {
  // No regular expression: V8 aborts if it has to compile one with little stack left.
  const whole = line.toString('latin1');
  const text = whole.slice(0, whole.endsWith('\r\n') ? -2 : -1);
  const start = found.toString('latin1', 0, text.length + 2);
  return start.startsWith(`${text}\n`) || start === `${text}\r\n`;
}

function findLine(read: Read, from: number, line: Buffer): number | undefined {
  const wanted = Buffer.concat([LINE_FEED, line]);
  for (let position = from; ; position += SEARCH_STEP) {
    const window = read(position, SEARCH_STEP + wanted.length);
    const index = window.indexOf(wanted);
    if (index >= 0) return position + index + LINE_FEED.length;
    if (window.length <= SEARCH_STEP) return undefined;
  }
}

/** As `findMoveProgress`, for the move that a journal's cursor tells of. */
export function findJournalProgress(livePath: string, journal: ParsedJournal): MoveProgress {
  const { cursor, records, moving } = journal;
  return cursor ? findMoveProgress(livePath, cursor, records.slice(0, moving)) : { count: 0 };
}
