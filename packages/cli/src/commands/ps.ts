import type { Outcome, Replies, TreeStatus } from '@log/config/internal';
import { escapeControls } from '@log/core/extend';
import type { Command } from 'commander';
import { formatOption } from '../arguments/format.js';
import { timeoutOption, type RequestOptions } from '../control/options.js';
import {
  sendToApp,
  printOutcomes,
  threadText,
  timeText,
  unreachableHint,
} from '../control/requests.js';
import { colorize, print, warn } from '../terminal/output.js';
import type { Row } from '../terminal/table.js';

export function addPs(program: Command): void {
  program
    .command('ps')
    .description('list the running processes and threads, with their levels and files')
    .argument('[app]', 'only those of this app')
    .addOption(timeoutOption())
    .addOption(formatOption())
    .action(async (app: string | undefined, options: RequestOptions) => {
      const outcomes = await sendToApp(app, { command: 'status' }, options);
      printOutcomes(outcomes, options, ['LEVELS', 'SINKS', 'CONFIGURATION'], ({ trees }) =>
        trees.length === 0 ? [['(closed)', '', '']] : trees.flatMap(rowsOf),
      );
      if (outcomes.length === 0) warn(`nothing is in reach; ${await unreachableHint()}`);
      const notes = options.format === 'text' ? outcomes.flatMap(notesOf) : [];
      if (notes.length > 0) print(`\n${notes.join('\n')}`);
    });
}

/** Lays out a tree's levels, sinks and configuration files as three columns. */
function rowsOf({ levels, sinks, configFiles }: TreeStatus): Row[] {
  const columns = [
    levels.map(({ category, level }) => `${category || 'default'}=${level}`),
    sinks.map(({ name, file = name, level }) =>
      level === undefined ? file : `${file} (from ${level})`,
    ),
    configFiles,
  ];
  const height = Math.max(...columns.map((column) => column.length));
  return Array.from({ length: height }, (_, row) => columns.map((column) => column[row] ?? ''));
}

function notesOf(outcome: Outcome<Replies['status']>): string[] {
  const { trees = [], flags = [], temporary = [] } = outcome.reply ?? {};
  const note = (text: string): string => escapeControls(`${threadText(outcome)}: ${text}`);
  const flagsOn = flags.filter(({ on }) => on).map(({ name }) => name);
  return [
    ...temporary.map(({ change, until }) => note(`${change} until ${timeText(until)}`)),
    ...(flagsOn.length > 0 ? [note(`flags that are on: ${flagsOn.join(', ')}`)] : []),
    ...trees.flatMap(({ refusal }) =>
      refusal === undefined ? [] : colorize('red', note(`the last edit was refused: ${refusal}`)),
    ),
  ];
}
