import { readFileSync } from 'node:fs';
import { errorMessage } from '@log/core/extend';
import { escapeLines } from '@log/core/internal';
import { Command, CommanderError } from 'commander';
import { COMMANDS } from './commands/index.js';
import { keepHeapSmall } from './reading/small-heap.js';
import { EXIT, CommandError } from './terminal/command-error.js';
import { endWhenOutputCloses, warn } from './terminal/output.js';

const HELP_FOOTER = `
Exit codes:
  ${EXIT.done}  done
  ${EXIT.failed}  it failed, wholly or in part
  ${EXIT.usage}  the command line is wrong
  ${EXIT.unsent}  a bundle was made, but could not be sent

Colour is for terminals. NO_COLOR=1 turns it off, and FORCE_COLOR=1 on.`;

/** Runs `logctl`, and returns its exit code. */
export async function run(args: readonly string[]): Promise<number> {
  endWhenOutputCloses();
  try {
    await createProgram().parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? EXIT.done);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    warn(errorMessage(error));
    return error instanceof CommandError ? error.exitCode : EXIT.failed;
  }
}

function createProgram(): Command {
  const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
  const program = new Command('logctl')
    .description('Read, summarise, steer and send the logs of a Node.js program.')
    .version((JSON.parse(manifest) as { version: string }).version)
    .addHelpText('after', HELP_FOOTER)
    .configureOutput({
      outputError: (text, write) =>
        write(escapeLines(text.replace(/^error:/, 'logctl:')).join('\n')),
    })
    // Changing a V8 flag disables the code cache, so wait until the modules have loaded.
    .hook('preAction', keepHeapSmall)
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);
  return program;
}
