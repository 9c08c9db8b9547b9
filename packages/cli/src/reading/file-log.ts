import { errorCode } from '@log/core/extend';
import { comparePositions } from '@log/rotate/internal';
import { archiveSegment, archivesOf, type Archive } from './archives.js';
import { FileFollower } from './file-follower.js';
import { Journals } from './journals.js';
import { cannotRead, type Listener, type Log } from './log.js';
import { OpenFile } from './open-file.js';
import { firstLineOf, type Segment } from './segment.js';

export interface FileLogSettings {
  readonly listener: Listener;
  /** Whether to start with the archives that are there already. */
  readonly archives: boolean;
  /** Whether `advance` will be called again. */
  readonly follow: boolean;
}

/**
 * How long to keep reading a file after it was moved. When another tool moves it, a writer keeps
 * writing to it for up to a second.
 */
const GRACE_MS = 3000;
const JOURNALS_EVERY_MS = 1000;

/** A live file, with its archives and journals. It changes nothing and takes no lock. */
export class FileLog implements Log {
  readonly isStream = false;
  private readonly journals: Journals;
  private live: FileFollower | undefined;
  /** The live file, once it is archived, will be the first archive after this one. */
  private newestArchive: Archive | undefined;
  private rotatedFiles: { file: FileFollower; until: number }[] = [];
  private isStarted = false;
  private journalsDue = 0;

  constructor(
    readonly path: string,
    private readonly settings: FileLogSettings,
  ) {
    this.journals = new Journals(path, settings.listener);
  }

  async advance(): Promise<Segment[]> {
    const { follow, listener } = this.settings;
    const late = this.lateWrites();
    const rotated = this.live?.isAtPath === true ? [] : await this.catchUp();
    const appended = this.live?.advance(!follow) ?? [];
    const segments = [...late, ...rotated, ...appended].map((segment) =>
      this.journals.withoutShown(segment),
    );
    segments.push(...this.readJournals());
    if (!this.isStarted && this.live === undefined && segments.length === 0) {
      const missing = cannotRead(this.path, { code: 'ENOENT' });
      listener.onProblem(follow ? `${missing}; waiting for it` : missing);
    }
    this.isStarted = true;
    return segments;
  }

  close(): void {
    this.live?.file.close();
    for (const { file } of this.rotatedFiles) file.file.close();
  }

  /** Handles a rotation. Returns the rest of the old live file, and every archive created since. */
  private async catchUp(): Promise<Segment[]> {
    const { live: old, newestArchive: known } = this;
    const { live, archives } = this.listFiles();
    const fresh = archives.filter((archive) => !known || comparePositions(archive, known) > 0);
    const segments = fresh.map(archiveSegment);
    this.live = live;
    this.newestArchive = fresh.at(-1) ?? known;
    if (!this.isStarted) return this.settings.archives ? segments : [];

    const [first] = fresh;
    if (first && known) {
      const skipped = first.number - (first.stamp === known.stamp ? known.number : 0) - 1;
      if (skipped > (old ? 1 : 0)) this.reportGap('archives were deleted before they were read');
    }
    if (old === undefined) return segments;
    this.rotatedFiles.push({ file: old, until: performance.now() + GRACE_MS });
    const rest = old.advance(true);
    // Compression changes the inode, so compare first lines to see if this archive is the old file.
    if (segments[0] && (await firstLineOf(segments[0])) === (await old.firstLine()))
      segments.shift();
    return [...rest, ...segments];
  }

  /** Opens the live file and lists the archives, so that a rotation cannot make them overlap. */
  private listFiles(): { live?: FileFollower; archives: Archive[] } {
    const live = this.openLive();
    const archives = this.listArchives();
    if (live === undefined || live.isAtPath) return { live, archives };
    // The file was rotated after it was opened, so it is now one of the archives.
    live.file.close();
    return { archives: this.listArchives() };
  }

  private openLive(): FileFollower | undefined {
    try {
      const file = new OpenFile(this.path);
      return new FileFollower(this.path, file, (cause) => this.reportGap(cause));
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  private listArchives(): Archive[] {
    const { archives, follow, listener } = this.settings;
    try {
      return archives || follow ? archivesOf(this.path) : [];
    } catch (error) {
      listener.onProblem(cannotRead(`the archives of ${this.path}`, error));
      return [];
    }
  }

  private lateWrites(): Segment[] {
    const segments: Segment[] = [];
    for (const entry of this.rotatedFiles.splice(0)) {
      const appended = entry.file.advance(false);
      segments.push(...appended);
      if (appended.length > 0 || performance.now() < entry.until) this.rotatedFiles.push(entry);
      else entry.file.file.close();
    }
    return segments;
  }

  /**
   * Reads the journals of dead writers. When the log is read once and is not growing, it also reads
   * those of running writers, which may be hanging.
   */
  private readJournals(): Segment[] {
    if (performance.now() < this.journalsDue) return [];
    this.journalsDue = performance.now() + JOURNALS_EVERY_MS;
    const journals = this.journals.read();
    const isIdle = !this.settings.follow && this.live?.hasGrown() === false;
    return journals.flatMap((journal) =>
      !journal.alive || isIdle ? this.journals.take(journal) : [],
    );
  }

  private reportGap(cause: string): void {
    this.settings.listener.onProblem(`records of ${this.path} may be missing here: ${cause}`);
  }
}
