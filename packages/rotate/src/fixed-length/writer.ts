import fs from 'node:fs';
import { join } from 'node:path';
import { createFolder, platform, type ByteHost, type ByteWriter } from '@log/core/internal';
import { fileLock, LockTimeoutError, type FileLock } from '@log/lock';
import { LOG_CALL_TIMEOUT, BestEffortLock } from '@log/lock/internal';
import { realPath, statePath } from '../log-files/paths.js';
import { moveRecords } from './archive.js';
import { RecordFile, type FileSettings } from './record-file.js';
import type { Ring } from './ring.js';

export interface WriterSettings extends FileSettings {
  readonly maxRecords: number;
  /** The archive's path as of now. Without one, the file wraps round. */
  readonly archive: (() => string) | undefined;
}

const RETRY_MOVE_AFTER_MS = 1000;

/**
 * One writer of a file that others may share. Each record is written under the file's lock. While a
 * suspended process holds that lock, records go to the file `waiting`, and the next holder of the
 * lock moves them to the main file.
 */
export class FixedLengthWriter implements ByteWriter {
  private readonly folder: string;
  private readonly file: RecordFile;
  private readonly waiting: RecordFile;
  private readonly handle: FileLock;
  private readonly lock: BestEffortLock;
  private readonly waitingLock: BestEffortLock;
  /** Errors are reported only after the lock is released, because `onError` may log. */
  private readonly failures: unknown[] = [];
  private isResized = false;
  private nextMove = 0;

  /** It throws, having changed nothing, if the file or its archive holds something else. */
  constructor(
    path: string,
    private readonly settings: WriterSettings,
    private readonly host: ByteHost,
  ) {
    this.file = new RecordFile(realPath(path), settings);
    this.file.check();
    this.archiveFile()?.check();
    this.folder = statePath(this.file.path);
    createFolder(this.folder, settings.mode);
    this.waiting = new RecordFile(join(this.folder, 'waiting'), settings);

    const onFailure = (error: unknown): void => void this.failures.push(error);
    this.handle = lockIn(this.folder, 'lock', true);
    this.lock = new BestEffortLock(this.handle, onFailure);
    this.waitingLock = new BestEffortLock(lockIn(this.folder, 'waiting.lock'), onFailure);
    try {
      if (!this.withLock() && !(this.failures[0] instanceof LockTimeoutError)) {
        throw this.failures[0];
      }
    } catch (error) {
      this.release();
      throw error;
    }
  }

  write(record: Uint8Array): void {
    try {
      if (!this.withLock(record)) this.addToWaiting(record);
    } finally {
      this.report();
    }
  }

  flush(): void {
    if (fs.existsSync(this.waiting.path)) this.withLock();
    this.report();
  }

  close(): void {
    try {
      this.flush();
    } finally {
      this.release();
    }
  }

  /** Brings the file up to date, and adds `record`. Returns false if the lock was not acquired. */
  private withLock(record?: Uint8Array): boolean {
    if (!this.lock.acquire()) return false;
    try {
      if (!this.isResized) this.resize();
      if (fs.existsSync(this.waiting.path)) this.moveWaitingRecords();
      if (record !== undefined) this.add(record);
      return true;
    } finally {
      this.lock.release();
    }
  }

  /** Adapts a file that was written with another `maxRecords`. */
  private resize(): void {
    const { maxRecords, archive } = this.settings;
    const ring = this.file.load();
    const hasOtherSize =
      ring.state.kind === 'wrapped' ? ring.slots !== maxRecords : ring.slots > maxRecords;
    if (archive === undefined && hasOtherSize) this.rewriteInOrder(ring, maxRecords);
    this.isResized = true;
  }

  private add(record: Uint8Array): void {
    const { maxRecords, archive } = this.settings;
    let ring = this.file.load();
    if (archive === undefined) return this.file.put(ring, record, maxRecords);
    if (ring.state.kind === 'wrapped') ring = this.rewriteInOrder(ring, Infinity);
    const isDue = ring.count >= maxRecords || (ring.state.kind === 'moving' && ring.count > 0);
    if (isDue && platform.monotonic() >= this.nextMove) ring = this.moveToArchive();
    this.file.append(ring, record);
  }

  private rewriteInOrder(ring: Ring, maxCount: number): Ring {
    this.file.rewriteInOrder(ring, maxCount, join(this.folder, 'straightened'));
    return this.file.load();
  }

  /** If it fails, the file grows past `maxRecords` rather than lose a record. */
  private moveToArchive(): Ring {
    let archive: RecordFile | undefined;
    try {
      const target = (archive = this.archiveFile());
      if (target !== undefined) {
        const folder = statePath(target.path);
        createFolder(folder, this.settings.mode);
        lockIn(folder, 'lock').withLockSync(() => moveRecords(this.file, target));
      }
    } catch (error) {
      this.failures.push(error);
      this.nextMove = platform.monotonic() + RETRY_MOVE_AFTER_MS;
    } finally {
      archive?.close();
    }
    return this.file.load();
  }

  private archiveFile(): RecordFile | undefined {
    const { archive } = this.settings;
    if (archive === undefined) return undefined;
    const path = realPath(archive());
    if (path === this.file.path) throw new Error(`${path} cannot be its own archive`);
    return new RecordFile(path, this.settings);
  }

  private addToWaiting(record: Uint8Array): void {
    const { maxRecords, archive } = this.settings;
    const maxCount = archive === undefined ? maxRecords : Infinity;
    if (!this.withWaiting((ring) => this.waiting.put(ring, record, maxCount))) {
      throw new Error(`${this.file.path} could not be locked`);
    }
  }

  private moveWaitingRecords(): void {
    const { size } = this.settings.header;
    this.withWaiting((ring) => {
      for (const { bytes } of ring.chunks()) {
        for (let at = 0; at < bytes.length; at += size) this.add(bytes.subarray(at, at + size));
      }
      this.waiting.close();
      fs.rmSync(this.waiting.path);
    });
  }

  private withWaiting(work: (ring: Ring) => void): boolean {
    if (!this.waitingLock.acquire()) return false;
    try {
      work(this.waiting.load());
      return true;
    } finally {
      this.waiting.close();
      this.waitingLock.release();
    }
  }

  private report(): void {
    for (const failure of this.failures.splice(0)) this.host.fail(failure);
  }

  private release(): void {
    this.file.close();
    this.handle.close();
  }
}

function lockIn(folder: string, name: string, keepOpen = false): FileLock {
  return fileLock(join(folder, name), { timeout: LOG_CALL_TIMEOUT, keepOpen });
}
