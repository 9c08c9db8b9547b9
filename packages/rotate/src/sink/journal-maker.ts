import { errorMessage, parseSize } from '@log/core/extend';
import { debug, platform } from '@log/core/internal';
import { formatHolder } from '@log/lock/internal';
import { journalPath } from '../journal/journal-file.js';
import type { Journal } from '../journal/journal.js';
import type { JournalMetadata } from '../journal/layout.js';
import { MappedJournal } from '../journal/mapped-journal.js';
import { judgeMapping } from '../journal/mapping-rules.js';
import { WrittenJournal } from '../journal/written-journal.js';
import { statePath } from '../log-files/paths.js';
import type { WriterRegistration } from '../log-files/writer-registry.js';
import { DEFAULT_MAX_SIZE, type RotatingFileOptions } from '../options/options.js';

const RETRY_MS = 1000;
const RETRY_MAPPING_MS = 60_000;

/** Makes one writer's journals: a mapped one where that is safe, and else a written one. */
export class JournalMaker {
  readonly path: string;
  private readonly options: JournalMetadata['options'];
  private makeAt = 0;
  private mapAt = 0;

  /** `capacity` is the bytes of a batch. `onLoss` hears of lines that a journal has lost. */
  constructor(
    private readonly livePath: string,
    private readonly registration: WriterRegistration,
    options: RotatingFileOptions,
    private readonly capacity: number,
    private readonly onLoss: (error: unknown, count: number) => void,
  ) {
    const { maxSize = DEFAULT_MAX_SIZE, every, timeZone, eol, mode, format } = options;
    this.path = journalPath(livePath, registration.id);
    this.options = {
      maxSize: Math.min(parseSize(maxSize), Number.MAX_SAFE_INTEGER),
      format: typeof format === 'string' ? format : undefined,
      ...{ every: every?.trim(), timeZone, eol, mode },
    };
  }

  /** Gives `undefined` if it fails, and then for a second. */
  make(): Journal | undefined {
    if (platform.monotonic() < this.makeAt) return undefined;
    const { livePath, registration, path, capacity, options } = this;
    try {
      const metadata = { signature: formatHolder(Date.now()), options };
      registration.register();
      return (
        this.makeMapped(metadata) ?? new WrittenJournal(registration.id, path, capacity, metadata)
      );
    } catch (error) {
      debug(`${livePath} has no journal, because ${errorMessage(error)}`);
      this.pause();
      return undefined;
    }
  }

  /** Makes no journal for a second, so that a disk that fails is not asked at each record. */
  pause(): void {
    this.makeAt = platform.monotonic() + RETRY_MS;
  }

  /** Whether a written journal is worth replacing, as when the disk has room again. */
  canMapNow(): boolean {
    return platform.monotonic() >= this.mapAt && judgeMapping(statePath(this.livePath)).canMap;
  }

  private makeMapped(metadata: JournalMetadata): Journal | undefined {
    const { livePath, registration, path, capacity, onLoss } = this;
    let reason: string;
    try {
      if (platform.monotonic() < this.mapAt) return undefined;
      const verdict = judgeMapping(statePath(livePath));
      if (verdict.canMap) {
        const settings = { capacity, metadata, onLoss, mayCopy: verdict.mayCopy };
        const journal = new MappedJournal(registration.id, path, settings);
        debug(`${livePath} is 'journaled'`);
        return journal;
      }
      reason = verdict.reason;
      if (verdict.isLasting) this.mapAt = Infinity;
    } catch (error) {
      reason = errorMessage(error);
      this.mapAt = platform.monotonic() + RETRY_MAPPING_MS;
    }
    debug(`${livePath} is 'written', because ${reason}`);
    return undefined;
  }
}
