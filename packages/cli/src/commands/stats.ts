import type { Command } from 'commander';
import { formatOption } from '../arguments/format.js';
import { addInputs, inputsOf } from '../arguments/inputs.js';
import { aCount } from '../arguments/parser.js';
import { addSelectionOptions, selectionOf, type SelectionOptions } from '../arguments/selection.js';
import { summaryData, summaryText } from '../printing/summary.js';
import { LogSet } from '../reading/log-set.js';
import type { DeadWriter } from '../reading/log.js';
import { timeline } from '../reading/timeline.js';
import { Summary } from '../summary/summary.js';
import { print, printJson, reportProblem, warnOnce } from '../terminal/output.js';

interface Options extends SelectionOptions {
  archives: boolean;
  format: string;
  top: number;
}

export function addStats(program: Command): void {
  const command = program
    .command('stats')
    .description('summarise logs: levels over time, errors, slow routes, restarts and crashes');
  addSelectionOptions(addInputs(command))
    .option('--top <count>', 'how many rows each list has', aCount, 10)
    .addOption(formatOption())
    .action(stats);
}

async function stats(files: string[], options: Options): Promise<void> {
  const { archives, format, top, until } = options;
  const selection = selectionOf(options);
  const deadWriters: DeadWriter[] = [];
  const listener = {
    onProblem: reportProblem,
    onWarning: warnOnce,
    onDeadWriter: (writer: DeadWriter) => deadWriters.push(writer),
  };
  const set = new LogSet(inputsOf(files), { archives, follow: false, listener });
  const summary = new Summary();
  try {
    for await (const batch of timeline(set.logs, selection, reportProblem)) {
      for (const line of batch) summary.add(line);
    }
  } finally {
    set.close();
  }
  // A journal that has not been recovered belongs at the end of the log, which `--until` cuts off.
  if (until === undefined)
    for (const writer of deadWriters) summary.processTracker.addDeadWriter(writer);

  if (format === 'json') printJson(summaryData(summary, top));
  else print(summaryText(summary, top));
}
