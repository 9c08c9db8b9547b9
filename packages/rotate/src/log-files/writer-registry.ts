// Tracks which writers have a log open. Each writer holds its own lock file until it closes the log
// or dies, and the names of all its files in the state folder start with its id.

import { errorCode } from '@log/core/extend';
import { platform } from '@log/core/internal';
import { lockStatus, type StateLock } from '@log/lock/internal';
import { exists, namesIn, remove, unlessDenied } from '../util/fs.js';
import { statePath } from './paths.js';
import { lockIn } from './state-folder.js';

const WRITER_ID = /^\d+-\d+-[\da-f]{8}$/;
const WRITER_FILE = /^(\d+-\d+-[\da-f]{8})\.(?:lock|lock\.claims|journal|.*part|\d+\.lost)$/;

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
  private readonly lock: StateLock;

  constructor(livePath: string, fileMode: number | undefined) {
    const { pid, tid } = platform.identity();
    const random = Buffer.from(crypto.getRandomValues(new Uint8Array(4))).toString('hex');
    this.id = `${pid}-${tid}-${random}`;
    this.lock = lockIn(livePath, `${this.id}.lock`, { fileMode });
  }

  /** Takes the writer's lock. A later call takes it again if the state folder was deleted. */
  register(): void {
    if (this.lock.held && !isMissing(this.lock.path)) return;
    this.lock.close();
    this.lock.lockSync();
  }

  unregister(): void {
    if (!this.lock.held) return;
    this.lock.close();
    unlessDenied(() => remove(this.lock.path));
  }
}

/** The ids of all writers that have files in the state folder, dead or alive. */
export function listWriters(livePath: string): string[] {
  const ids = namesIn(statePath(livePath)).flatMap((name) => WRITER_FILE.exec(name)?.[1] ?? []);
  return [...new Set(ids)];
}

/** What a writer's own lock shows. One that cannot be read counts as held, and a damaged one as free. */
export function registrationOf(livePath: string, id: string): ReturnType<typeof lockStatus> {
  try {
    return lockStatus(statePath(livePath, `${id}.lock`));
  } catch (error) {
    return errorCode(error) === 'ENOTALOCK' ? 'free' : 'held';
  }
}

/** Removes a dead writer's files, except its journal. */
export function removeWriterFiles(livePath: string, id: string): void {
  for (const name of namesIn(statePath(livePath))) {
    if (WRITER_FILE.exec(name)?.[1] !== id || name.endsWith('.journal')) continue;
    remove(statePath(livePath, name));
  }
}

function isMissing(path: string): boolean {
  return unlessDenied(() => !exists(path)) ?? false;
}
