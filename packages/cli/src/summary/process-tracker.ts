import { LEVEL_VALUES } from '@log/core/extend';
import { isFields, type ReadRecord } from '../parsing/record.js';
import { readTime } from '../parsing/time.js';
import type { DeadWriter } from '../reading/log.js';
import { describeError } from './errors.js';

export interface ProcessEvent {
  readonly event: 'restart' | 'crash';
  readonly time: number;
  readonly pid: number;
  readonly hostname: string;
  /** Only a crash has a cause. */
  readonly cause?: string;
}

/** One process, from its first record to its last. */
interface Run {
  readonly pid: number;
  readonly hostname: string;
  first: number;
  last: number;
  /** When the process started, if a system report says so. */
  started: number;
  /** Its fatal record. That counts as a crash only if the process stops logging soon after. */
  fatal: { time: number; cause: string; isCrash: boolean } | undefined;
}

/** Two system reports of the same process may give start times that differ by this much. */
const SAME_START_MS = 250;
/** A crashing program may go on logging for this long after its fatal record. */
const SHUTDOWN_GRACE_MS = 1000;

/** Tracks the processes that appear in a log, to detect crashes and restarts. */
export class ProcessTracker {
  private readonly runs: Run[] = [];
  private readonly current = new Map<string, Run>();
  private readonly deadWriters: ProcessEvent[] = [];
  private recent: Run | undefined;

  get processes(): number {
    return this.runs.length;
  }

  /** Records must come in order of time. */
  add(record: ReadRecord): void {
    const { data, time, hostname } = record;
    if (Number.isNaN(record.pid) || Number.isNaN(time)) return;
    if (isFields(data.writer) && typeof data.recovered === 'number') {
      // This record reports a recovery. It may come from `logctl recover`, which is not a run.
      const { pid, tid } = data.writer;
      return this.addDeadWriter({ pid: Number(pid), tid: Number(tid) }, hostname, time);
    }
    if (record.logger === 'logctl') return;

    const started = startOf(record);
    const run = this.runOf(record, started);
    run.first = Math.min(run.first, time);
    run.last = Math.max(run.last, time);
    if (Number.isNaN(run.started)) run.started = started;
    if (record.levelValue >= LEVEL_VALUES.fatal && run.fatal?.isCrash !== true) {
      const isCrash = data.origin === 'uncaughtException' || data.origin === 'unhandledRejection';
      run.fatal = { time, cause: describeError(record), isCrash };
    }
  }

  /** Records a writer that ended without closing its log as a crash, at its last record. */
  addDeadWriter({ pid, tid }: Pick<DeadWriter, 'pid' | 'tid'>, hostname = '', noticed = NaN): void {
    const run = this.runs.findLast((run) => run.pid === pid && !(run.started > noticed - 1));
    if (run?.fatal !== undefined && endedWithFatal(run)) return;
    const cause = `${tid === 0 ? 'killed' : `thread ${tid} ended`} without closing the log`;
    const time = run?.last ?? noticed;
    this.deadWriters.push({
      event: 'crash',
      time,
      pid,
      hostname: run?.hostname ?? hostname,
      cause,
    });
  }

  events(): ProcessEvent[] {
    const crashes = this.runs.filter(endedWithFatal).map(({ pid, hostname, fatal, last }) => {
      const { time = last, cause } = fatal ?? {};
      return { event: 'crash' as const, time, pid, hostname, cause };
    });
    return [...crashes, ...this.deadWriters, ...this.restarts()].sort(
      (a, b) => a.time - b.time || 0,
    );
  }

  /** A process counts as a restart if it starts after the last record of another process. */
  private restarts(): ProcessEvent[] {
    const begin = (run: Run): number => run.started || run.first;
    const ends = this.runs.map(({ last }) => last).sort((a, b) => a - b);
    const restarts: ProcessEvent[] = [];
    for (const run of this.runs.toSorted((a, b) => begin(a) - begin(b))) {
      if (!((ends[restarts.length] ?? Infinity) < begin(run))) continue;
      restarts.push({ event: 'restart', time: begin(run), pid: run.pid, hostname: run.hostname });
    }
    return restarts;
  }

  /**
   * Finds or starts the record's run. In a container every run has the same pid, so a new start
   * time in a system report, or an earlier crash, also starts a new run.
   */
  private runOf({ pid, hostname, time }: ReadRecord, started: number): Run {
    let run = this.recent;
    if (run?.pid !== pid || run.hostname !== hostname) run = this.current.get(`${pid} ${hostname}`);
    const hasStartedSince =
      run !== undefined && started > (run.started + SAME_START_MS || run.first);
    const hasCrashed = run?.fatal?.isCrash === true && time > run.fatal.time + SHUTDOWN_GRACE_MS;
    if (run === undefined || hasStartedSince || (hasCrashed && Number.isNaN(run.started))) {
      run = { pid, hostname, first: time, last: time, started, fatal: undefined };
      this.runs.push(run);
      this.current.set(`${pid} ${hostname}`, run);
    }
    return (this.recent = run);
  }
}

function endedWithFatal({ fatal, last }: Run): boolean {
  return fatal !== undefined && last <= fatal.time + SHUTDOWN_GRACE_MS;
}

function startOf({ data: { system } }: ReadRecord): number {
  return isFields(system) && isFields(system.program) ? readTime(system.program.started) : NaN;
}
