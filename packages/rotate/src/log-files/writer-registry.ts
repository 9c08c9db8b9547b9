// Tracks which writers have a log open. Each writer holds its own lock file until it closes the log
// or dies, and the names of all its files in the state folder start with its id.

import fs from 'node:fs';
import { errorCode } from '@log/core/extend';
import { platform } from '@log/core/internal';
import { fileLock, type FileLock } from '@log/lock';
import { LOG_CALL_TIMEOUT } from '@log/lock/internal';
import { namesIn } from '../util/fs.js';
import { statePath } from './paths.js';

const WRITER_ID = /^\d+-\d+-[\da-f]{8}$/;
const WRITER_FILE = /^(\d+-\d+-[\da-f]{8})\.(?:lock|lock\.claims|journal|.*part)$/;

export function isWriterId(text: string): boolean {
  return WRITER_ID.test(text);
}

export function threadOf(id: string): { pid: number; tid: number } {
  const [pid, tid] = id.split('-');
  return { pid: Number(pid), tid: Number(tid) };
}

/** One writer's entry in the registry: its id, and the lock that shows that it is alive. */
export class WriterRegistration {
  readonly id: string;
  private readonly lock: FileLock;

  constructor(livePath: string) {
    const { pid, tid } = platform.identity();
    const random = Buffer.from(crypto.getRandomValues(new Uint8Array(4))).toString('hex');
    this.id = `${pid}-${tid}-${random}`;
    this.lock = lockOf(livePath, this.id);
  }

  /** Takes the writer's lock. A later call takes it again if the state folder was deleted. */
  register(): void {
    if (this.lock.held && fs.existsSync(this.lock.path)) return;
    this.lock.close();
    this.lock.lockSync();
  }

  unregister(): void {
    if (!this.lock.held) return;
    this.lock.close();
    fs.rmSync(this.lock.path, { force: true });
  }
}

/** The ids of all writers that have files in the state folder, dead or alive. */
export function listWriters(livePath: string): string[] {
  const ids = namesIn(statePath(livePath)).flatMap((name) => WRITER_FILE.exec(name)?.[1] ?? []);
  return [...new Set(ids)];
}

/**
 * Returns whether a writer holds its lock. A lock file that cannot be read counts as held, and a
 * damaged one as free.
 */
export function holdsWriterLock(livePath: string, id: string): boolean {
  try {
    return lockOf(livePath, id).holder() !== undefined;
  } catch (error) {
    return errorCode(error) !== 'ENOTALOCK';
  }
}

/** Removes a dead writer's files, except its journal. */
export function removeWriterFiles(livePath: string, id: string): void {
  for (const name of namesIn(statePath(livePath))) {
    if (WRITER_FILE.exec(name)?.[1] !== id || name.endsWith('.journal')) continue;
    fs.rmSync(statePath(livePath, name), { force: true, recursive: true });
  }
}

function lockOf(livePath: string, id: string): FileLock {
  return fileLock(statePath(livePath, `${id}.lock`), { timeout: LOG_CALL_TIMEOUT });
}
