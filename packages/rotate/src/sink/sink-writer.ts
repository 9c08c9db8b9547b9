import {
  onExit,
  templatedWriter,
  timers,
  type LineFacts,
  type LineHost,
  type LineWriter,
  type PathTemplate,
} from '@log/core/internal';
import { Compressor } from '../archives/compressor.js';
import { Family } from '../log-files/family.js';
import { Housekeeper } from '../archives/housekeeper.js';
import type { RotatingFileOptions } from '../options/options.js';
import { findDead } from '../journal/journal-file.js';
import { followLink } from '../log-files/paths.js';
import { Presence } from '../log-files/roster.js';
import { Setback } from '../util/setback.js';
import { recoverLog, SharedLog, type LogHost } from '../shared-log/shared-log.js';
import { LogWriter, type RotatingDurability } from './log-writer.js';
import { Problems } from './problems.js';

const TICK_MS = 1000;
/** Looking after the other logs of a template means reading their folder. */
const TICKS_BETWEEN_VISITS = 3;

/** A sink from its opening to its close: its logs, and the work between its records. */
export class SinkWriter implements LineWriter {
  /** One, unless the path has placeholders. */
  readonly #logs = new Set<LogWriter>();
  readonly #family: Family;
  readonly #problems: Problems;
  readonly #housekeeper: Housekeeper;
  readonly #logHost: LogHost;
  readonly #watching: Setback;
  readonly #writer: LineWriter;
  readonly #timer: NodeJS.Timeout;
  readonly #cancelExitHook: () => void;
  /** Closed, and staying until their archives are compressed. */
  readonly #leaving = new Set<LogWriter>();
  #lastDurability: RotatingDurability;
  #ticks = 0;

  /** `isFirstOpen` says whether the sink opens a path for the first time. */
  constructor(
    template: PathTemplate,
    private readonly options: RotatingFileOptions,
    private readonly host: LineHost,
    private readonly isFirstOpen: (path: string) => boolean,
  ) {
    const problems = (this.#problems = new Problems(host));
    this.#lastDurability = options.durability ?? 'journaled';
    this.#family = new Family(template);
    this.#housekeeper = new Housekeeper(this.#family, options, problems.add);
    this.#watching = new Setback('could not look after the log', problems.add);
    this.#logHost = {
      systemReport: () => problems.guard(() => host.systemReport()),
      note: (message, fields) => problems.guard(() => host.note('warn', message, fields)),
      onArchived: (rotation) => this.#housekeeper.onArchived(rotation),
      onProblem: problems.add,
      onDeath: (recovery) => {
        this.#housekeeper.request();
        if (!recovery?.damaged) return;
        problems.add(new Error(`a damaged journal was set aside as ${recovery.damaged}`));
      },
    };
    this.#writer = templatedWriter(template, host, (path) => this.#open(followLink(path)));
    this.#watching.attempt(() => this.#visitRelatives());
    this.#housekeeper.prune();
    this.#timer = timers.setInterval(() => this.#tick(), TICK_MS).unref();
    this.#cancelExitHook = onExit(() => this.#exit());
  }

  /** That of the open logs, or else of the last one that was. */
  get durability(): RotatingDurability {
    const inUse = Array.from(this.#logs, (writer) => writer.durability);
    return inUse.includes('written') ? 'written' : (inUse[0] ?? this.#lastDurability);
  }

  write(line: Uint8Array, facts: LineFacts): void {
    this.#writer.write(line, facts);
  }

  flush(): unknown {
    for (const writer of [...this.#logs]) writer.flush();
    return this.#afterHousekeeping(() => {});
  }

  close(): unknown {
    timers.clearInterval(this.#timer);
    for (const writer of this.#logs) this.#problems.guard(() => writer.drain());
    return this.#afterHousekeeping(() => {
      this.#cancelExitHook();
      this.#writer.close?.();
    });
  }

  /** Runs `action` on each open log, after its batch has been written. It never throws. */
  forEachLog(action: (log: SharedLog) => void): void {
    for (const writer of [...this.#logs]) {
      writer.flush();
      this.#problems.guard(() => action(writer.log));
    }
    this.#problems.report();
  }

  #open(path: string): LineWriter {
    const log = new SharedLog(path, this.options, this.#logHost);
    const presence = new Presence(path);
    const compressor = new Compressor(log, presence.id);
    this.#housekeeper.compressors.set(path, compressor);
    this.#housekeeper.request();
    this.#problems.guard(() => log.join(presence, this.isFirstOpen(path)));
    const writer = new LogWriter(log, presence, this.options, this.host);
    this.#logs.add(writer);
    return {
      write: (line, facts) => writer.write(line, facts),
      close: () => this.#retire(writer, compressor),
    };
  }

  #retire(writer: LogWriter, compressor: Compressor): unknown {
    const { compressors } = this.#housekeeper;
    const leave = (): void => {
      if (compressors.get(writer.log.path) === compressor) compressors.delete(writer.log.path);
      this.#leaving.delete(writer);
      writer.leave();
    };
    this.#lastDurability = writer.durability;
    this.#logs.delete(writer);
    this.#leaving.add(writer);
    this.#problems.guard(() => writer.drain());
    return this.#housekeeper.compressed()?.then(leave) ?? leave();
  }

  #tick(): void {
    this.#watching.attempt(() => {
      for (const writer of this.#logs) writer.tick();
      if (++this.#ticks % TICKS_BETWEEN_VISITS === 0) this.#visitRelatives();
    });
    this.#housekeeper.tick();
  }

  /** With `{pid}` or `{date}` in the path, nobody may ever open a dead writer's log again. */
  #visitRelatives(): void {
    if (!this.#family.isTemplated) return;
    const failures: unknown[] = [];
    for (const path of this.#family.logsWithState()) {
      if (this.#housekeeper.compressors.has(path) || findDead(path).length === 0) continue;
      recoverLog(path, this.options, {
        ...this.#logHost,
        // This program's report does not belong in another's file.
        systemReport: () => undefined,
        onProblem: (error) => failures.push(error),
      });
    }
    if (failures.length > 0) throw failures[0];
  }

  #exit(): void {
    const writers = [...this.#logs, ...this.#leaving];
    for (const writer of writers) this.#problems.guard(() => writer.drain());
    this.#problems.guard(() => this.#housekeeper.abandon());
    this.#problems.report();
    for (const writer of writers) writer.leave();
  }

  #afterHousekeeping(step: () => void): Promise<void> | void {
    const finish = (): void => {
      step();
      this.#problems.report();
    };
    return this.#housekeeper.finish()?.then(finish) ?? finish();
  }
}
