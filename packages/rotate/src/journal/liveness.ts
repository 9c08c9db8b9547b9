import fs from 'node:fs';
import { holderStatus, loadNative } from '@log/lock/internal';
import { statePath } from '../log-files/paths.js';
import { listWriters, registrationOf } from '../log-files/writer-registry.js';
import { openIfRegular, withFile } from '../util/fs.js';
import { journalPath } from './journal-file.js';
import { readHeader } from './parse.js';

/** Returns the ids of dead writers that still have files in the state folder. It only reads. */
export function findDead(livePath: string, ownId?: string): string[] {
  return listWriters(livePath).filter((id) => id !== ownId && !isAlive(livePath, id));
}

/**
 * A writer that has a journal counts as alive until its death is proven. That its lock file is
 * missing proves nothing, since a clean-up of old files may have deleted that.
 */
export function isAlive(livePath: string, id: string): boolean {
  const registration = registrationOf(livePath, id);
  if (registration === 'held') return true;
  const path = journalPath(livePath, id);
  try {
    const metadata = readHeader(path)?.metadata;
    if (!metadata?.signature) return false;
    const thread = holderStatus(metadata.signature, statePath(livePath));
    if (thread !== 'unknown') return thread === 'running';
    const isLocked = metadata.isLocked ? isLockedNow(path) : undefined;
    if (isLocked !== undefined) return isLocked;
    // Power loss can empty a lock file, and a journal of the first release has no other proof.
    if (registration === 'free' && metadata.isLocked === undefined) return false;
    return registration !== 'abandoned';
  } catch {
    // Recovery will meet the same error, and report it.
    return registration === 'missing';
  }
}

/** `undefined` where the kernel's lock cannot be asked. */
function isLockedNow(path: string): boolean | undefined {
  const native = loadNative();
  if (typeof native === 'string') return undefined;
  const descriptor = openIfRegular(path, fs.constants.O_RDONLY);
  if (descriptor === undefined) return false;
  const outcome = withFile(descriptor, () => native.lock(descriptor, 'shared'));
  return outcome === 'unsupported' ? undefined : outcome === 'busy';
}
