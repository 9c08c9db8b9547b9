import { validateHeaderName, validateHeaderValue } from 'node:http';
import { systemReport, type RedactOptions } from '@log/core';
import { escapeControls, type Rule } from '@log/core/extend';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { A_DURATION, readDuration } from '../arguments/duration.js';
import { parser, repeatable } from '../arguments/parser.js';
import { anEnd, aStart, names } from '../arguments/selection.js';
import {
  aMaxSize,
  anAddress,
  anSmtpUrl,
  anUploadUrl,
  conflictIn,
  DEFAULT_MAX_SIZE,
  type BundleOptions,
} from '../bundle/options.js';
import type { Bundle } from '../bundle/pack.js';
import { EXIT, CommandError } from '../terminal/command-error.js';
import { colorize, print, reportProblem } from '../terminal/output.js';
import { Progress } from '../terminal/progress.js';
import { sizeText } from '../terminal/quantities.js';
import { table } from '../terminal/table.js';

interface Options extends Omit<BundleOptions, 'since' | 'until' | 'redact'> {
  since?: number;
  until?: number;
  redact?: string[];
  header?: [string, string][];
}

const WARNING = `Logs can hold personal data. Passwords, tokens and the like are masked, but names and
addresses are not: look inside before you pass the bundle on. --redact masks more.`;

const EXAMPLES = `
Examples:
  logctl bundle logs --since 2h --out support.zip
  logctl bundle logs --redact email,card,customerName --draft --to help@example.com
  logctl bundle logs --smtp smtp://user@mail.example.com --to help@example.com

Nothing is sent unless you ask. LOGCTL_SMTP_PASSWORD keeps a password off the command line.`;

export function addBundle(program: Command): void {
  const aTimeout = parser(
    (text) => Math.min(Math.ceil(readDuration(text) ?? 0), 2 ** 31 - 1) || undefined,
    A_DURATION,
  );
  program
    .command('bundle')
    .description('pack logs, the system report and the configuration for the developers')
    .argument('<logs...>', 'logs, with their archives, or folders')
    .option('-o, --out <file>', 'the zip file to write (default: support-DATE-TIME.zip)')
    .option('--since <when>', 'from 2h ago, from 14:05 today, or from 2026-03-29T14:05', aStart)
    .option('--until <when>', 'up to then', anEnd)
    .option('--max-size <size>', 'the oldest records give way', checked(aMaxSize), DEFAULT_MAX_SIZE)
    .option('--config <path>', 'the configuration (default: LOG_CONFIG, or log.yaml here)')
    .option('--no-config', 'leave the configuration out')
    .option('--redact <list>', 'also mask email, card, or the fields of these names', names)
    .option('-m, --message <text>', 'say what happened')
    .optionsGroup('Sending:')
    .option('--upload <url>', 'send it as the body of an HTTP request')
    .addOption(
      new Option('--method <name>', 'of that request').choices(['PUT', 'POST']).default('PUT'),
    )
    .option('--header <line>', 'for that request, as "Name: value"', repeatable(readHeader))
    .option('--smtp <url>', 'mail it through smtp://user@host:port or smtps://…')
    .option('--to <address>', 'the recipient; repeat for more', repeatable(checked(anAddress)))
    .option('--from <address>', 'the sender (default: the recipient)', checked(anAddress))
    .option('--draft', 'open a mail with it attached in your mail client')
    .option('--reveal', 'open its folder')
    .option('--timeout <duration>', 'how long a server may stay silent (default: 30s)', aTimeout)
    .addHelpText('after', EXAMPLES)
    .action(bundle);
}

async function bundle(logs: string[], given: Options): Promise<void> {
  const progress = new Progress();
  const options = optionsOf(given, progress);
  const [{ pack }, { send }] = await Promise.all([
    import('../bundle/pack.js'),
    import('../sending/send.js'),
  ]);
  const system = systemReport();
  // These are logctl's own arguments, which may contain the upload URL and its credentials.
  system.program.args = [];
  const packed = await pack(logs, options, system).finally(() => progress.clear());
  describe(packed);
  try {
    await send(packed, options, (confirmation) => {
      progress.clear();
      print(escapeControls(confirmation));
    });
  } catch (error) {
    progress.clear();
    throw new CommandError((error as Error).message, EXIT.unsent);
  }
}

function describe({ path, size, files, cut, problems }: Bundle): void {
  const rows = files.map(({ name, size, lines = '' }) => [name, lines, sizeText(size)]);
  print(`${table(rows, ['file', 'lines', 'size'])}\n`);
  for (const log of cut)
    print(escapeControls(`The older records of ${log} did not fit: see --max-size.`));
  if (files.every(({ lines }) => lines === undefined)) print('It holds no records.');
  problems.forEach(reportProblem);
  print(`${colorize('yellow', WARNING)}\n`);
  print(escapeControls(`The bundle is ${path} (${sizeText(size)}).`));
}

function optionsOf(
  { since, until, redact = [], header = [], ...rest }: Options,
  progress: Progress,
): BundleOptions {
  const options: BundleOptions = {
    ...rest,
    since: since === undefined ? undefined : new Date(since),
    until: until === undefined ? undefined : new Date(until),
    redact: rulesFor(redact),
    headers: Object.fromEntries(header),
    onProgress: ({ step, done, total }) => progress.show(step, done, total),
  };
  // The URLs are checked here because commander's error would print them with their passwords.
  for (const [name, { test, accepts }] of [
    ['upload', anUploadUrl],
    ['smtp', anSmtpUrl],
  ] as const) {
    const url = options[name];
    if (url !== undefined && !test(url))
      throw new CommandError(`--${name} must be ${accepts}`, EXIT.usage);
  }
  const conflict = conflictIn(options);
  if (conflict !== undefined)
    throw new CommandError(
      conflict((name) => `--${name}`),
      EXIT.usage,
    );
  return options;
}

function rulesFor(names: readonly string[]): RedactOptions {
  const patterns = (['email', 'card'] as const).filter((name) => names.includes(name));
  return { patterns, keys: names.filter((name) => name !== '') };
}

function checked({ test, accepts }: Rule): (text: string) => string {
  return parser((text) => (test(text.trim()) ? text.trim() : undefined), accepts);
}

function readHeader(line: string): [string, string] {
  const [, name = '', value = ''] = /^\s*([^:]*?)\s*:\s*(.*)$/s.exec(line) ?? [];
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
  } catch {
    throw new InvalidArgumentError('It must be like "Name: value".');
  }
  return [name.toLowerCase(), value];
}
