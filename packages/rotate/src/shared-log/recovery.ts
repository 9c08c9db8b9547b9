import fs from 'node:fs';
import { debug, platform, sleepSync, wrapError } from '@log/core/internal';
import { Journal } from '../journal/journal.js';
import {
  findDead,
  isAlive,
  journalPath,
  readHeader,
  readJournal,
  saveJournal,
  type JournalRecord,
  type ParsedJournal,
} from '../journal/journal-file.js';
import { CURSOR_LENGTH, emptyJournal, RECORDS, type JournalMetadata } from '../journal/layout.js';
import { findMoveProgress } from '../journal/move-progress.js';
import type { LiveFile } from '../log-files/live-file.js';
import { statePath } from '../log-files/paths.js';
import { removeWriterFiles, threadOf } from '../log-files/writer-registry.js';
import { namesIn, withFile } from '../util/fs.js';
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

  constructor(
    private readonly file: LiveFile,
    private readonly rotator: Rotator,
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
    this.rotator.save({ mover: undefined });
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
      fs.rmSync(path, { force: true });
      removeWriterFiles(this.file.path, id);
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
    const { count, rest } = findMoveProgress(this.file.path, found);
    if (rest) this.file.append(rest);
    this.file.endTornLine();
    const records = found.records.slice(count + (rest ? 1 : 0));
    const recovery: Recovery = {
      ...threadOf(id),
      records: found.metadata?.recovered ?? found.records.length - count,
      ...(found.isDamaged && { damaged: this.keepDamagedCopy(id, path) }),
    };
    const note = found.metadata?.recovered === undefined ? this.warningFor(recovery) : [];
    const metadata = {
      signature: '',
      options: found.metadata?.options ?? {},
      recovered: recovery.records,
    };
    this.deliver(id, path, metadata, [...records, ...note]);
    return recovery;
  }

  /**
   * Puts the records and the warning in a new journal and moves that, so each is written exactly
   * once.
   */
  private deliver(
    id: string,
    path: string,
    metadata: JournalMetadata,
    records: readonly JournalRecord[],
  ): void {
    const length = records.reduce((sum, { line }) => sum + line.length, RECORDS);
    const image = emptyJournal(length, metadata);
    const journal = new Journal(id, image, (at) =>
      withFile(path, 'r+', (file) => fs.writeSync(file, image, at, CURSOR_LENGTH, at)),
    );
    for (const { line, time } of records) journal.add(line, time);
    // A terminated worker's mapping outlives it, and would keep the old file's space.
    withFile(path, 'r+', (old) => {
      saveJournal(path, image);
      fs.ftruncateSync(old);
    });
    this.rotator.append(journal);
  }

  private warningFor({ pid, tid, records, damaged }: Recovery): JournalRecord[] {
    const amount = `${records} ${records === 1 ? 'record was' : 'records were'}`;
    const message =
      `pid ${pid}, thread ${tid} ended without closing the log; ${amount} recovered` +
      (damaged ? ' from its damaged journal' : '');
    debug(`${this.file.path}: ${message}`);
    const line = this.host.note(message, { writer: { pid, tid }, recovered: records, damaged });
    return line ? [{ line: Buffer.from(line), time: Date.now() }] : [];
  }

  private keepDamagedCopy(id: string, path: string): string {
    const live = this.file.path;
    const earlier = namesIn(statePath(live))
      .filter((name) => name.endsWith('.damaged'))
      .map((name) => statePath(live, name))
      .sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs);
    for (const old of earlier.slice(MAX_DAMAGED_JOURNALS - 1)) fs.rmSync(old);
    const copy = statePath(live, `${id}.damaged`);
    fs.copyFileSync(path, copy);
    return copy;
  }
}
