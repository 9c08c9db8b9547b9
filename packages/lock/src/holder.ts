import { claimLockStatus } from './liveness/claim-lock.js';
import { isLivenessSocketClosed } from './liveness/socket.js';
import { currentThread, threadStatus, type Liveness, type Thread } from './liveness/thread.js';
import { succeeds } from './system/errors.js';
import { isLocal } from './system/file-system.js';

/** The thread that holds a lock, as `FileLock.holder()` and `LockTimeoutError` report it. */
export interface LockHolder {
  /** The id of the holder's process. */
  pid: number;
  /** The `worker_threads` id: 0 on the main thread. */
  tid: number;
  /** The name of the holder's machine. */
  hostname: string;
  /** When the lock was taken, in epoch milliseconds. */
  since: number;
}

/** A holder as it is recorded in the lock file, or in the name of a claim. */
export interface HolderInfo extends Thread {
  since: number;
  /** The id of the holder's liveness socket, or an empty string if it has none. */
  socketId: string;
}

const HOLDER_PATTERN =
  /^(\d{1,16}),([1-9]\d{0,9}),(\d+),([\w.-]*),([\da-f-]*),([\d-]*),(\d*),(\d*),([\da-f]*)$/;

let threadText: string | undefined;

/** Describes the current thread as a holder, in text that is safe to use in a file name. */
export function formatHolder(since: number, socketId = ''): string {
  if (threadText === undefined) {
    const { pid, tid, hostname, boot, namespace, task, started } = currentThread();
    threadText = [pid, tid, safeName(hostname), boot, namespace, task, started].join();
  }
  return `${since},${threadText},${socketId}`;
}

export function parseHolder(text: string): HolderInfo | undefined {
  const match = HOLDER_PATTERN.exec(text);
  if (!match) return undefined;
  const [, since, pid, tid, hostname = '', boot = '', namespace = '', ...rest] = match;
  const [task = '', started = '', socketId = ''] = rest;
  const numbers = { since: Number(since), pid: Number(pid), tid: Number(tid) };
  return { ...numbers, hostname, boot, namespace, task, started, socketId };
}

/**
 * Returns true only on proof of death. A holder that cannot be checked counts as alive. `claim` is
 * the path of the holder's claim, if it has one.
 */
export function isDead(holder: HolderInfo, folder: string, claim?: string): boolean {
  return livenessOf(holder, folder, claim) === 'dead';
}

/** What can be proven of the thread in `text`, a result of `formatHolder` that lies in `folder`. */
export function holderStatus(text: string, folder: string): 'running' | 'dead' | 'unknown' {
  const holder = parseHolder(text);
  return holder === undefined ? 'unknown' : livenessOf(holder, folder);
}

function livenessOf(holder: HolderInfo, folder: string, claim?: string): Liveness {
  let status: Liveness = 'unknown';
  succeeds(() => {
    if (!ranOnThisMachine(holder, folder)) return;
    status = threadStatus(holder);
    if (status === 'unknown' && claim !== undefined) status = claimLockStatus(claim);
    if (status !== 'unknown' || holder.socketId === '') return;
    if (isLivenessSocketClosed(folder, holder.socketId)) status = 'dead';
  });
  return status;
}

function ranOnThisMachine(holder: HolderInfo, folder: string): boolean {
  const self = currentThread();
  const hasOurName = holder.hostname === safeName(self.hostname);
  // A pipe is not in the folder, so a container or WSL can share the one and not the other.
  if (process.platform === 'win32') return hasOurName && holder.boot === '';
  return hasOurName || (self.boot !== '' && holder.boot === self.boot) || isLocal(folder);
}

export function toLockHolder({ pid, tid, hostname, since }: HolderInfo): LockHolder {
  return { pid, tid, hostname, since };
}

function safeName(hostname: string): string {
  return hostname.replace(/[^\w.-]/g, '_').slice(0, 64);
}
