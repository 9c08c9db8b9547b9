import { isSystemReport, onExit, platform, templatedWriter } from '@log/core/internal';
import { timers, writerFor } from '@log/core/internal';
import type { ByteHost, ByteWriter, EntryInfo, PathTemplate } from '@log/core/internal';
import { ArchiveManager } from '../archives/archive-manager.js';
import { Compressor } from '../archives/compressor.js';
import { RECORDS } from '../journal/layout.js';
import { findDead } from '../journal/liveness.js';
import { LogPattern } from '../log-files/log-pattern.js';
import { LossMarker } from '../log-files/loss-marker.js';
import { followLink } from '../log-files/paths.js';
import { WriterRegistration } from '../log-files/writer-registry.js';
import type { RotatingFileOptions } from '../options/options.js';
import { recoverLog, SharedLog, type LogHost } from '../shared-log/shared-log.js';
import { FallibleTask } from '../util/fallible-task.js';
import { tryEach } from '../util/try-each.js';
import { DeferredErrors } from './deferred-errors.js';
import { FlushRule } from './flush-rule.js';
import { JournalMaker } from './journal-maker.js';
import { JournalWriter, type Batching } from './journal-writer.js';
import { maxOpenLogs } from './open-limit.js';

export type JournalKind = 'mapped' | 'written' | 'none';

interface OpenLog {
  readonly log: SharedLog;
  readonly registration: WriterRegistration;
  readonly compressor: Compressor;
  /** Takes the lines to `log`, with the durability that was asked for. */
  readonly writer: ByteWriter;
}

const TICK_MS = 1000;
/** The other logs that match the path are checked less often, because that means listing folders. */
const TICKS_BETWEEN_SCANS = 3;
/** A record must reach the file within 50 ms. This is half of that, because timers run late. */
const BATCH_MS = 25;
/** Logs beyond this many share the time of these, and have small batches. */
const MANY_LOGS = 64;
/** A mapped journal with such a batch has 320 KiB. */
const BATCH_BYTES = 320 * 1024 - RECORDS;
const SMALL_BATCH_BYTES = 96 * 1024 - RECORDS;

/** The logs that one sink has open, and the periodic work on them. */
export class OpenLogs implements ByteWriter {
  /** There is only one, unless the path has placeholders. */
  private readonly logs = new Set<OpenLog>();
  /** Logs that are closed, but stay registered until their archives are compressed. */
  private readonly closing = new Set<OpenLog>();
  private readonly lossMarker = new LossMarker();
  private readonly pattern: LogPattern;
  private readonly errors: DeferredErrors;
  private readonly archiveManager: ArchiveManager;
  private readonly logHost: LogHost;
  private readonly periodicCheck: FallibleTask;
  private readonly batching: Batching;
  private readonly byPath: ByteWriter;
  private readonly timer: NodeJS.Timeout;
  private readonly cancelExitHook: () => void;
  private lastUsed: OpenLog | undefined;
  private lastKind: JournalKind;
  private ticks = 0;

  /** `isFirstOpen` says whether the sink opens a path for the first time. */
  constructor(
    template: PathTemplate,
    private readonly options: RotatingFileOptions,
    private readonly host: ByteHost,
    private readonly isFirstOpen: (path: string) => boolean,
  ) {
    const errors = (this.errors = new DeferredErrors(host));
    this.lastKind = this.isJournaled ? 'mapped' : 'none';
    this.batching = { rule: new FlushRule(options), delay: BATCH_MS };
    this.pattern = new LogPattern(template);
    this.archiveManager = new ArchiveManager(this.pattern, options, errors.add);
    this.periodicCheck = new FallibleTask('could not look after the log', errors.add);
    this.logHost = {
      systemReport: () => errors.guard(() => host.systemReport()),
      note: (message, fields) => errors.guard(() => host.note('warn', message, fields)),
      onArchived: (rotation) => errors.guard(() => this.archiveManager.onArchived(rotation)),
      onError: errors.add,
      onDeadWriter: (recovery) => {
        this.archiveManager.request();
        if (!recovery?.damaged) return;
        errors.add(new Error(`a damaged journal was set aside as ${recovery.damaged}`));
      },
    };
    host.countLoss = (change) => {
      const { lastUsed } = this;
      if (lastUsed) this.lossMarker.change(change, lastUsed.log.path, lastUsed.registration.id);
    };
    const open = (path: string, isBrief: boolean): ByteWriter =>
      this.open(followLink(path), isBrief);
    const maxOpen = template.has('logger') ? maxOpenLogs() : undefined;
    this.byPath = templatedWriter(template, host, open, maxOpen);
    this.periodicCheck.attempt(() => this.recoverOtherLogs());
    this.archiveManager.prune();
    this.timer = timers.setInterval(() => this.tick(), TICK_MS).unref();
    this.cancelExitHook = onExit(() => this.exit());
  }

  /** The least of the open logs' journals or, if none is open, that of the one closed last. */
  get journal(): JournalKind {
    const inUse = Array.from(this.logs, kindOf);
    return (
      (['none', 'written', 'mapped'] as const).find((kind) => inUse.includes(kind)) ?? this.lastKind
    );
  }

  write(line: Uint8Array, info: EntryInfo): void {
    this.byPath.write(line, info);
  }

  flush(): unknown {
    for (const { log, writer } of [...this.logs]) {
      writer.flush?.();
      this.errors.guard(() => log.releaseAfterInterruption());
    }
    return this.afterArchiveWork(() => {});
  }

  close(): unknown {
    timers.clearInterval(this.timer);
    for (const open of this.logs) this.closeWriter(open);
    return this.afterArchiveWork(() => {
      this.cancelExitHook();
      this.byPath.close?.();
    });
  }

  /** Runs `action` on each open log, after its batch has been written. It never throws. */
  forEachLog(action: (log: SharedLog) => void): void {
    for (const { log, writer } of [...this.logs]) {
      writer.flush?.();
      this.errors.guard(() => action(log));
    }
    this.errors.report();
  }

  private get isJournaled(): boolean {
    return (this.options.durability ?? 'journaled') === 'journaled';
  }

  /** A log that is opened for one line has no journal, and is not registered. */
  private open(path: string, isBrief: boolean): ByteWriter {
    const { options, host, archiveManager } = this;
    const log = new SharedLog(path, options, this.logHost);
    const registration = new WriterRegistration(path, options.mode);
    const compressor = new Compressor(log, registration);
    archiveManager.compressors.set(path, compressor);
    const isFirst = this.isFirstOpen(path);
    if (!isBrief || (isFirst && options.restarts !== undefined)) {
      archiveManager.request();
      this.errors.guard(() => log.join(registration, isFirst));
    }
    const writer = isBrief ? writerFor(log, {}, host) : this.writerTo(log, registration);
    const open = (this.lastUsed = { log, registration, compressor, writer });
    if (!isBrief) this.logs.add(open);
    this.batching.delay = BATCH_MS * Math.max(this.logs.size / MANY_LOGS, 1);
    return {
      write: (line, info) => {
        this.lastUsed = open;
        if (!isSystemReport(info)) return writer.write(line, info);
        // A system report bypasses the batch, because the rotator must not count it as a record.
        writer.flush?.();
        log.appendReport(line);
      },
      close: () => this.closeLog(open),
    };
  }

  private writerTo(log: SharedLog, registration: WriterRegistration): ByteWriter {
    const { options, host } = this;
    const capacity = this.logs.size < MANY_LOGS ? BATCH_BYTES : SMALL_BATCH_BYTES;
    if (!this.isJournaled || platform.isExiting()) return writerFor(log, options, host, capacity);
    const onLoss = (error: unknown, count: number): void => host.fail(error, count);
    const maker = new JournalMaker(log.path, registration, options, capacity, onLoss);
    return new JournalWriter(log, maker, this.batching, host);
  }

  /** Writes the last batch. Later lines are written one by one. */
  private closeWriter(open: OpenLog): void {
    if (kindOf(open) !== 'none') this.lastKind = kindOf(open);
    this.errors.guard(() => open.writer.close?.());
  }

  private closeLog(open: OpenLog): unknown {
    const { log, compressor } = open;
    const { compressors } = this.archiveManager;
    this.closeWriter(open);
    this.logs.delete(open);
    this.closing.add(open);
    const release = (): void => {
      if (compressors.get(log.path) === compressor) compressors.delete(log.path);
      this.closing.delete(open);
      this.release(open);
    };
    return (
      (compressor.isBusy ? this.archiveManager.compressed()?.then(release) : undefined) ?? release()
    );
  }

  private release({ log, registration }: OpenLog): void {
    this.lossMarker.store();
    this.errors.guard(() => log.close());
    this.errors.guard(() => registration.unregister());
  }

  private tick(): void {
    const logs = [...this.logs];
    const turns = Math.ceil(logs.length / MANY_LOGS);
    this.ticks++;
    const steps = logs.map((open) => () => open.log.releaseAfterInterruption());
    for (const [index, { log, registration, writer }] of logs.entries()) {
      if (index % turns !== this.ticks % turns) continue;
      if (writer instanceof JournalWriter) steps.push(() => writer.tick());
      steps.push(() => log.tick(registration));
    }
    if (this.ticks % TICKS_BETWEEN_SCANS === 0) steps.push(() => this.recoverOtherLogs());
    this.periodicCheck.attempt(() => tryEach(steps, (step) => step()));
    this.lossMarker.store();
    this.archiveManager.tick();
  }

  /**
   * Recovers dead writers' journals in the other logs that match the path. With `{pid}` or `{date}`
   * in the path, no writer may ever open those logs again.
   */
  private recoverOtherLogs(): void {
    if (!this.pattern.isTemplated) return;
    tryEach(this.pattern.logsWithState(), (path) => {
      if (this.archiveManager.compressors.has(path) || findDead(path).length === 0) return;
      const failures: unknown[] = [];
      // This program's report does not belong in another's file.
      const host = {
        ...this.logHost,
        systemReport: () => undefined,
        onError: (error: unknown) => failures.push(error),
      };
      recoverLog(path, this.options, host, false);
      if (failures.length > 0) throw failures[0];
    });
  }

  private exit(): void {
    const logs = [...this.logs, ...this.closing];
    for (const open of logs) this.closeWriter(open);
    this.errors.guard(() => this.archiveManager.abandon());
    for (const open of logs) this.release(open);
    this.errors.report();
  }

  private afterArchiveWork(step: () => void): Promise<void> | void {
    const finish = (): void => {
      step();
      this.errors.report();
    };
    return this.archiveManager.finish()?.then(finish) ?? finish();
  }
}

function kindOf({ writer }: OpenLog): JournalKind {
  return (writer instanceof JournalWriter ? writer.kind : undefined) ?? 'none';
}
