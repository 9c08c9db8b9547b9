// How a lock's files are reached and created, which is all that sets `stateLock` apart.

import fs from 'node:fs';
import { dirname } from 'node:path';
import { errorCode } from '@log/core/extend';
import { createFolder, openStateFile } from '@log/core/internal';
import { succeeds, unlessMissing } from './system/errors.js';

export interface FilePolicy {
  /**
   * Whether the folder belongs to this library. A link is then not followed, whatever is in the way
   * is removed, and new files are open to all who may write to the folder.
   */
  readonly ownsFolder: boolean;
  /** In BigInts, because the file ids of NTFS pass 2^53. */
  stat(path: string): fs.BigIntStats | undefined;
  /** Never blocks. With `mode`, a missing file is created. */
  open(path: string, flags: number, mode?: number): number;
  createLockFolder(folder: string): void;
  createClaimsFolder(folder: string): void;
}

// Windows has only the first two.
const { O_CREAT, O_NONBLOCK = 0 } = fs.constants;
const IF_PRESENT = { bigint: true, throwIfNoEntry: false } as const;

/** For a path that the program chose: links are followed, and the umask decides the modes. */
export const USER_FILES: FilePolicy = {
  ownsFolder: false,
  stat: (path) => unlessMissing(() => fs.statSync(path, IF_PRESENT)),
  open: (path, flags, mode) =>
    fs.openSync(path, flags | O_NONBLOCK | (mode === undefined ? 0 : O_CREAT), mode),
  createLockFolder: (folder) => createFolder(folder, 0o777),
  createClaimsFolder: (folder) => createFolder(folder, 0o777),
};

export function stateFiles(createLockFolder: () => void): FilePolicy {
  return {
    ownsFolder: true,
    stat: (path) => unlessMissing(() => fs.lstatSync(path, IF_PRESENT)),
    open: (path, flags, mode) => openStateFile(path, flags, mode && mode & 0o640),
    createLockFolder: () => createLockFolder(),
    createClaimsFolder(folder) {
      const parent = fs.statSync(dirname(folder));
      createFolder(folder, parent.mode, parent);
    },
  };
}

const MAX_HANDOVER_MS = 250;

/** Whether `error` may only mean that another user has created `path`, and is about to share it. */
export function isBeingShared(error: unknown, path: string): boolean {
  if (errorCode(error) !== 'EACCES') return false;
  let stats: fs.Stats | undefined;
  succeeds(() => (stats = fs.lstatSync(path)));
  if (stats === undefined || stats.uid === process.geteuid?.()) return false;
  return Math.abs(Date.now() - stats.birthtimeMs) < MAX_HANDOVER_MS;
}
