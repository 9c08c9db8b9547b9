import fs from 'node:fs';
import { basename } from 'node:path';
import { closeQuietly, platform, timers } from '@log/core/internal';
import { parseArchiveName } from '../log-files/archive-names.js';
import { statePath } from '../log-files/paths.js';
import type { WriterRegistration } from '../log-files/writer-registry.js';
import type { SharedLog } from '../shared-log/shared-log.js';
import { createAnew, namesIn, remove, unlessDenied } from '../util/fs.js';
import { gzipArchive } from './gzip.js';

/**
 * Compression waits this long, so that a plain `fileSink` on the same path notices the rotation.
 */
const SETTLE_MS = 150;
const MAX_UNLOCKED_WRITE_CHECKS = 20;
const UNLOCKED_WRITE_CHECK_MS = 50;

/** The pending compression of an archive that this writer has claimed. */
export interface Compression {
  /** Rejects if it fails. The archive then stays as it is. */
  run(): Promise<void>;
  cancel(): void;
}

/**
 * Compresses one log's archives. It needs no lock: compressing an archive twice only wastes work.
 */
export class Compressor {
  private readonly claimed = new Set<string>();

  constructor(
    private readonly log: SharedLog,
    private readonly registration: WriterRegistration,
  ) {}

  get isBusy(): boolean {
    return this.claimed.size > 0;
  }

  /**
   * Returns the archives that no writer has claimed. A temporary file of this one is no proof of a
   * claim: it may be one that could not be deleted.
   */
  unclaimed(archives: readonly string[]): string[] {
    if (archives.length === 0) return [];
    const names = unlessDenied(() => namesIn(statePath(this.log.path))) ?? [];
    const ofOthers = names.filter((name) => !name.startsWith(this.registration.id));
    const suffixes = new Set(ofOthers.map((name) => name.slice(name.indexOf('.'))));
    return archives.filter(
      (archive) => !this.claimed.has(archive) && !suffixes.has(tempFileSuffix(archive)),
    );
  }

  /** Creates an empty temporary file, which tells the other writers to skip this archive. */
  claim(archive: string): Compression {
    const tempFile = statePath(this.log.path, this.registration.id + tempFileSuffix(archive));
    const settledAt = platform.monotonic() + SETTLE_MS;
    const cancel = (): void => {
      this.claimed.delete(archive);
      ignoreFailure(() => remove(tempFile));
    };
    this.claimed.add(archive);
    // `run` will meet the same error, and report it.
    ignoreFailure(() => {
      this.registration.register();
      closeQuietly(createAnew(tempFile, 0o600));
    });
    const run = async (): Promise<void> => {
      try {
        if (platform.monotonic() < settledAt) await sleep(settledAt - platform.monotonic());
        if (!fs.existsSync(archive)) return;
        await this.waitForUnlockedWrites();
        this.registration.register();
        await gzipArchive(archive, tempFile);
      } finally {
        cancel();
      }
    };
    return { run, cancel };
  }

  /**
   * Waits until no unlocked write is in progress, and recovers dead writers. One that died during
   * an unlocked write leaves a journal, which must be compared with the uncompressed archive.
   */
  private async waitForUnlockedWrites(): Promise<void> {
    for (let check = 0; check < MAX_UNLOCKED_WRITE_CHECKS; check++) {
      if (!this.log.hasUnlockedWrites && this.log.recover(false)) return;
      await sleep(UNLOCKED_WRITE_CHECK_MS);
    }
    throw new Error('a writer that is stuck may still have it open');
  }
}

function tempFileSuffix(archive: string): string {
  const name = parseArchiveName(basename(archive));
  return `.${name?.stamp}.${name?.number}.gz.part`;
}

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resume) => timers.setTimeout(resume, milliseconds));
}

function ignoreFailure(step: () => void): void {
  try {
    step();
  } catch {
    // A temporary file that stays is removed with the writer's other files.
  }
}
