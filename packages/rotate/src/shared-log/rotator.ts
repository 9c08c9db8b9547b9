import fs from 'node:fs';
import { parseSize } from '@log/core/extend';
import { debug, platform, retryWhileHeld, type Lines, type LogFile } from '@log/core/internal';
import { archivePath, comparePositions, GZIP, positionAfter } from '../log-files/archive-names.js';
import { newestArchive } from '../log-files/list.js';
import { Calendar } from '../options/calendar.js';
import {
  DEFAULT_MAX_SIZE,
  type RotatingFileOptions,
  type RotationEvent,
} from '../options/options.js';
import { FallibleTask } from '../util/fallible-task.js';
import { exists, remove, unlessDenied } from '../util/fs.js';
import type { LogLock } from './log-lock.js';
import type { State, StateFile } from './state.js';

export type Triggers = Pick<RotatingFileOptions, 'maxSize' | 'every' | 'restarts' | 'timeZone'>;

export interface RotatorHost {
  /** The line with which a new file starts, if any. */
  systemReport(): Uint8Array | undefined;
  onArchived(rotation: RotationEvent): void;
  onError(error: unknown): void;
}

const RETRY_MS = 1000;
/** If a file's start time is further in the future than this, the clock has been put back. */
const CLOCK_SLACK_MS = 60_000;

/** Decides which file each line goes to. The caller must hold the log's lock. */
export class Rotator {
  private readonly maxSize: number;
  private readonly restarts: number;
  private readonly calendar: Calendar;
  private readonly renaming: FallibleTask;
  private readonly saving: FallibleTask;
  private period = { since: NaN, end: Infinity };
  private retryAt = 0;

  constructor(
    private readonly file: LogFile,
    private readonly state: StateFile,
    private readonly lock: LogLock,
    { maxSize = DEFAULT_MAX_SIZE, every, restarts = Infinity, timeZone }: Triggers,
    private readonly host: RotatorHost,
  ) {
    this.maxSize = parseSize(maxSize);
    this.restarts = restarts;
    this.calendar = new Calendar(every, timeZone);
    const report = (error: unknown): void => host.onError(error);
    this.renaming = new FallibleTask(
      `could not rotate ${file.path}, which goes on growing`,
      report,
    );
    this.saving = new FallibleTask(`could not save the state of ${file.path}`, report);
  }

  /**
   * When the live file's period ends, as last seen under the lock. `Infinity` if it has no record.
   */
  get periodEnd(): number {
    if (this.isBlank) return Infinity;
    const { since } = this.state.current;
    if (since !== this.period.since) this.period = { since, end: this.calendar.end(since) };
    return this.period.end;
  }

  /** Makes the state describe the live file, which a crash or another program may have replaced. */
  catchUp(isStateSaved: boolean): void {
    const { file, state } = this;
    // A state with no time was saved before the first record, by a writer that then could not save.
    const isUndated = state.current.since === 0 && !this.isBlank;
    if (String(file.stats.ino) !== state.current.file || isUndated) {
      const modifiedAt = (): number => Math.min(Number(file.statNow().mtimeMs), Date.now());
      const since = file.size === 0 ? state.current.since : modifiedAt();
      this.describeFile({
        since: Math.max(since, Math.sign(file.size)),
        last: this.newestOnDisk(),
      });
    } else if (file.size === 0 && state.current.reportBytes > 0) this.describeFile({});
    else if (!isStateSaved) this.save({});
  }

  /** Counts a restart, and continues the numbering from the newest archive on disk. */
  startRun(): void {
    const { runs } = this.state.current;
    this.save({ runs: this.isBlank ? 1 : runs + 1, last: this.newestOnDisk() });
    if (this.state.current.runs > this.restarts) this.rollOver('restart', Date.now());
  }

  /** Archives the live file, unless it holds no record. */
  rotate(reason: RotationEvent['reason']): void {
    if (reason === 'manual') this.retryAt = 0;
    if (!this.isBlank && this.rollOver(reason, Date.now())) this.startFile();
  }

  /** Notes whose journal is about to move, so that the next writer can finish that if it dies. */
  noteMover(writer: string | undefined): void {
    if (writer !== this.state.current.mover) this.save({ mover: writer });
  }

  /** Rotates if the first line belongs in a new file, and returns how many go to the live file. */
  makeRoomFor(lines: Lines): number {
    const time = lines.timeOf(0);
    const hasRoom = this.makeRoom(lines.view(1).length, time);
    this.startFile();
    this.updateStartTime(time);
    return hasRoom ? this.countThatFits(lines) : lines.count;
  }

  /** Whether a line can join the live file with no change to the state. */
  fits(length: number, time: number): boolean {
    const isInPeriod = time >= this.state.current.since && time < this.periodEnd;
    return isInPeriod && !this.isBlank && this.file.size + length <= this.maxSize;
  }

  appendReport(line: Uint8Array): void {
    this.makeRoom(line.length, Date.now());
    this.writeReport(line);
  }

  private save(change: Partial<State>): void {
    this.saving.attempt(() => this.state.save(change));
  }

  private get isBlank(): boolean {
    return this.file.size === 0 || this.file.size === this.state.current.reportBytes;
  }

  /** Rotates if the next line belongs in a new file. Returns false if that rotation failed. */
  private makeRoom(length: number, time: number): boolean {
    const { size } = this.file;
    if (time >= this.periodEnd) return this.rollOver('period', time);
    return size === 0 || size + length <= this.maxSize || this.rollOver('size', time);
  }

  /**
   * Counts the lines that fit in the live file. It is at least 1, so an oversized line is written
   * too.
   */
  private countThatFits(lines: Lines): number {
    const maxCount = lines.countWithin(this.maxSize - this.file.size);
    const end = this.isBlank ? this.calendar.end(this.state.current.since) : this.periodEnd;
    let count = end === Infinity ? Math.max(maxCount, 1) : 1;
    while (count < maxCount && lines.timeOf(count) < end) count++;
    return count;
  }

  /**
   * Sets the file's start time from its first record. A record with an old time does not move it
   * back: only a clock that was put back does.
   */
  private updateStartTime(time: number): void {
    const { since } = this.state.current;
    const present = Math.max(time, Date.now());
    if (since > present + CLOCK_SLACK_MS) this.save({ since: Math.floor(present) });
    else if (this.isBlank && time > since) this.save({ since: Math.floor(time) });
  }

  private startFile(): void {
    const report = this.file.size === 0 ? this.host.systemReport() : undefined;
    if (report) this.writeReport(report);
  }

  private writeReport(line: Uint8Array): void {
    if (this.isBlank) this.save({ reportBytes: this.file.size + line.length });
    this.file.append(line);
  }

  /**
   * Rotates the file. The rename commits the rotation: if the writer dies after it, the next holder
   * of the lock completes the other steps in `catchUp`.
   */
  private rollOver(reason: RotationEvent['reason'], time: number): boolean {
    if (platform.monotonic() < this.retryAt) return false;
    const { file, state } = this;
    const { path, size } = file;
    const [wasBlank, closedAt] = [this.isBlank, Math.min(Date.now(), this.periodEnd)];
    const stamp = this.calendar.stamp(state.current.since);
    let last = positionAfter(state.current.last, stamp);
    const rename = (): void => {
      while (isTaken(archivePath(path, last))) last = positionAfter(last, stamp);
      fs.renameSync(path, archivePath(path, last));
    };
    // A viewer may hold the file for hours, so only the first attempt waits for it.
    if (!this.renaming.attempt(this.renaming.isFailing ? rename : () => retryWhileHeld(rename))) {
      this.retryAt = platform.monotonic() + RETRY_MS;
      return false;
    }
    // Whatever fails from here on, no line may follow the file into the archive.
    file.close();
    const archive = archivePath(path, last);
    if (wasBlank && this.discard(archive, size)) last = state.current.last ?? { stamp, number: 0 };
    else {
      debug(`rotated ${path} to ${archive} (${reason})`);
      setAge(archive, closedAt);
      this.host.onArchived({ path, archive, reason });
    }
    file.follow();
    this.describeFile({ last, since: Math.max(state.current.since, Math.floor(time)) });
    return true;
  }

  /**
   * Deletes an archive that holds only system reports, unless an unlocked write may have reached
   * it.
   */
  private discard(archive: string, size: number): boolean {
    try {
      if (this.lock.hasUnlockedWrites) return false;
      if ((fs.statSync(archive, { throwIfNoEntry: false })?.size ?? size) !== size) return false;
      remove(archive);
      return true;
    } catch {
      return false;
    }
  }

  private describeFile(change: Partial<State>): void {
    this.save({ file: String(this.file.stats.ino), runs: 1, reportBytes: 0, ...change });
  }

  private newestOnDisk(): State['last'] {
    const [known, found] = [
      this.state.current.last,
      unlessDenied(() => newestArchive(this.file.path)),
    ];
    return known && (!found || comparePositions(known, found) > 0) ? known : found;
  }
}

/**
 * Checks the plain file first, because compression creates the `.gz` before it deletes that file.
 */
function isTaken(archive: string): boolean {
  return exists(archive) || exists(archive + GZIP);
}

function setAge(archive: string, time: number): void {
  try {
    fs.lutimesSync(archive, time / 1000, time / 1000);
  } catch {
    // Another user's file keeps the time of its last write, which is nearly as good.
  }
}
