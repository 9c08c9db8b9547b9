import type { Command } from 'commander';
import { formatOption } from '../arguments/format.js';
import { addInputs, inputsOf } from '../arguments/inputs.js';
import { aCount } from '../arguments/parser.js';
import { addSelectionOptions, selectionOf, type SelectionOptions } from '../arguments/selection.js';
import { jsonPrinter, textPrinter } from '../printing/printer.js';
import { LogSet } from '../reading/log-set.js';
import type { DeadWriter } from '../reading/log.js';
import { follow, timeline } from '../reading/timeline.js';
import { EXIT, CommandError } from '../terminal/command-error.js';
import { stdoutOutput, printAndWait, reportProblem, warn, warnOnce } from '../terminal/output.js';
import { counted } from '../terminal/quantities.js';

interface Options extends SelectionOptions {
  archives: boolean;
  format: string;
  tail?: number;
  follow?: boolean;
}

const SHUTDOWN_GRACE_MS = 3000;

const NOT_UNICODE =
  '\ufffd stands for bytes that were not UTF-8; for another code page, try: iconv -f cp1252 FILE | logctl view';

const EXAMPLES = `
Examples:
  logctl view logs/app.log --level warn --since 15m
  logctl view logs --where reqId=abc
  logctl view logs/app.log --tail 20 --follow
  node app.js | logctl view

A line that cannot be parsed is shown after a "?". Times are local: TZ=UTC changes that.`;

export function addView(program: Command): void {
  const command = program.command('view').description('print logs, merged by time');
  addSelectionOptions(addInputs(command))
    .option('-n, --tail <count>', 'only the last so many records', aCount)
    .option('-f, --follow', 'go on with what is written, across rotations')
    .addOption(formatOption())
    .addHelpText('after', EXAMPLES)
    .action(view);
}

async function view(files: string[], options: Options): Promise<void> {
  const { archives, format, tail } = options;
  const selection = selectionOf(options);
  const print = format === 'json' ? jsonPrinter() : textPrinter(stdoutOutput());
  const listener = {
    onProblem: reportProblem,
    onWarning: warnOnce,
    onDeadWriter: warnOfDeadWriter,
  };
  const set = new LogSet(inputsOf(files), { archives, follow: options.follow === true, listener });
  const streams = set.logs.filter((log) => log.isStream).length;
  if (options.follow && streams > 0 && set.logs.length > 1) {
    throw new CommandError('--follow takes files or one pipe, not both', EXIT.usage);
  }
  if (streams > 0) delayExitOnSigint();

  const lines =
    options.follow && streams === 0
      ? follow(set, selection, reportProblem, tail)
      : timeline(set.logs, selection, reportProblem, tail);
  try {
    for await (const batch of lines) {
      if (batch.length === 0) continue;
      await printAndWait(batch.map(print).join('\n'));
      if (batch.some(({ text }) => text.includes('\ufffd'))) warnOnce(NOT_UNICODE);
    }
  } finally {
    set.close();
  }
}

function warnOfDeadWriter({ log, pid, tid, records, damaged }: DeadWriter): void {
  if (records === 0 && !damaged) return;
  const journal = damaged ? 'damaged journal' : 'journal';
  warn(
    `pid ${pid}, thread ${tid} died with ${counted(records, 'record')} in its ${journal}, ` +
      `read here too; "logctl recover ${log}" moves them to the log`,
  );
}

/**
 * Ctrl-C reaches the whole pipeline, so keep reading for a while to show what the program logs as
 * it shuts down. A second Ctrl-C exits at once.
 */
function delayExitOnSigint(): void {
  process.once('SIGINT', () => {
    setTimeout(() => process.kill(process.pid, 'SIGINT'), SHUTDOWN_GRACE_MS).unref();
  });
}
