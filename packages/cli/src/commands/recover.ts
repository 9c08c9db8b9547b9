import { existsSync, statSync } from 'node:fs';
import { errorMessage, escapeControls } from '@log/core/extend';
import { readJournals, recover } from '@log/rotate';
import { followLink, statePath } from '@log/rotate/internal';
import type { Command } from 'commander';
import { LogSet } from '../reading/log-set.js';
import { print, reportProblem } from '../terminal/output.js';
import { counted } from '../terminal/quantities.js';

export function addRecover(program: Command): void {
  program
    .command('recover')
    .description('move what dead writers left in their journals to the log')
    .argument('<logs...>', 'live files, or folders of logs')
    .action((paths: string[]) => {
      const listener = { onProblem: reportProblem };
      for (const { path } of new LogSet(paths, { archives: true, follow: false, listener }).logs) {
        try {
          for (const line of recoverLog(path)) print(escapeControls(`${path}: ${line}`));
        } catch (error) {
          reportProblem(`cannot recover ${path}: ${errorMessage(error)}`);
        }
      }
    });
}

/** Recovers one log, and returns the lines to print. */
function recoverLog(path: string): string[] {
  const state = statSync(statePath(followLink(path)), { throwIfNoEntry: false });
  if (state === undefined && !existsSync(path)) throw new Error('there is no such file');
  const countDead = (): number => readJournals(path).filter(({ alive }) => !alive).length;
  if (state === undefined || countDead() === 0) return ['nothing to recover'];

  const recoveries = recover(path);
  if (recoveries.length === 0 && countDead() > 0) throw new Error('its lock could not be had');
  if (recoveries.length === 0) return ['nothing to recover'];
  return recoveries.map(({ pid, tid, records, damaged }) => {
    const rest =
      damaged === undefined ? '' : `; its journal was damaged, and is kept as ${damaged}`;
    return `recovered ${counted(records, 'record')} of pid ${pid}, thread ${tid}${rest}`;
  });
}
