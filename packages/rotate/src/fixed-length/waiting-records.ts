import fs from 'node:fs';
import { statePath } from '../log-files/paths.js';
import { LogLock } from '../shared-log/log-lock.js';
import { remove } from '../util/fs.js';
import { RecordFile, type FileSettings } from './record-file.js';
import type { Ring } from './ring.js';

/** The file `waiting` in the state folder, for records whose writer could not get the log's lock. */
export class WaitingRecords {
  private readonly file: RecordFile;
  private readonly lock: LogLock;
  private readonly recordSize: number;

  constructor(livePath: string, settings: FileSettings, onError: (error: unknown) => void) {
    this.file = new RecordFile(statePath(livePath, 'waiting'), 'waiting', settings, onError);
    this.lock = new LogLock(livePath, { mode: settings.mode }, onError, 'waiting.lock');
    this.recordSize = settings.header.size;
  }

  get exist(): boolean {
    return fs.existsSync(this.file.path);
  }

  /** Returns false if the file's own lock could not be had. */
  add(record: Uint8Array, maxCount: number): boolean {
    return this.withFile((ring) => this.file.put(ring, record, maxCount));
  }

  /** Hands each record to `take`. If that throws, a later call goes on with the same record. */
  moveTo(take: (record: Uint8Array) => void): void {
    const { file, recordSize } = this;
    this.withFile((ring) => {
      for (const { number, bytes } of ring.chunks()) {
        for (let index = 0; index * recordSize < bytes.length; index++) {
          const record = bytes.subarray(index * recordSize, (index + 1) * recordSize);
          if (record[0] === 0) continue;
          take(record);
          file.erase(ring, number + index);
        }
      }
      file.close();
      remove(file.path);
    });
  }

  releaseAfterInterruption(): void {
    this.lock.releaseAfterInterruption();
  }

  close(): void {
    this.file.close();
    this.lock.close();
  }

  private withFile(work: (ring: Ring) => void): boolean {
    try {
      return this.lock.hold(true, () => (work(this.file.load()), true)) === 'done';
    } finally {
      this.close();
    }
  }
}
