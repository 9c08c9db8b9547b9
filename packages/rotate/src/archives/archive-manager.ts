import fs from 'node:fs';
import { platform, timers, wrapError } from '@log/core/internal';
import { GZIP } from '../log-files/archive-names.js';
import { findFiles, type FoundFile } from '../log-files/list.js';
import type { LogPattern } from '../log-files/log-pattern.js';
import { DEFAULT_KEEP, type RotatingFileOptions, type RotationEvent } from '../options/options.js';
import { FallibleTask } from '../util/fallible-task.js';
import type { Compression, Compressor } from './compressor.js';
import { deleteFiles, findExpired, isFinished } from './retention.js';

interface Job {
  readonly archive: string;
  /** Absent for an archive that another run left uncompressed. */
  readonly rotation?: RotationEvent;
  readonly compression?: Compression;
}

/**
 * Retention pauses for this many times as long as its last pass took, which limits its CPU time.
 */
const PAUSE_FACTOR = 50;
/** A pass runs at least this often, because archives expire and failed compression is retried. */
const MAX_PAUSE_MS = 60_000;
/** Bounds memory in a program that rotates and never lets its event loop turn. */
const MAX_JOBS = 10_000;
const MAX_ENQUEUED_PER_PASS = 64;

/**
 * Does the work that follows a rotation, outside the log call: compression, `onRotate` and
 * retention.
 */
export class ArchiveManager {
  /** The compressor of each log that the sink has open, by the path of its live file. */
  readonly compressors = new Map<string, Compressor>();
  private readonly jobs: Job[] = [];
  private readonly pruning: FallibleTask;
  /** The archives whose compression has ended since the last pass, in whatever way. */
  private readonly attempted = new Set<string>();
  private work: Promise<void> | undefined;
  private isDue = true;
  private prunedAt = 0;
  private pausedUntil = 0;
  private compressFrom = 0;

  constructor(
    private readonly pattern: LogPattern,
    private readonly options: RotatingFileOptions,
    private readonly report: (error: unknown) => void,
  ) {
    this.pruning = new FallibleTask('could not delete old archives', report);
  }

  onArchived(rotation: RotationEvent): void {
    const { archive, path } = rotation;
    const compressor = this.options.compress ? this.compressors.get(path) : undefined;
    this.enqueue({ archive, rotation, compression: compressor?.claim(archive) });
    // If the pass for the previous rotation has not run, the event loop is blocked or gzip is
    // behind.
    if (this.isDue && this.prunedAt > 0) this.pruneUnlessPaused();
    this.isDue = true;
  }

  /** Requests a retention pass, because a log was opened or a writer has died. */
  request(): void {
    this.isDue = true;
  }

  tick(): void {
    if (platform.monotonic() - this.prunedAt > MAX_PAUSE_MS) this.isDue = true;
    if (this.work === undefined) this.pruneUnlessPaused();
  }

  /**
   * Returns a promise that resolves when compression has finished, or `undefined` if none is
   * running.
   */
  compressed(): Promise<void> | undefined {
    return this.options.compress ? this.work : undefined;
  }

  /** Does all pending work. It returns a promise only if there is something to compress. */
  finish(): Promise<void> | undefined {
    const compressed = this.compressed();
    if (compressed) return compressed.then(() => this.finish());
    for (const job of this.jobs.splice(0)) this.callOnRotate(job);
    this.prune();
    return this.jobs.length > 0 ? this.finish() : undefined;
  }

  /**
   * Finishes synchronously, for the exit. Archives that are not compressed yet are left for the
   * next run.
   */
  abandon(): void {
    this.compressFrom = Infinity;
    for (const job of this.jobs.splice(0)) {
      job.compression?.cancel();
      this.callOnRotate(job);
    }
    this.prune();
  }

  /** Applies `keep` now, if a pass is due. */
  prune(): void {
    if (!this.isDue) return;
    this.isDue = false;
    const start = platform.monotonic();
    const attempted = new Set(this.attempted);
    this.attempted.clear();
    this.pruning.attempt(() => {
      const { pattern, compressors } = this;
      const isOld = (file: FoundFile): boolean =>
        file.archive !== undefined ||
        (pattern.isTemplated && !compressors.has(file.log) && isFinished(file));
      const files = findFiles(pattern).filter(isOld);
      const expired = findExpired(files, this.options.keep ?? DEFAULT_KEEP);
      // An archive that is still there would be tried again at once, and `finish` would never end.
      if (files.some(({ path }) => attempted.has(path))) {
        this.compressFrom = Math.max(this.compressFrom, start + MAX_PAUSE_MS / 2);
      }
      if (this.options.compress && start >= this.compressFrom) {
        this.enqueueUncompressed(files, expired);
      }
      deleteFiles(expired, pattern);
    });
    this.prunedAt = platform.monotonic();
    this.pausedUntil = this.prunedAt + (this.prunedAt - start) * PAUSE_FACTOR;
  }

  private pruneUnlessPaused(): void {
    if (platform.monotonic() >= this.pausedUntil) this.prune();
  }

  /** Queues the archives that other writers or earlier runs left uncompressed. */
  private enqueueUncompressed(files: readonly FoundFile[], expired: readonly FoundFile[]): void {
    const toDelete = new Set(expired);
    const plain = files.filter((file) => file.archive?.compressed === false && !toDelete.has(file));
    for (const [log, compressor] of this.compressors) {
      const archives = plain.filter((file) => file.log === log).map(({ path }) => path);
      for (const archive of compressor.unclaimed(archives).slice(-MAX_ENQUEUED_PER_PASS)) {
        this.enqueue({ archive, compression: compressor.claim(archive) });
      }
    }
  }

  private enqueue(job: Job): void {
    if (this.jobs.push(job) > MAX_JOBS) this.jobs.shift()?.compression?.cancel();
    // From a microtask, since the log call may have little stack left.
    this.work ??= Promise.resolve().then(() => this.runJobs());
  }

  private async runJobs(): Promise<void> {
    await new Promise((resume) => timers.setImmediate(resume));
    for (let job; (job = this.jobs.shift());) {
      if (job.compression) await this.compress(job.archive, job.compression);
      this.callOnRotate(job);
    }
    this.work = undefined;
    this.pruneUnlessPaused();
  }

  private async compress(archive: string, compression: Compression): Promise<void> {
    try {
      await compression.run();
    } catch (error) {
      this.report(wrapError(`could not compress ${archive}, and will try again`, error));
    }
    this.attempted.add(archive);
    // A retention pass may have missed the archive while it was being renamed.
    this.isDue = true;
  }

  private callOnRotate({ archive, rotation }: Job): void {
    const { onRotate, compress } = this.options;
    if (!onRotate || !rotation) return;
    const isCompressed = compress && !fs.existsSync(archive);
    const event = { ...rotation, archive: isCompressed ? archive + GZIP : archive };
    new Promise((resolve) => resolve(onRotate(event))).catch((error) =>
      this.report(wrapError('onRotate failed', error)),
    );
  }
}
