import fs from 'node:fs';
import { createFolder } from '@log/core/internal';
import type { FileLockOptions } from '@log/lock';
import { LOG_CALL_TIMEOUT, stateLock, type StateLock } from '@log/lock/internal';
import { statePath } from './paths.js';

/** Creates a log's state folder if it is missing, for those who may write the log. */
export function createStateFolder(livePath: string, fileMode?: number): void {
  const folder = statePath(livePath);
  const found = fs.lstatSync(folder, { throwIfNoEntry: false });
  if (found?.isSymbolicLink()) checkLink(folder, found.uid);
  else if (!found?.isDirectory()) {
    createFolder(folder, fileMode, fs.statSync(livePath, { throwIfNoEntry: false }) ?? 'parent');
  }
}

/** One of the locks in a log's state folder. By default, it waits as long as a log call may. */
export function lockIn(
  livePath: string,
  name: string,
  { fileMode, ...options }: FileLockOptions & { fileMode?: number } = {},
): StateLock {
  return stateLock(statePath(livePath, name), {
    ...options,
    timeout: options.timeout ?? LOG_CALL_TIMEOUT,
    createFolder: () => createStateFolder(livePath, fileMode),
  });
}

/** The lock that is held for each write to the log, or with `name` to another of its files. */
export function lockOfLog(
  livePath: string,
  timeout?: number,
  fileMode?: number,
  name = 'lock',
): StateLock {
  return lockIn(livePath, name, { timeout, fileMode, keepOpen: true });
}

/** A user's link must not lead root to change a folder that is not that user's. */
function checkLink(link: string, ownerOfLink: number): void {
  const { uid } = fs.statSync(link);
  if (process.geteuid?.() !== 0 || ownerOfLink === 0 || ownerOfLink === uid) return;
  throw new Error(`${link} is a link of user ${ownerOfLink} to a folder of user ${uid}`);
}
