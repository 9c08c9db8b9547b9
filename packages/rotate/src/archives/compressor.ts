import fs from 'node:fs';
import { basename } from 'node:path';
import { monotonic, timers } from '@log/core/internal';
import { statePath } from '../log-files/paths.js';
import { namesIn } from '../util/fs.js';
import type { SharedLog } from '../shared-log/shared-log.js';
import { gzipArchive } from './gzip.js';
import { parseArchiveName } from '../log-files/archive-names.js';

/** Longer than a plain `fileSink` on the same path takes to notice that its file has moved. */
const SETTLE_MS = 150;
const MAX_UNLOCKED_WRITE_CHECKS = 20;
const UNLOCKED_WRITE_CHECK_MS = 50;

/** An archive that this writer has undertaken to compress. */
export interface Compression {
  /** Rejects if it fails. The archive then stays as it is. */
  run(): Promise<void>;
  cancel(): void;
}

/** Compresses one log's archives. It holds no lock: two writers on one archive only waste work. */
export class Compressor {
  constructor(
    private readonly log: SharedLog,
    private readonly writerId: string,
  ) {}

  /** Of the archives, those for which no writer has a draft. */
  unclaimed(archives: readonly string[]): string[] {
    const names = archives.length > 0 ? namesIn(statePath(this.log.path)) : [];
    const suffixes = new Set(names.map((name) => name.slice(name.indexOf('.'))));
    return archives.filter((archive) => !suffixes.has(tempFileSuffix(archive)));
  }

  /** Makes an empty draft, which tells the other writers to leave the archive alone. */
  claim(archive: string): Compression {
    const tempFile = statePath(this.log.path, this.writerId + tempFileSuffix(archive));
    const settledAt = monotonic() + SETTLE_MS;
    const cancel = (): void => fs.rmSync(tempFile, { force: true });
    try {
      fs.writeFileSync(tempFile, '', { mode: 0o600 });
    } catch {
      // `run` meets the same obstacle, and reports it.
    }
    const run = async (): Promise<void> => {
      try {
        if (monotonic() < settledAt) await sleep(settledAt - monotonic());
        if (!fs.existsSync(archive)) return;
        await this.#waitForUnlockedWrites();
        fs.mkdirSync(statePath(this.log.path), { recursive: true });
        await gzipArchive(archive, tempFile);
      } finally {
        cancel();
      }
    };
    return { run, cancel };
  }

  /** A stray that has died leaves a journal, whose recovery must still find the plain archive. */
  async #waitForUnlockedWrites(): Promise<void> {
    for (let check = 0; check < MAX_UNLOCKED_WRITE_CHECKS; check++) {
      if (!this.log.unlockedWrites.isAnyInProgress && this.log.recover()) return;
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
