import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { PathTemplate } from '@log/core/internal';
import { unlessMissing } from '@log/lock/internal';
import { namesIn } from '../util/fs.js';
import {
  comparePositions,
  parseArchiveName,
  type ArchiveName,
  type Position,
} from './archive-names.js';
import { LogPattern } from './log-pattern.js';

export interface FoundFile {
  readonly path: string;
  /** The live path of the log that it belongs to. */
  readonly log: string;
  /** Absent for a live file. */
  readonly archive?: ArchiveName;
}

/**
 * Returns the absolute paths of a log's files, oldest first: its archives, which may end in `.gz`,
 * and then the live file. `path` is what `rotatingFile` was given, and may hold placeholders.
 *
 * @example
 * ```ts
 * import { listLogFiles } from '@log/rotate';
 *
 * for (const file of listLogFiles('logs/app.log')) console.log(file);
 * ```
 */
export function listLogFiles(path: string | URL): string[] {
  return findFiles(new LogPattern(new PathTemplate('listLogFiles', path))).map((file) => file.path);
}

/**
 * Lists the files of the matching logs, oldest first. If an archive exists both plain and
 * compressed, only the plain file is listed.
 */
export function findFiles(pattern: LogPattern): FoundFile[] {
  const logs = new Map<string, FoundFile[]>();
  for (const folder of pattern.folders()) {
    for (const entry of unlessMissing(() => fs.readdirSync(folder, { withFileTypes: true })) ??
      []) {
      const file = entry.isFile() ? identify(pattern, folder, entry.name) : undefined;
      // Windows lists a deleted file until its last handle is closed.
      if (file && process.platform === 'win32' && !fs.existsSync(file.path)) continue;
      if (file && !logs.get(file.log)?.push(file)) logs.set(file.log, [file]);
    }
  }
  const histories = Array.from(logs.values(), inOrder);
  return histories.length > 1 ? interleave(histories) : (histories[0] ?? []);
}

export function newestArchive(livePath: string): Position | undefined {
  const log = basename(livePath);
  let newest: Position | undefined;
  for (const name of namesIn(dirname(livePath))) {
    const archive = parseArchiveName(name);
    if (archive?.log === log && (!newest || comparePositions(archive, newest) > 0))
      newest = archive;
  }
  return newest && { stamp: newest.stamp, number: newest.number };
}

function identify(pattern: LogPattern, folder: string, name: string): FoundFile | undefined {
  const path = join(folder, name);
  if (pattern.matchesName(name) && pattern.isLiveFile(path)) return { path, log: path };
  const archive = parseArchiveName(name);
  return archive && pattern.matchesName(archive.log)
    ? { path, log: join(folder, archive.log), archive }
    : undefined;
}

function inOrder(files: FoundFile[]): FoundFile[] {
  const compare = ({ archive: a }: FoundFile, { archive: b }: FoundFile): number =>
    a && b ? comparePositions(a, b) : Number(!a) - Number(!b);
  return files
    .sort((a, b) => compare(a, b) || a.path.length - b.path.length)
    .filter((file, index) => index === 0 || compare(files[index - 1] ?? file, file) !== 0);
}

/** Merges several logs by their files' times, and keeps the order within each. */
function interleave(histories: FoundFile[][]): FoundFile[] {
  const timed = histories.flatMap((files) => {
    let time = 0;
    return files.map((file) => {
      time = Math.max(time, unlessMissing(() => fs.statSync(file.path))?.mtimeMs ?? 0);
      return { file, time };
    });
  });
  return timed.sort((a, b) => a.time - b.time).map(({ file }) => file);
}
