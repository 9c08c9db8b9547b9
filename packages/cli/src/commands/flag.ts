import type { FlagStatus } from '@log/config/internal';
import { show } from '@log/core/internal';
import { aFlagPattern, matchesFlag } from '@log-libs/flags';
import { Argument, type Command } from 'commander';
import { formatOption } from '../arguments/format.js';
import { endOf, forOption, timeoutOption, type ChangeOptions } from '../control/options.js';
import { sendToApp, printOutcomes, printConfirmedCount } from '../control/requests.js';
import { EXIT, CommandError } from '../terminal/command-error.js';
import type { Row } from '../terminal/table.js';

const STATES = { on: true, off: false, reset: null };
const HEADER = ['FLAG', 'STATE', 'FROM'];

const EXAMPLES = `
Examples:
  logctl flag shop                    list the flags
  logctl flag shop sql on --for 5m
  logctl flag shop 'cache.*' off      also flags that are declared later
  logctl flag shop '*' reset          back to LOG_FLAGS and the defaults`;

export function addFlag(program: Command): void {
  program
    .command('flag')
    .description('list or switch the debug flags of a running app')
    .argument('<app>', 'the name that the program gave to enableControl')
    .argument('[flag]', 'a name, in which * stands for any text', '*')
    .addArgument(
      new Argument('[state]', 'without it, the flags are listed').choices(Object.keys(STATES)),
    )
    .addOption(forOption())
    .addOption(timeoutOption())
    .addOption(formatOption())
    .addHelpText('after', EXAMPLES)
    .action(
      async (
        app: string,
        name: string,
        state: keyof typeof STATES | undefined,
        options: ChangeOptions,
      ) => {
        if (!aFlagPattern.test(name)) {
          throw new CommandError(
            `the flag must be ${aFlagPattern.accepts}; got ${show(name)}`,
            EXIT.usage,
          );
        }
        if (state === undefined) await listFlags(app, name, options);
        else await switchFlag(app, name, STATES[state], options);
      },
    );
}

async function listFlags(app: string, name: string, options: ChangeOptions): Promise<void> {
  if (options.for !== undefined)
    throw new CommandError('--for needs a state: on, off or reset', EXIT.usage);
  const outcomes = (await sendToApp(app, { command: 'status' }, options)).map((outcome) => {
    if (outcome.reply === undefined) return outcome;
    return {
      ...outcome,
      reply: { flags: outcome.reply.flags.filter((flag) => matchesFlag(name, flag.name)) },
    };
  });
  printOutcomes(outcomes, options, HEADER, rowsOf);
}

async function switchFlag(
  app: string,
  name: string,
  on: boolean | null,
  options: ChangeOptions,
): Promise<void> {
  const until = endOf(options);
  const outcomes = await sendToApp(app, { command: 'flag', name, on, until }, options);
  printOutcomes(outcomes, options, HEADER, rowsOf);
  printConfirmedCount(outcomes, options, until);
}

function rowsOf({ flags }: { flags: readonly FlagStatus[] }): Row[] {
  if (flags.length === 0) return [['(none)', '', '']];
  return flags.map(({ name, on, source, isDeclared }) => [
    name,
    on ? 'on' : 'off',
    isDeclared ? source : `${source}; the program has not declared it`,
  ]);
}
