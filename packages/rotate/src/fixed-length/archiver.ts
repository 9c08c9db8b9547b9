import fs from 'node:fs';
import { createFolder, platform } from '@log/core/internal';
import { realPath, statePath } from '../log-files/paths.js';
import { createStateFolder } from '../log-files/state-folder.js';
import { LogLock } from '../shared-log/log-lock.js';
import { moveRecords } from './archive.js';
import { RecordFile, type FileSettings } from './record-file.js';

const RETRY_MS = 1000;

/** Opens and locks a file's archive for each move. The caller must hold the lock of `live`. */
export class Archiver {
  private opened: { readonly file: RecordFile; readonly lock: LogLock } | undefined;
  private retryAt = 0;

  /** `pathNow` gives the archive's path. It throws if that holds something else. */
  constructor(
    private readonly live: RecordFile,
    private readonly pathNow: () => string,
    private readonly settings: FileSettings,
    private readonly onError: (error: unknown) => void,
  ) {
    this.archiveNow().check();
  }

  /** A failure is reported, and the live file then grows rather than lose a record. */
  move(): void {
    if (platform.monotonic() < this.retryAt) return;
    this.close();
    let isMoved = false;
    try {
      isMoved = this.moveTo(this.archiveNow());
    } catch (error) {
      // A stack overflow says nothing about the archive.
      if (error instanceof RangeError) throw error;
      this.onError(error);
    }
    if (!isMoved) this.retryAt = platform.monotonic() + RETRY_MS;
    this.close();
  }

  releaseAfterInterruption(): void {
    this.opened?.lock.releaseAfterInterruption();
  }

  close(): void {
    this.opened?.file.close();
    this.opened?.lock.close();
    this.opened = undefined;
  }

  private moveTo(file: RecordFile): boolean {
    const { mode } = this.settings;
    // A new archive, and its folders, are for the users of the live file.
    file.access = this.live.access;
    if (!fs.existsSync(file.path)) createFolder(statePath(file.path), mode, file.access);
    createStateFolder(file.path, mode);
    const lock = new LogLock(file.path, { mode }, this.onError);
    this.opened = { file, lock };
    return lock.hold(true, () => (moveRecords(this.live, file), true)) === 'done';
  }

  private archiveNow(): RecordFile {
    const path = realPath(this.pathNow());
    if (path === this.live.path) throw new Error(`${path} cannot be its own archive`);
    return new RecordFile(path, 'archive', this.settings, this.onError);
  }
}
