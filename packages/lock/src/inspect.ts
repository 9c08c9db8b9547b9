// Reads who holds a lock, and changes nothing on disk.

import fs from 'node:fs';
import { dirname } from 'node:path';
import { Claims } from './claims.js';
import type { FilePolicy } from './file-policy.js';
import { isDead, type HolderInfo } from './holder.js';
import { LockFile } from './lock-file.js';
import { coalescedMicrotask } from './microtask.js';
import type { Native } from './system/native.js';

/**
 * `held`: by a holder that is not known to be dead. `abandoned`: a holder has died with it, by
 * proof. `free`: its files name no holder. `missing`: it has no files.
 */
export type LockStatus = 'held' | 'abandoned' | 'free' | 'missing';

interface Finding {
  status: LockStatus;
  holder?: HolderInfo;
}

/** The file under inspection. It is kept here because it may carry a reader's `flock`. */
let inspected: LockFile | undefined;

/** Closes the file of the last inspection, which is still open if that was cut off. */
export function endInspection(): void {
  inspected?.close();
  inspected = undefined;
}

const queueEnd = coalescedMicrotask(endInspection);

export function inspectLock(path: string, files: FilePolicy, native: Native | undefined): Finding {
  const inFile = inspectFile(path, files, native);
  if (inFile.holder) return inFile;
  const inClaims = new Claims(path, files).inspect();
  if (typeof inClaims === 'object') return { status: 'held', holder: inClaims };
  return inClaims === undefined ? inFile : { status: inClaims };
}

function inspectFile(path: string, files: FilePolicy, native: Native | undefined): Finding {
  endInspection();
  if (files.ownsFolder && !files.stat(path)?.isFile()) return { status: 'missing' };
  queueEnd();
  try {
    inspected = LockFile.open(path, files, fs.constants.O_RDONLY);
    return inspected ? judge(inspected, dirname(path), native) : { status: 'missing' };
  } finally {
    endInspection();
  }
}

function judge(file: LockFile, folder: string, native: Native | undefined): Finding {
  const holder = file.readHolder();
  // A probe makes a `tryLock` at the same moment fail, so none is made without cause.
  if (holder === undefined) return { status: 'free' };
  if (native && file.lock(native, 'shared') === 'done') {
    // Each proof is followed by a second reading, since the holder may have unlocked before it.
    return { status: file.readHolder() ? 'abandoned' : 'free' };
  }
  if (!isDead(holder, folder)) return { status: 'held', holder };
  const current = file.readHolder();
  if (current === undefined) return { status: 'free' };
  const isSame = JSON.stringify(current) === JSON.stringify(holder);
  return isSame ? { status: 'abandoned' } : { status: 'held', holder: current };
}
