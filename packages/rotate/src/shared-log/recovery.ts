import fs from 'node:fs';
import { debug, LineBatch, platform, sleepSync, wrapError } from '@log/core/internal';
import type { Lines, LogFile } from '@log/core/internal';
import { holderStatus } from '@log/lock/internal';
import { journalPath } from '../journal/journal-file.js';
import type { JournalRecord } from '../journal/layout.js';
import { findDead, isAlive } from '../journal/liveness.js';
import { findJournalProgress } from '../journal/move-progress.js';
import { readHeader, readJournal, type ParsedJournal } from '../journal/parse.js';
import { RecoveredLines } from '../journal/recovered-lines.js';
import { countLost } from '../log-files/loss-marker.js';
import { statePath } from '../log-files/paths.js';
import { removeWriterFiles, threadOf } from '../log-files/writer-registry.js';
import { createAnew, namesIn, openIfRegular, remove, withFile, writeAt } from '../util/fs.js';
import type { Rotator } from './rotator.js';

/** The result of recovering one dead writer's journal. */
export interface Recovery {
  /** The id of the dead writer's process. */
  readonly pid: number;
  /** The dead writer's `worker_threads` id: 0 for the main thread. */
  readonly tid: number;
  /** How many records were moved to the log. */
  readonly records: number;
  /** If the journal was damaged, the path of the copy that was kept. */
  readonly damaged?: string;
}

export interface RecovererHost {
  /** Formats one of the library's own warnings as a line of the log. */
  note(message: string, fields: object): Uint8Array | undefined;
  /** Called for each dead writer. `recovery` is `undefined` if it had not used a journal. */
  onDeadWriter(recovery: Recovery | undefined): void;
  onError(error: unknown): void;
}

/** The locks of a dying writer are released one by one. This is how long to wait for the last. */
const MAX_LOCK_RELEASE_MS = 500;
const MAX_DAMAGED_JOURNALS = 8;

/** Moves the records in dead writers' journals to the log. It is safe to kill at any step. */
export class JournalRecoverer {
  /** The writers whose journals could not be recovered, which has been reported. */
  private readonly failed = new Set<string>();
  /** The writers whose losses are in the log, and whose files could not be removed yet. */
  private readonly announced = new Set<string>();

  constructor(
    private readonly file: LogFile,
    private readonly rotator: Rotator,
    private readonly append: (lines: Lines) => void,
    private readonly host: RecovererHost,
  ) {}

  recoverAll(ownId?: string): void {
    for (const id of findDead(this.file.path, ownId)) this.attempt(id);
  }

  /**
   * Completes the move of writer `id` if it died during one. Call this before appending anything
   * else.
   */
  finishMove(id: string): void {
    const deadline = platform.monotonic() + MAX_LOCK_RELEASE_MS;
    while (this.isMoving(id) && platform.monotonic() < deadline) {
      if (!isAlive(this.file.path, id)) {
        this.attempt(id);
        break;
      }
      sleepSync(1);
    }
    this.rotator.noteMover(undefined);
  }

  private isMoving(id: string): boolean {
    try {
      const cursor = readHeader(journalPath(this.file.path, id))?.cursor;
      return cursor !== undefined && cursor.moving > cursor.done;
    } catch {
      // The journal belongs to another user, or has a newer format.
      return false;
    }
  }

  private attempt(id: string): void {
    try {
      const path = journalPath(this.file.path, id);
      const found = readJournal(path);
      const recovery = found?.isUsed ? this.recover(id, path, found) : undefined;
      // A network file system may deny for a moment that a file exists.
      if (found || fs.lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) remove(path);
      if (!this.announced.has(id)) this.announceLoss(id);
      this.announced.add(id);
      removeWriterFiles(this.file.path, id);
      this.announced.delete(id);
      this.failed.delete(id);
      this.host.onDeadWriter(recovery);
    } catch (error) {
      const what = `could not recover the journal of pid ${threadOf(id).pid}, which is kept`;
      if (!this.failed.has(id)) this.host.onError(wrapError(what, error));
      this.failed.add(id);
      this.file.follow();
    }
  }

  private recover(id: string, path: string, found: ParsedJournal): Recovery {
    const { count, rest } = findJournalProgress(this.file.path, found);
    if (rest) this.file.append(rest);
    this.file.endTornLine();
    const records = found.records.slice(count + (rest ? 1 : 0));
    const recovery: Recovery = {
      ...threadOf(id),
      records: found.metadata?.recovered ?? found.records.length - count,
      ...(found.isDamaged && { damaged: this.keepDamagedCopy(id, found.bytes) }),
    };
    const note = found.metadata?.recovered === undefined ? this.warningFor(recovery) : [];
    const metadata = {
      signature: '',
      options: found.metadata?.options ?? {},
      recovered: recovery.records,
    };
    // The records and the warning go through a journal too, so that each is written exactly once.
    const replace = (): RecoveredLines =>
      new RecoveredLines(id, path, metadata, [...records, ...note]);
    const lines = this.isStillMapped(id, found) ? emptyingOld(path, replace) : replace();
    try {
      this.append(lines);
    } finally {
      lines.close();
    }
    return recovery;
  }

  /** A terminated worker's mapping lasts as long as its process, and would keep the file's space. */
  private isStillMapped(id: string, { metadata }: ParsedJournal): boolean {
    const status = holderStatus(metadata?.signature ?? '', statePath(this.file.path));
    return process.platform === 'linux' && threadOf(id).tid !== 0 && status === 'dead';
  }

  /** If the recovery is killed just after this, the count is announced twice, but never not at all. */
  private announceLoss(id: string): void {
    const lost = countLost(this.file.path, id);
    if (lost === 0) return;
    const writer = threadOf(id);
    const message = `${recordsWere(lost)} lost: pid ${writer.pid}, thread ${writer.tid} could not write to the log`;
    const lines = new LineBatch();
    for (const { line, time } of this.note(message, { lost, writer })) lines.add(line, time);
    this.file.endTornLine();
    this.append(lines);
  }

  private warningFor({ pid, tid, records, damaged }: Recovery): JournalRecord[] {
    const message =
      `pid ${pid}, thread ${tid} ended without closing the log; ${recordsWere(records)} recovered` +
      (damaged ? ' from its damaged journal' : '');
    return this.note(message, { writer: { pid, tid }, recovered: records, damaged });
  }

  private note(message: string, fields: object): JournalRecord[] {
    debug(`${this.file.path}: ${message}`);
    const line = this.host.note(message, fields);
    return line ? [{ line: Buffer.from(line), time: Date.now() }] : [];
  }

  private keepDamagedCopy(id: string, bytes: Buffer): string {
    const live = this.file.path;
    const earlier = namesIn(statePath(live))
      .filter((name) => name.endsWith('.damaged'))
      .map((name) => statePath(live, name))
      .sort((a, b) => fs.lstatSync(b).mtimeMs - fs.lstatSync(a).mtimeMs);
    for (const old of earlier.slice(MAX_DAMAGED_JOURNALS - 1)) remove(old);
    const copy = statePath(live, `${id}.damaged`);
    withFile(createAnew(copy, 0o600), (descriptor) => writeAt(descriptor, bytes, 0));
    return copy;
  }
}

/** Runs `replace`, and then empties the file that was at `path`, unless it has another name too. */
function emptyingOld<Result>(path: string, replace: () => Result): Result {
  const old = openIfRegular(path, fs.constants.O_RDWR);
  if (old === undefined) return replace();
  return withFile(old, () => {
    const result = replace();
    try {
      if (fs.fstatSync(old).nlink === 0) fs.ftruncateSync(old);
    } catch {
      // It only costs space.
    }
    return result;
  });
}

function recordsWere(count: number): string {
  return `${count} ${count === 1 ? 'record was' : 'records were'}`;
}
