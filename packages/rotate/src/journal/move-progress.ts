// Before a writer moves a batch, it records the target file and offset in its journal. If it dies
// during the move, comparing the file with the batch shows how many records were written. So the
// journal need not be updated atomically with the write.

import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { unlessMissing } from '@log/lock/internal';
import { namesIn, readAt, withFile } from '../util/fs.js';
import type { ParsedJournal } from './journal-file.js';

/** How far an interrupted move from a journal to the log got. */
export interface MoveProgress {
  /** How many of the journal's records are in the log, whole. */
  readonly count: number;
  /** The missing end of the next record, if its start is the last thing in the live file. */
  readonly rest?: Uint8Array;
}

const SEARCH_STEP = 1024 * 1024;
const LINE_FEED = Buffer.from('\n');

/** Compares the log with the records that were being moved. It changes nothing on disk. */
export function findMoveProgress(
  livePath: string,
  { cursor, records, moving }: ParsedJournal,
): MoveProgress {
  const lines = records.slice(0, moving).map(({ line }) => line);
  const [first] = lines;
  const path = first && cursor && findInode(livePath, cursor.inode);
  if (!first || !cursor || !path) return { count: 0 };

  const search = (descriptor: number): MoveProgress => {
    const progress = compare(descriptor, cursor.offset, lines);
    if (progress.count > 0 || progress.rest) return progress;
    // Writes without the lock may have come in between.
    const position = findLine(descriptor, cursor.offset, first);
    return position === undefined ? progress : compare(descriptor, position, lines);
  };
  const { count = 0, rest } = unlessMissing(() => withFile(path, 'r', search)) ?? {};
  return { count, rest: path === livePath ? rest : undefined };
}

/** Returns the path that has this inode now: the live file, or the archive that it has become. */
function findInode(livePath: string, inode: bigint): string | undefined {
  const isIt = (path: string): boolean => {
    const stats = fs.lstatSync(path, { bigint: true, throwIfNoEntry: false });
    return stats !== undefined && stats.isFile() && BigInt.asUintN(64, stats.ino) === inode;
  };
  if (isIt(livePath)) return livePath;
  const folder = dirname(livePath);
  return namesIn(folder)
    .map((name) => join(folder, name))
    .findLast(isIt);
}

function compare(descriptor: number, position: number, lines: readonly Buffer[]): MoveProgress {
  const length = lines.reduce((sum, line) => sum + line.length, 0);
  let found = readAt(descriptor, position, length);
  for (const [count, line] of lines.entries()) {
    if (!line.equals(found.subarray(0, line.length))) {
      const isTorn = found.length > 0 && found.equals(line.subarray(0, found.length));
      return { count, rest: isTorn ? line.subarray(found.length) : undefined };
    }
    found = found.subarray(line.length);
  }
  return { count: lines.length };
}

function findLine(descriptor: number, from: number, line: Buffer): number | undefined {
  const wanted = Buffer.concat([LINE_FEED, line]);
  for (let position = from; ; position += SEARCH_STEP) {
    const window = readAt(descriptor, position, SEARCH_STEP + wanted.length);
    const index = window.indexOf(wanted);
    if (index >= 0) return position + index + LINE_FEED.length;
    if (window.length <= SEARCH_STEP) return undefined;
  }
}
