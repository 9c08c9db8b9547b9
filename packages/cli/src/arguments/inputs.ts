import type { Command } from 'commander';
import { EXIT, CommandError } from '../terminal/command-error.js';

/** Adds the arguments that every command that reads logs takes. */
export function addInputs(command: Command): Command {
  return command
    .argument('[files...]', 'logs, archives or folders; without any, standard input')
    .option('--no-archives', 'read a live file without its archives');
}

/** Returns the named files, or standard input if there are none. Throws if that is a terminal. */
export function inputsOf(files: readonly string[]): readonly string[] {
  if (files.length > 0) return files;
  if (process.stdin.isTTY) throw new CommandError('name a log file, or pipe a log in', EXIT.usage);
  return ['-'];
}
