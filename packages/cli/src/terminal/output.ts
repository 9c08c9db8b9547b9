import { errorCode, escapeControls, type Output } from '@log/core/extend';
import { consoleOutput, escapeLines } from '@log/core/internal';
import { EXIT } from './command-error.js';

const STYLES = { bold: '1', faint: '2', red: '31', green: '32', yellow: '33', blue: '34' };
export type Style = keyof typeof STYLES;

export function stdoutOutput(): Output {
  return consoleOutput(process.stdout.isTTY === true);
}

/** Colours text, if standard output takes colour. */
export function colorize(style: Style, text: string): string {
  return text !== '' && stdoutOutput().color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Prints without escaping. Pass untrusted text through `escapeControls` or `table` first. */
export function print(text = ''): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2).split('\n').map(escapeControls).join('\n'));
}

/** Prints a message on standard error, with its control codes escaped. */
export function warn(message: string): void {
  process.stderr.write(`logctl: ${escapeLines(message).join('\n  ')}\n`);
}

/** Exits quietly when the reader closes the pipe, as `head` does. Other write errors fail. */
export function endWhenOutputCloses(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: Error) => {
    if (errorCode(error) === 'EPIPE') process.exit();
    warn(`cannot write the output: ${error.message}`);
    process.exit(EXIT.failed);
  });
}

/** Prints as `print` does, and waits until the reader has taken it. */
export function printAndWait(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(`${text}\n`, () => resolve()));
}

const printedWarnings = new Set<string>();

export function warnOnce(message: string): void {
  if (!printedWarnings.has(message)) warn(message);
  printedWarnings.add(message);
}

/** Prints a problem once and sets the exit code to 1. The command continues. */
export function reportProblem(message: string): void {
  process.exitCode = EXIT.failed;
  warnOnce(message);
}
