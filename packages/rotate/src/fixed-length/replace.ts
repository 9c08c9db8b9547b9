// Replaces a file so that a kill at any point leaves the old one or the new one, whole.

import fs from 'node:fs';
import { errorCode } from '@log/core/extend';
import { retryWhileHeld } from '@log/core/internal';
import { succeeds } from '@log/lock/internal';
import { statePath } from '../log-files/paths.js';
import { namesIn, remove, withFile } from '../util/fs.js';

const NEW = 'straightened';
const OLD = 'replaced.';

/** `fill` writes the new file, which gets the old one's users. The caller must hold the lock. */
export function replaceFile(path: string, fill: (descriptor: number) => void): void {
  const { mode, uid, gid } = fs.statSync(path);
  const draft = statePath(path, NEW);
  remove(draft);
  try {
    // An exclusive creation follows no link.
    const created = retryWhileHeld(() => fs.openSync(draft, 'wx', 0o600));
    withFile(created, (descriptor) => {
      // Some file systems have no modes or owners, and only root may give a file away.
      succeeds(() => fs.fchmodSync(descriptor, mode & 0o777));
      succeeds(() => fs.fchownSync(descriptor, process.geteuid?.() === 0 ? uid : -1, gid));
      fill(descriptor);
      fs.fdatasyncSync(descriptor);
    });
    moveOver(draft, path);
  } finally {
    succeeds(() => settleReplacement(path));
  }
}

/** Ends a replacement, wherever it has stopped. The caller must hold the lock. */
export function settleReplacement(path: string): void {
  const names = namesIn(statePath(path));
  const isUnfinished = names.includes(NEW);
  for (const name of names.filter((each) => each.startsWith(OLD))) {
    const old = statePath(path, name);
    const isOnlyCopy = isUnfinished && !fs.existsSync(path) && fs.existsSync(old);
    if (isOnlyCopy && fs.lstatSync(old).isFile()) retryWhileHeld(() => fs.renameSync(old, path));
    else succeeds(() => remove(old));
  }
  if (isUnfinished) succeeds(() => remove(statePath(path, NEW)));
}

/** Windows cannot replace a file that another writer has open, but can move it out of the way. */
function moveOver(draft: string, path: string): void {
  try {
    return fs.renameSync(draft, path);
  } catch (error) {
    const isHeld = errorCode(error) === 'EPERM' || errorCode(error) === 'EBUSY';
    if (process.platform !== 'win32' || !isHeld) throw error;
  }
  // A deleted file keeps its name until the last writer has closed it, so no name is used twice.
  const old = statePath(path, OLD + crypto.randomUUID());
  retryWhileHeld(() => fs.renameSync(path, old));
  retryWhileHeld(() => fs.renameSync(draft, path));
}
