import { PathTemplate } from '@log/core/internal';
import { LogPattern } from '../log-files/log-pattern.js';
import { listWriters, threadOf } from '../log-files/writer-registry.js';
import { findMoveProgress } from './move-progress.js';
import { isAlive, journalPath, readJournal } from './journal-file.js';

export interface JournalContents {
  /** The journal's own file. */
  readonly path: string;
  /** The live file of its log. */
  readonly log: string;
  readonly pid: number;
  readonly tid: number;
  /** A writer that is alive is about to move these lines to the log itself. */
  readonly alive: boolean;
  readonly damaged: boolean;
  /** The records that are not in the log yet, in order, without their line endings. */
  readonly lines: string[];
}

/**
 * What waits in the journals of a log. It takes no lock and changes nothing. It throws if a
 * journal is another user's, or has a newer format.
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
  const waiting = found.records.slice(findMoveProgress(log, found).count);
  const lines = waiting.map(({ line }) => line.toString().replace(/\r?\n$/, ''));
  // A live writer's journal can change while it is read, and then only looks damaged.
  return { path, log, ...threadOf(id), alive, damaged: found.isDamaged && !alive, lines };
}
