import { consoleSurface, errorCode, escapeControls, escapeLines } from '@log/core/internal';
import type { Surface } from '@log/core/internal';
import { EXIT } from './command-error.js';

const STYLES = { bold: '1', faint: '2', red: '31', green: '32', yellow: '33', blue: '34' };
export type Style = keyof typeof STYLES;

export function outputSurface(): Surface {
  return consoleSurface(process.stdout.isTTY === true);
}

/** Colours text, if standard output takes colour. */
export function colorize(style: Style, text: string): string {
  return text !== '' && outputSurface().color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Prints as it is: text from outside must have gone through `escapeControls` or `table`. */
export function print(text = ''): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2).split('\n').map(escapeControls).join('\n'));
}

/** Tells the user something on standard error. Any text is safe here. */
export function warn(message: string): void {
  process.stderr.write(`logctl: ${escapeLines(message).join('\n  ')}\n`);
}

/** A reader that has seen enough, as `head` has, is no failure. A full disk is. */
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

/** Tells of something that the command goes on without, once, and makes it end as failed. */
export function reportProblem(message: string): void {
  process.exitCode = EXIT.failed;
  warnOnce(message);
}
