import { PathTemplate } from '@log/core/internal';
import { LogPattern } from '../log-files/log-pattern.js';
import { listWriters, threadOf } from '../log-files/writer-registry.js';
import { journalPath } from './journal-file.js';
import { isAlive } from './liveness.js';
import { findJournalProgress } from './move-progress.js';
import { readJournal } from './parse.js';

/** One writer's journal, as `readJournals` found it. */
export interface JournalContents {
  /** The path of the journal file. */
  readonly path: string;
  /** The path of the log's live file. */
  readonly log: string;
  /** The id of the writer's process. */
  readonly pid: number;
  /** The writer's `worker_threads` id: 0 for the main thread. */
  readonly tid: number;
  /** Whether the writer is alive. If so, it will move these lines to the log itself. */
  readonly alive: boolean;
  /** Whether a dead writer's journal is corrupt. `lines` then holds the records that are intact. */
  readonly damaged: boolean;
  /** The records that are not in the log yet, in order, without their line endings. */
  readonly lines: string[];
}

/**
 * Returns the records that are in a log's journals but not yet in the log. It takes no lock and
 * changes nothing. It throws if a journal belongs to another user, or has a newer format.
 *
 * @example
 * ```ts
 * import { readJournals } from '@log/rotate';
 *
 * for (const { pid, alive, lines } of readJournals('logs/app.log')) {
 *   if (!alive) console.log(`The last records of pid ${pid}:`, lines);
 * }
 * ```
 */
export function readJournals(path: string | URL): JournalContents[] {
  const logs = new LogPattern(new PathTemplate('readJournals', path)).logsWithState();
  return logs.flatMap((log) => listWriters(log).flatMap((id) => read(log, id) ?? []));
}

function read(log: string, id: string): JournalContents | undefined {
  const path = journalPath(log, id);
  const alive = isAlive(log, id);
  const found = readJournal(path);
  if (!found) return undefined;
  const waiting = found.records.slice(findJournalProgress(log, found).count);
  const lines = waiting.map(({ line }) => line.toString().replace(/\r?\n$/, ''));
  // A live writer's journal can change while it is read, and then only looks damaged.
  return { path, log, ...threadOf(id), alive, damaged: found.isDamaged && !alive, lines };
}
