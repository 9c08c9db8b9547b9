import fs from 'node:fs';
import { dirname } from 'node:path';
import { debug, parseSize } from '@log/core/internal';
import { unlessMissing } from '@log/lock/internal';
import type { KeepOptions } from '../options/options.js';
import { statePath } from '../log-files/paths.js';
import { listWriters } from '../log-files/writer-registry.js';
import { lockOfLog } from '../shared-log/shared-log.js';
import type { LogPattern } from '../log-files/log-pattern.js';
import type { FoundFile } from '../log-files/list.js';
import { GZIP } from '../log-files/archive-names.js';

const DAY = 86_400_000;
/** How many files of one pass are freed on the thread pool. Each takes a descriptor meanwhile. */
const MAX_FREED_IN_BACKGROUND = 4;

/** Of files that are oldest first, those that pass a limit. */
export function findExpired(files: readonly FoundFile[], keep: KeepOptions): FoundFile[] {
  const { files: maxFiles = Infinity, days = Infinity, size = Infinity } = keep;
  const [maxBytes, oldest] = [parseSize(size), Date.now() - days * DAY];
  const needsStats = maxBytes < Infinity || days < Infinity;
  let bytes = 0;
  const isExpired = ({ path }: FoundFile, newer: number): boolean => {
    if (newer >= maxFiles || bytes > maxBytes) return true;
    const stats = needsStats ? fs.statSync(path, { throwIfNoEntry: false }) : undefined;
    bytes += stats?.size ?? 0;
    return bytes > maxBytes || (stats !== undefined && stats.mtimeMs < oldest);
  };
  return files.toReversed().filter(isExpired).reverse();
}

/** A live file that nobody writes, and for which no journal waits, is as good as an archive. */
export function isFinished({ archive, log }: FoundFile): boolean {
  return archive !== undefined || listWriters(log).length === 0;
}

/** Deletes all that it can, and then throws the first failure. */
export function deleteFiles(files: readonly FoundFile[], pattern: LogPattern): void {
  const failures: unknown[] = [];
  for (const [index, file] of files.entries()) {
    try {
      debug(`deleting ${file.path}, which passes a limit of "keep"`);
      if (file.archive) deleteArchive(file, index < MAX_FREED_IN_BACKGROUND);
      else deleteLog(file);
      if (pattern.isTemplated) pattern.removeIfEmpty(dirname(file.path));
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

function deleteArchive({ path, archive }: FoundFile, inBackground: boolean): void {
  // Freeing a large file takes many milliseconds, and falls to whoever closes it last.
  const descriptor = inBackground ? openQuietly(path) : undefined;
  try {
    unlessMissing(() => fs.unlinkSync(path));
    if (!archive?.compressed) fs.rmSync(path + GZIP, { force: true });
  } finally {
    if (descriptor !== undefined) fs.close(descriptor, () => {});
  }
}

function openQuietly(path: string): number | undefined {
  try {
    return fs.openSync(path, 'r');
  } catch {
    return undefined;
  }
}

/** Under the lock, so that no writer joins meanwhile. */
function deleteLog(file: FoundFile): void {
  const lock = lockOfLog(file.log);
  try {
    if (!lock.tryLock() || !isFinished(file)) return;
    fs.rmSync(file.path, { force: true });
    fs.rmSync(statePath(file.log), { force: true, recursive: true });
  } finally {
    lock.close();
  }
}
