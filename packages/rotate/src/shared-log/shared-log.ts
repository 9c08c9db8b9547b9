import fs from 'node:fs';
import { errorCode } from '@log/core/extend';
import { LineBatch, LogFile, platform, type Lines } from '@log/core/internal';
import type { Move } from '../journal/journal.js';
import { findDead } from '../journal/liveness.js';
import { findMoveProgress } from '../journal/move-progress.js';
import { statePath } from '../log-files/paths.js';
import { createStateFolder } from '../log-files/state-folder.js';
import {
  listWriters,
  registrationOf,
  type WriterRegistration,
} from '../log-files/writer-registry.js';
import type { RotatingFileOptions, RotationEvent } from '../options/options.js';
import { FallibleTask } from '../util/fallible-task.js';
import { LogLock, type Outcome } from './log-lock.js';
import { JournalRecoverer, type RecovererHost } from './recovery.js';
import { Rotator, type RotatorHost } from './rotator.js';
import { StateFile } from './state.js';

/** The callbacks of a `SharedLog`. They must not call back into the log. */
export type LogHost = RotatorHost & RecovererHost;

/** An idle log rotates this long after its period ends, so that other writers can flush first. */
const PERIOD_GRACE_MS = 1000;
/** For this long after a full hold of the lock has found no other writer, a quick one will do. */
const QUICK_FOR_MS = 5;
/** A write that took this long was suspended for longer than compression waits. */
const SUSPENDED_MS = 100;

/**
 * One writer's access to a log that others may share. Only a failure to write the file itself is
 * thrown. Any other failure is reported to the host, and the lines are still appended.
 */
export class SharedLog {
  private readonly lock: LogLock;
  private readonly state: StateFile;
  private readonly file: LogFile;
  private readonly rotator: Rotator;
  private readonly recoverer: JournalRecoverer;
  private readonly catchingUp: FallibleTask;
  /** The rotations made while the lock is held. They are passed to the host once it is released. */
  private readonly rotations: RotationEvent[] = [];
  private ownId: string | undefined;
  private quickUntil = 0;

  /** Throws if the log cannot be written, or belongs to a newer version. */
  constructor(
    readonly path: string,
    options: RotatingFileOptions,
    private readonly host: LogHost,
  ) {
    const { mode, eol, durability } = options;
    const onError = (error: unknown): void => host.onError(error);
    this.state = new StateFile(path);
    this.file = new LogFile(path, {
      mode,
      eol,
      isSynced: durability === 'synced',
      isRegular: true,
    });
    this.lock = new LogLock(path, options, onError);
    this.catchingUp = new FallibleTask(`${path} is not being rotated`, onError);
    this.rotator = new Rotator(this.file, this.state, this.lock, options, {
      ...host,
      onArchived: (rotation) => this.rotations.push(rotation),
    });
    this.recoverer = new JournalRecoverer(
      this.file,
      this.rotator,
      (lines) => this.append(lines),
      host,
    );
    try {
      this.state.load();
      this.file.follow();
      createStateFolder(path, mode);
      this.lock.test();
    } catch (error) {
      this.close();
      // A full disk does not fail the set-up, because there may be room again by the first record.
      if (errorCode(error) !== 'ENOSPC' && errorCode(error) !== 'EDQUOT') throw error;
    }
  }

  get hasUnlockedWrites(): boolean {
    return this.lock.hasUnlockedWrites;
  }

  /** Registers a writer. If `mayRestart` is set and no other writer is alive, a new run begins. */
  join(registration: WriterRegistration, mayRestart: boolean): void {
    this.ownId = registration.id;
    this.withLock(true, () => {
      this.recoverer.recoverAll();
      const isAlone = listWriters(this.path).every(
        (id) => registrationOf(this.path, id) !== 'held',
      );
      if (isAlone && mayRestart) this.rotator.startRun();
      registration.register();
    });
  }

  /** Writes the lines and drops them. If it throws, those that are not written stay. */
  drain(lines: Lines): void {
    if (!this.appendQuickly(lines)) this.appendWithLock(lines, true);
  }

  /** As `drain`, but it returns false and does not wait if another writer has the lock. */
  tryDrain(lines: Lines): boolean {
    return this.appendWithLock(lines, false);
  }

  appendReport(line: Uint8Array): void {
    if (this.withLock(true, () => this.rotator.appendReport(line)) === 'done') return;
    this.withoutLock(() => this.file.append(line));
  }

  rotate(): void {
    if (this.withLock(true, () => this.rotator.rotate('manual')) === 'done') return;
    throw new Error(`could not rotate ${this.path}: its lock could not be had`);
  }

  reopen(): void {
    this.file.close();
    this.file.follow();
  }

  /** Recovers dead writers' journals. Returns false if there are some, and it has not got the lock. */
  recover(mayWait: boolean): boolean {
    if (findDead(this.path, this.ownId).length === 0) return true;
    return this.withLock(mayWait, () => this.recoverer.recoverAll(this.ownId)) === 'done';
  }

  /** Recovers, and rotates an idle log whose period has ended. It never recreates a deleted log. */
  tick(registration: WriterRegistration): void {
    // Windows frees the name and the space of a deleted file only when all have closed it.
    if (process.platform === 'win32' && !this.file.isAtPath()) this.file.close();
    if (!fs.existsSync(statePath(this.path))) return;
    if (this.mayEnterStateFolder()) {
      registration.register();
      this.recover(false);
    }
    const isOverdue = (): boolean => Date.now() >= this.rotator.periodEnd + PERIOD_GRACE_MS;
    if (isOverdue() && fs.existsSync(this.path)) {
      this.withLock(false, () => isOverdue() && this.rotator.rotate('period'));
    }
  }

  /** Frees the lock if a call was cut off while it had that. */
  releaseAfterInterruption(): void {
    this.lock.releaseAfterInterruption();
  }

  /** Frees the descriptors. A later write opens them again. */
  close(): void {
    this.file.close();
    this.state.close();
    this.lock.close();
  }

  /** A program that has dropped its privileges may not. */
  private mayEnterStateFolder(): boolean {
    return fs.existsSync(`${statePath(this.path)}/.`);
  }

  private appendWithLock(lines: Lines, mayWait: boolean): boolean {
    const outcome = this.withLock(mayWait, () => this.append(lines));
    if (outcome !== 'failed') return outcome === 'done';
    this.withoutLock(() => {
      this.dropWhatHasMoved(lines);
      if (lines.count > 0) this.file.appendLines(lines, lines.count);
    });
    return true;
  }

  /** The caller must hold the lock. */
  private append(lines: Lines): void {
    this.dropWhatHasMoved(lines);
    if ('writer' in lines) this.rotator.noteMover(lines.writer as string);
    while (lines.count > 0) this.file.appendLines(lines, this.rotator.makeRoomFor(lines));
  }

  /**
   * Appends a line in four system calls, if this writer is alone and the line fits. A writer with
   * the portable lock that has arrived since the last full hold is not excluded. It could only
   * take the line away by compressing the file while this thread is suspended.
   */
  private appendQuickly(lines: Lines): boolean {
    const { file } = this;
    const start = platform.monotonic();
    if (start >= this.quickUntil || lines.count > 1 || 'writer' in lines || lines.move)
      return false;
    const [line, time] = [lines.view(1), lines.timeOf(0)];
    const isWritten = this.lock.holdQuickly(() => {
      if (!file.isAtPath() || !file.endsInOwnLine || !this.rotator.fits(line.length, time))
        return false;
      file.appendLines(lines, 1);
      return true;
    });
    if (isWritten && platform.monotonic() - start > SUSPENDED_MS) this.rewriteIfLost(line, time);
    return isWritten;
  }

  private rewriteIfLost(line: Uint8Array, time: number): void {
    const { ino: inode, nlink } = this.file.statNow();
    const move = { inode, offset: this.file.size - line.length };
    const record = { line: Buffer.from(line), time };
    if (nlink > 0n || findMoveProgress(this.path, move, [record]).count > 0) return;
    const lines = new LineBatch();
    lines.add(record.line, time);
    this.appendWithLock(lines, true);
  }

  /** Ends a move of this thread that was cut off. If the log cannot tell, the lines go again. */
  private dropWhatHasMoved(lines: Lines): void {
    const { move } = lines;
    if (move !== undefined) lines.drop(countMoved(this.path, lines, move));
  }

  /** Takes the lock, catches up with other writers' changes, and runs `work`. */
  private withLock(mayWait: boolean, work: () => unknown): Outcome {
    this.quickUntil = 0;
    try {
      return this.lock.hold(mayWait, () => {
        const isAlone = this.catchUp();
        if (isAlone === undefined) return false;
        work();
        if (isAlone) this.quickUntil = platform.monotonic() + QUICK_FOR_MS;
        return true;
      });
    } finally {
      for (const rotation of this.rotations.splice(0)) this.host.onArchived(rotation);
    }
  }

  /** Returns whether the last write was this writer's, or `undefined` if the state is not known. */
  private catchUp(): boolean | undefined {
    const { file, state } = this;
    file.follow();
    const isAlone = file.endsInOwnLine;
    if (!this.catchingUp.attempt(() => this.rotator.catchUp(state.load()))) return undefined;
    const { mover } = state.current;
    if (mover !== undefined && mover !== this.ownId) this.recoverer.finishMove(mover);
    file.endTornLine();
    return isAlone;
  }

  private withoutLock(write: () => void): void {
    this.lock.bypass(() => {
      this.file.follow();
      this.file.endTornLine();
      write();
    });
  }
}

function countMoved(livePath: string, lines: Lines, move: Move): number {
  const records = Array.from({ length: move.count }, (_, index) => ({
    line: Buffer.from(lines.view(index + 1, index)),
    time: lines.timeOf(index),
  }));
  try {
    return findMoveProgress(livePath, move, records).count;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return 0;
  }
}

/** Recovers a log's journals without becoming one of its writers. */
export function recoverLog(
  livePath: string,
  options: RotatingFileOptions,
  host: LogHost,
  mayWait: boolean,
): void {
  const log = new SharedLog(livePath, options, host);
  try {
    log.recover(mayWait);
  } finally {
    log.close();
  }
}
