import { errorCode } from '@log/core/extend';
import { createFolder, type Lines } from '@log/core/internal';
import { fileLock, type FileLock } from '@log/lock';
import { LOG_CALL_TIMEOUT, BestEffortLock } from '@log/lock/internal';
import { findDead } from '../journal/journal-file.js';
import { LiveFile } from '../log-files/live-file.js';
import { statePath } from '../log-files/paths.js';
import {
  holdsWriterLock,
  listWriters,
  type WriterRegistration,
} from '../log-files/writer-registry.js';
import type { RotatingFileOptions, RotationEvent } from '../options/options.js';
import { FallibleTask } from '../util/fallible-task.js';
import { JournalRecoverer, type RecovererHost } from './recovery.js';
import { Rotator, type RotatorHost } from './rotator.js';
import { StateFile } from './state.js';
import { UnlockedWrites } from './unlocked-writes.js';

/** The callbacks of a `SharedLog`. They must not call back into the log. */
export type LogHost = RotatorHost & RecovererHost;

/** An idle log rotates this long after its period ends, so that other writers can flush first. */
const PERIOD_GRACE_MS = 1000;

export function lockOfLog(livePath: string, timeout = LOG_CALL_TIMEOUT): FileLock {
  return fileLock(statePath(livePath, 'lock'), { timeout, keepOpen: true });
}

/**
 * One writer's access to a log that others may share. Only a failure to write the file itself is
 * thrown. Any other failure is reported to the host, and the lines are still appended.
 */
export class SharedLog {
  readonly unlockedWrites: UnlockedWrites;
  private readonly host: LogHost;
  private readonly lock: FileLock;
  private readonly bestEffortLock: BestEffortLock;
  private readonly state: StateFile;
  private readonly file: LiveFile;
  private readonly rotator: Rotator;
  private readonly recoverer: JournalRecoverer;
  private readonly reading: FallibleTask;
  /** The rotations made while the lock is held. They are passed to the host once it is released. */
  private readonly rotations: RotationEvent[] = [];
  private ownId: string | undefined;
  private isBusy = false;

  /** Throws if the log cannot be written, or belongs to a newer version. */
  constructor(
    readonly path: string,
    options: RotatingFileOptions,
    host: LogHost,
  ) {
    const { mode, eol, durability, lockTimeout } = options;
    const onError = (error: unknown): void => host.onError(error);
    this.host = host;
    this.state = new StateFile(path);
    this.file = new LiveFile(path, { mode, eol, isSynced: durability === 'synced' });
    this.lock = lockOfLog(path, lockTimeout);
    this.bestEffortLock = new BestEffortLock(this.lock, onError);
    this.reading = new FallibleTask(`${path} is not being rotated`, onError);
    this.unlockedWrites = new UnlockedWrites(path);
    this.rotator = new Rotator(this.file, this.state, this.unlockedWrites, options, {
      ...host,
      onArchived: (rotation) => this.rotations.push(rotation),
    });
    this.recoverer = new JournalRecoverer(this.file, this.rotator, host);
    try {
      this.state.load();
      this.file.follow();
      createFolder(statePath(path), mode);
      if (this.lock.tryLock()) this.lock.unlock();
    } catch (error) {
      this.close();
      // A full disk does not fail the set-up, because there may be room again by the first record.
      if (errorCode(error) !== 'ENOSPC' && errorCode(error) !== 'EDQUOT') throw error;
    }
  }

  /** Registers a writer. If `mayRestart` is set and no other writer is alive, a new run begins. */
  join(registration: WriterRegistration, mayRestart: boolean): void {
    this.ownId = registration.id;
    this.withLock(() => {
      this.recoverer.recoverAll();
      const isAlone = !listWriters(this.path).some((id) => holdsWriterLock(this.path, id));
      if (isAlone && mayRestart) this.rotator.startRun();
      registration.register();
    });
  }

  /**
   * Writes the lines and removes them from `lines`. If it throws, the unwritten ones remain there.
   */
  append(lines: Lines): void {
    if (this.withLock(() => this.rotator.append(lines))) return;
    this.withoutLock(() => this.file.appendBatch(lines, lines.count));
  }

  appendReport(line: Uint8Array): void {
    if (this.withLock(() => this.rotator.appendReport(line))) return;
    this.withoutLock(() => this.file.append(line));
  }

  rotate(): void {
    if (this.withLock(() => this.rotator.rotate('manual'))) return;
    throw new Error(`could not rotate ${this.path}: its lock could not be had`);
  }

  /** Rotates a file whose period has ended, even though no new record has been logged. */
  rotateIfOverdue(): void {
    const isOverdue = (): boolean => Date.now() >= this.rotator.periodEnd + PERIOD_GRACE_MS;
    if (this.rotator.periodEnd === Infinity || !isOverdue()) return;
    this.withLock(() => isOverdue() && this.rotator.rotate('period'));
  }

  reopen(): void {
    this.file.close();
    this.file.follow();
  }

  /**
   * Recovers the journals of dead writers. Returns false if there are some and the lock is
   * unavailable.
   */
  recover(): boolean {
    if (findDead(this.path, this.ownId).length === 0) return true;
    return this.withLock(() => this.recoverer.recoverAll(this.ownId));
  }

  /** Frees the descriptors. A later write opens them again. */
  close(): void {
    this.file.close();
    this.state.close();
    this.lock.close();
    this.unlockedWrites.close();
  }

  /**
   * Takes the lock, catches up with other writers' changes, and runs `work`. Returns false without
   * running it if the lock or the state file is unavailable.
   */
  private withLock(work: () => unknown): boolean {
    if (this.isBusy) throw new Error('a format cannot log while it formats a note of the sink');
    if (!this.bestEffortLock.acquire()) return false;
    this.isBusy = true;
    try {
      if (!this.catchUp()) return false;
      work();
      return true;
    } finally {
      this.isBusy = false;
      this.bestEffortLock.release();
      for (const rotation of this.rotations.splice(0)) this.host.onArchived(rotation);
    }
  }

  private catchUp(): boolean {
    let isStateSaved = false;
    if (!this.reading.attempt(() => (isStateSaved = this.state.load()))) return false;
    this.file.follow();
    this.rotator.catchUp(isStateSaved);
    const { mover } = this.state.current;
    if (mover !== undefined && mover !== this.ownId) this.recoverer.finishMove(mover);
    this.file.endTornLine();
    return true;
  }

  private withoutLock(write: () => void): void {
    this.unlockedWrites.track(() => {
      this.file.follow();
      this.file.endTornLine();
      write();
    });
  }
}

/** Recovers a log's journals without becoming one of its writers. */
export function recoverLog(livePath: string, options: RotatingFileOptions, host: LogHost): void {
  const log = new SharedLog(livePath, options, host);
  try {
    log.recover();
  } finally {
    log.close();
  }
}
