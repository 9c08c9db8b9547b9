// On macOS and the BSDs a refused connection may only mean a full backlog. There `open` can take a
// `flock` with no addon, so a holder keeps one on its claim, and the kernel frees it at its death.

import fs from 'node:fs';
import { errorCode } from '@log/core/extend';
import { closeQuietly } from '@log/core/internal';
import { succeeds } from '../system/errors.js';
import type { Liveness } from './thread.js';

// From sys/fcntl.h, and the same on all of these systems. Node.js does not export them.
const O_SHLOCK = 0x10;
const O_EXLOCK = 0x20;
const PLATFORMS: readonly string[] = ['darwin', 'freebsd', 'netbsd', 'openbsd'];

/** Returns the descriptor that keeps the claim locked, or `undefined` where there can be none. */
export function lockClaim(claim: string): number | undefined {
  if (!PLATFORMS.includes(process.platform)) return undefined;
  let descriptor: number | undefined;
  succeeds(() => {
    descriptor = open(claim, fs.constants.O_WRONLY | O_EXLOCK);
    // A length marks a claim that was locked. The lack of a lock on an empty one proves nothing.
    fs.ftruncateSync(descriptor, 1);
  });
  return descriptor;
}

export function claimLockStatus(claim: string): Liveness {
  if (!PLATFORMS.includes(process.platform)) return 'unknown';
  try {
    if (fs.lstatSync(claim).size === 0) return 'unknown';
    closeQuietly(open(claim, fs.constants.O_RDONLY | O_SHLOCK));
    return 'dead';
  } catch (error) {
    return errorCode(error) === 'EAGAIN' ? 'running' : 'unknown';
  }
}

function open(claim: string, flags: number): number {
  return fs.openSync(claim, flags | fs.constants.O_NONBLOCK | fs.constants.O_NOFOLLOW);
}
