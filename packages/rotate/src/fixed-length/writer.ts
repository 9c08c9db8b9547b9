import { platform, type ByteHost, type ByteWriter } from '@log/core/internal';
import { LockTimeoutError } from '@log/lock';
import { coalescedMicrotask } from '@log/lock/internal';
import { realPath } from '../log-files/paths.js';
import { createStateFolder } from '../log-files/state-folder.js';
import { LogLock } from '../shared-log/log-lock.js';
import { FallibleTask } from '../util/fallible-task.js';
import { Archiver } from './archiver.js';
import { RecordFile, type FileSettings } from './record-file.js';
import type { Ring } from './ring.js';
import { WaitingRecords } from './waiting-records.js';

export interface WriterSettings extends FileSettings {
  readonly maxRecords: number;
  /** The archive's path as of now. Without one, the file wraps round. */
  readonly archive: (() => string) | undefined;
}

/** Each attempt copies the whole file, and a viewer may hold that for hours. */
const RETRY_REWRITE_MS = 10_000;

/**
 * One writer of a file that others may share. Each record is written under the file's lock. While a
 * suspended process holds that lock, records go to the file `waiting`, and the next holder of the
 * lock moves them to the main file.
 */
export class FixedLengthWriter implements ByteWriter {
  private readonly maxRecords: number;
  /** The number of records from which a file wraps round. */
  private readonly wrapsAt: number;
  private readonly file: RecordFile;
  private readonly archiver: Archiver | undefined;
  private readonly waiting: WaitingRecords;
  private readonly lock: LogLock;
  private readonly rewriting: FallibleTask;
  /** Errors are reported only after the lock is released, because `onError` may log. */
  private readonly failures: unknown[] = [];
  /** A call that is cut off may be the last, and the other writers must not wait for the next. */
  private readonly queueRelease = coalescedMicrotask(() => this.releaseQuietly());
  private isResized = false;
  private rewriteAt = 0;

  /** It throws, having changed nothing, if the file or its archive holds something else. */
  constructor(
    path: string,
    settings: WriterSettings,
    private readonly host: ByteHost,
  ) {
    const { maxRecords, archive, mode } = settings;
    const onError = (error: unknown): void => void this.failures.push(error);
    const livePath = realPath(path);
    this.maxRecords = maxRecords;
    this.wrapsAt = archive ? Infinity : maxRecords;
    this.file = new RecordFile(livePath, 'live', settings, onError);
    this.file.check();
    this.archiver = archive && new Archiver(this.file, archive, settings, onError);
    this.waiting = new WaitingRecords(livePath, settings, onError);
    this.lock = new LogLock(livePath, { mode }, onError);
    this.rewriting = new FallibleTask(`could not rewrite ${livePath}`, onError);
    createStateFolder(livePath, mode);
    try {
      const hasLockFailed = !this.withLock() && !this.rewriting.isFailing;
      if (hasLockFailed && !(this.failures[0] instanceof LockTimeoutError)) throw this.failures[0];
    } catch (error) {
      this.release();
      throw error;
    }
  }

  write(record: Uint8Array): void {
    try {
      if (!this.withLock(record) && !this.waiting.add(record, this.wrapsAt)) {
        throw new Error(`${this.file.path} could not be locked`);
      }
    } finally {
      this.report();
    }
  }

  flush(): void {
    this.releaseAfterInterruption();
    if (this.waiting.exist) this.withLock();
    this.report();
  }

  close(): void {
    try {
      this.flush();
    } finally {
      this.release();
    }
  }

  /** Brings the file up to date, and adds `record`. Returns false if the record has to wait. */
  private withLock(record?: Uint8Array): boolean {
    this.queueRelease();
    this.releaseAfterInterruption();
    const outcome = this.lock.hold(true, () => {
      let ring = this.loadResized();
      // To add a record now would overwrite one that belongs in the archive.
      if (this.archiver && ring.state.kind === 'wrapped') return false;
      if (this.waiting.exist) {
        this.waiting.moveTo((waited) => this.add(this.file.load(), waited));
        ring = this.file.load();
      }
      if (record !== undefined) this.add(ring, record);
      return true;
    });
    return outcome === 'done';
  }

  /** Adapts a file that was written with another `maxRecords` or `archive`, if it can. */
  private loadResized(): Ring {
    const { file, wrapsAt } = this;
    const ring = file.load();
    if (this.isResized && !this.archiver) return ring;
    this.isResized = ring.state.kind === 'wrapped' ? ring.slots === wrapsAt : ring.slots <= wrapsAt;
    if (this.isResized || platform.monotonic() < this.rewriteAt) return ring;
    this.isResized = this.rewriting.attempt(() => file.rewriteInOrder(ring, wrapsAt));
    if (!this.isResized) this.rewriteAt = platform.monotonic() + RETRY_REWRITE_MS;
    return file.load();
  }

  private add(ring: Ring, record: Uint8Array): void {
    const isDue = ring.count >= this.maxRecords || (ring.state.kind === 'moving' && ring.count > 0);
    if (this.archiver && isDue) {
      this.archiver.move();
      ring = this.file.load();
    }
    this.file.put(ring, record, this.wrapsAt);
  }

  private releaseAfterInterruption(): void {
    this.archiver?.releaseAfterInterruption();
    this.waiting.releaseAfterInterruption();
    this.lock.releaseAfterInterruption();
  }

  private releaseQuietly(): void {
    try {
      this.releaseAfterInterruption();
    } catch (error) {
      this.host.fail(error);
    }
  }

  private report(): void {
    for (const failure of this.failures.splice(0)) this.host.fail(failure);
  }

  private release(): void {
    this.file.close();
    this.archiver?.close();
    this.waiting.close();
    this.lock.close();
  }
}
