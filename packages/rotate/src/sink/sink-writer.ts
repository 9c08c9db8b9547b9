import {
  onExit,
  templatedWriter,
  timers,
  type ByteHost,
  type ByteWriter,
  type EntryInfo,
  type PathTemplate,
} from '@log/core/internal';
import { ArchiveManager } from '../archives/archive-manager.js';
import { Compressor } from '../archives/compressor.js';
import { findDead } from '../journal/journal-file.js';
import { LogPattern } from '../log-files/log-pattern.js';
import { followLink } from '../log-files/paths.js';
import { WriterRegistration } from '../log-files/writer-registry.js';
import type { RotatingFileOptions } from '../options/options.js';
import { recoverLog, SharedLog, type LogHost } from '../shared-log/shared-log.js';
import { FallibleTask } from '../util/fallible-task.js';
import { DeferredErrors } from './deferred-errors.js';
import { LogWriter, type RotatingDurability } from './log-writer.js';

const TICK_MS = 1000;
/**
 * The other logs that match the path are checked less often, because that means listing folders.
 */
const TICKS_BETWEEN_SCANS = 3;

/** The state of one open sink: its logs, and the periodic work on them. */
export class SinkWriter implements ByteWriter {
  /** The open logs. There is only one, unless the path has placeholders. */
  private readonly logs = new Set<LogWriter>();
  private readonly pattern: LogPattern;
  private readonly errors: DeferredErrors;
  private readonly archiveManager: ArchiveManager;
  private readonly logHost: LogHost;
  private readonly periodicCheck: FallibleTask;
  private readonly writer: ByteWriter;
  private readonly timer: NodeJS.Timeout;
  private readonly cancelExitHook: () => void;
  /** Logs that are closed, but stay registered until their archives are compressed. */
  private readonly closing = new Set<LogWriter>();
  private lastDurability: RotatingDurability;
  private ticks = 0;

  /** `isFirstOpen` says whether the sink opens a path for the first time. */
  constructor(
    template: PathTemplate,
    private readonly options: RotatingFileOptions,
    private readonly host: ByteHost,
    private readonly isFirstOpen: (path: string) => boolean,
  ) {
    const errors = (this.errors = new DeferredErrors(host));
    this.lastDurability = options.durability ?? 'journaled';
    this.pattern = new LogPattern(template);
    this.archiveManager = new ArchiveManager(this.pattern, options, errors.add);
    this.periodicCheck = new FallibleTask('could not look after the log', errors.add);
    this.logHost = {
      systemReport: () => errors.guard(() => host.systemReport()),
      note: (message, fields) => errors.guard(() => host.note('warn', message, fields)),
      onArchived: (rotation) => this.archiveManager.onArchived(rotation),
      onError: errors.add,
      onDeadWriter: (recovery) => {
        this.archiveManager.request();
        if (!recovery?.damaged) return;
        errors.add(new Error(`a damaged journal was set aside as ${recovery.damaged}`));
      },
    };
    this.writer = templatedWriter(template, host, (path) => this.open(followLink(path)));
    this.periodicCheck.attempt(() => this.recoverOtherLogs());
    this.archiveManager.prune();
    this.timer = timers.setInterval(() => this.tick(), TICK_MS).unref();
    this.cancelExitHook = onExit(() => this.exit());
  }

  /** The durability of the open logs or, if none is open, of the one that was closed last. */
  get durability(): RotatingDurability {
    const inUse = Array.from(this.logs, (writer) => writer.durability);
    return inUse.includes('written') ? 'written' : (inUse[0] ?? this.lastDurability);
  }

  write(line: Uint8Array, info: EntryInfo): void {
    this.writer.write(line, info);
  }

  flush(): unknown {
    for (const writer of [...this.logs]) writer.flush();
    return this.afterArchiveWork(() => {});
  }

  close(): unknown {
    timers.clearInterval(this.timer);
    for (const writer of this.logs) this.errors.guard(() => writer.drain());
    return this.afterArchiveWork(() => {
      this.cancelExitHook();
      this.writer.close?.();
    });
  }

  /** Runs `action` on each open log, after its batch has been written. It never throws. */
  forEachLog(action: (log: SharedLog) => void): void {
    for (const writer of [...this.logs]) {
      writer.flush();
      this.errors.guard(() => action(writer.log));
    }
    this.errors.report();
  }

  private open(path: string): ByteWriter {
    const log = new SharedLog(path, this.options, this.logHost);
    const registration = new WriterRegistration(path);
    const compressor = new Compressor(log, registration.id);
    this.archiveManager.compressors.set(path, compressor);
    this.archiveManager.request();
    this.errors.guard(() => log.join(registration, this.isFirstOpen(path)));
    const writer = new LogWriter(log, registration, this.options, this.host);
    this.logs.add(writer);
    return {
      write: (line, info) => writer.write(line, info),
      close: () => this.closeLog(writer, compressor),
    };
  }

  private closeLog(writer: LogWriter, compressor: Compressor): unknown {
    const { compressors } = this.archiveManager;
    const release = (): void => {
      if (compressors.get(writer.log.path) === compressor) compressors.delete(writer.log.path);
      this.closing.delete(writer);
      writer.release();
    };
    this.lastDurability = writer.durability;
    this.logs.delete(writer);
    this.closing.add(writer);
    this.errors.guard(() => writer.drain());
    return this.archiveManager.compressed()?.then(release) ?? release();
  }

  private tick(): void {
    this.periodicCheck.attempt(() => {
      for (const writer of this.logs) writer.tick();
      if (++this.ticks % TICKS_BETWEEN_SCANS === 0) this.recoverOtherLogs();
    });
    this.archiveManager.tick();
  }

  /**
   * Recovers dead writers' journals in the other logs that match the path. With `{pid}` or `{date}`
   * in the path, no writer may ever open those logs again.
   */
  private recoverOtherLogs(): void {
    if (!this.pattern.isTemplated) return;
    const failures: unknown[] = [];
    for (const path of this.pattern.logsWithState()) {
      if (this.archiveManager.compressors.has(path) || findDead(path).length === 0) continue;
      recoverLog(path, this.options, {
        ...this.logHost,
        // This program's report does not belong in another's file.
        systemReport: () => undefined,
        onError: (error) => failures.push(error),
      });
    }
    if (failures.length > 0) throw failures[0];
  }

  private exit(): void {
    const writers = [...this.logs, ...this.closing];
    for (const writer of writers) this.errors.guard(() => writer.drain());
    this.errors.guard(() => this.archiveManager.abandon());
    this.errors.report();
    for (const writer of writers) writer.release();
  }

  private afterArchiveWork(step: () => void): Promise<void> | void {
    const finish = (): void => {
      step();
      this.errors.report();
    };
    return this.archiveManager.finish()?.then(finish) ?? finish();
  }
}
