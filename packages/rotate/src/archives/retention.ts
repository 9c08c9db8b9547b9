import fs from 'node:fs';
import { dirname } from 'node:path';
import { parseSize } from '@log/core/extend';
import { debug } from '@log/core/internal';
import { succeeds, unlessMissing } from '@log/lock/internal';
import { GZIP } from '../log-files/archive-names.js';
import type { FoundFile } from '../log-files/list.js';
import type { LogPattern } from '../log-files/log-pattern.js';
import { statePath } from '../log-files/paths.js';
import { lockOfLog } from '../log-files/state-folder.js';
import { listWriters } from '../log-files/writer-registry.js';
import type { KeepOptions } from '../options/options.js';
import { namesIn, openIfRegular, remove } from '../util/fs.js';
import { tryEach } from '../util/try-each.js';

const DAY = 86_400_000;
/** How many files of one pass are freed on the thread pool. Each takes a descriptor meanwhile. */
const MAX_FREED_IN_BACKGROUND = 4;

/** Returns the files that exceed a limit of `keep`. `files` must be sorted oldest first. */
export function findExpired(files: readonly FoundFile[], keep: KeepOptions): FoundFile[] {
  const { files: maxFiles = Infinity, days = Infinity, size = Infinity } = keep;
  const [maxBytes, oldest] = [parseSize(size), Date.now() - days * DAY];
  const needsStats = maxBytes < Infinity || days < Infinity;
  let bytes = 0;
  const isExpired = ({ path }: FoundFile, newer: number): boolean => {
    if (newer >= maxFiles || bytes > maxBytes) return true;
    const stats = needsStats ? unlessMissing(() => fs.statSync(path)) : undefined;
    bytes += stats?.size ?? 0;
    return bytes > maxBytes || (stats !== undefined && stats.mtimeMs < oldest);
  };
  return files.toReversed().filter(isExpired).reverse();
}

/**
 * Returns whether retention may delete a file: an archive, or a live file that has neither a writer
 * nor a journal to recover.
 */
export function isFinished({ archive, log }: FoundFile): boolean {
  return archive !== undefined || listWriters(log).length === 0;
}

/** Deletes all that it can, and then throws the first failure. */
export function deleteFiles(files: readonly FoundFile[], pattern: LogPattern): void {
  tryEach(files, (file, index) => {
    debug(`deleting ${file.path}, which passes a limit of "keep"`);
    if (file.archive) deleteArchive(file, index < MAX_FREED_IN_BACKGROUND);
    else deleteLog(file);
    if (pattern.isTemplated) pattern.removeIfEmpty(dirname(file.path));
  });
}

function deleteArchive({ path, archive }: FoundFile, inBackground: boolean): void {
  // Freeing a large file takes many milliseconds, and happens at its last close. Keeping it open
  // across the unlink moves that work to the thread pool.
  const descriptor = inBackground ? openQuietly(path) : undefined;
  try {
    remove(path);
    if (!archive?.compressed) remove(path + GZIP);
  } finally {
    if (descriptor !== undefined) fs.close(descriptor, () => {});
  }
}

function openQuietly(path: string): number | undefined {
  try {
    return openIfRegular(path, fs.constants.O_RDONLY);
  } catch {
    return undefined;
  }
}

/**
 * Deletes a live file and its state folder. It holds the lock, so that no writer opens the log
 * meanwhile.
 */
function deleteLog(file: FoundFile): void {
  const lock = lockOfLog(file.log);
  try {
    if (!lock.tryLock() || !isFinished(file)) return;
    remove(file.path);
    const folder = statePath(file.log);
    if (process.platform !== 'win32' || !fs.lstatSync(folder).isDirectory()) return remove(folder);
    // Windows keeps the lock's file, and so its folder, until the lock is closed.
    for (const name of namesIn(folder)) remove(statePath(file.log, name));
    lock.close();
    succeeds(() => fs.rmdirSync(folder));
  } finally {
    lock.close();
  }
}
