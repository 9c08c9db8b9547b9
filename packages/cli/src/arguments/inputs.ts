import type { Command } from 'commander';
import { EXIT, CommandError } from '../terminal/command-error.js';

/** The arguments of a command that reads logs. */
export function addInputs(command: Command): Command {
  return command
    .argument('[files...]', 'logs, archives or folders; without any, standard input')
    .option('--no-archives', 'read a live file without its archives');
}

/** The files that were named, or else standard input, unless that is a person at a keyboard. */
export function inputsOf(files: readonly string[]): readonly string[] {
  if (files.length > 0) return files;
  if (process.stdin.isTTY) throw new CommandError('name a log file, or pipe a log in', EXIT.usage);
  return ['-'];
}
