import { show } from '@log/core/internal';
import type { Command } from 'commander';
import { formatOption } from '../arguments/format.js';
import { endOf, forOption, timeoutOption, type ChangeOptions } from '../control/options.js';
import {
  sendToApp,
  configPackage,
  printOutcomes,
  printConfirmedCount,
} from '../control/requests.js';
import { EXIT, CommandError } from '../terminal/command-error.js';
import { warn } from '../terminal/output.js';

const EXAMPLES = `
Examples:
  logctl level shop db debug --for 10m   turn db up for a while; db.pool follows unless it has a level
  logctl level shop default warn         the root, and each category without a level
  logctl level shop net '~debug'         switch one level off; '+debug' switches it on
  logctl level shop cache none           silence a category
  logctl level shop db reset             back to what the configuration says`;

export function addLevel(program: Command): void {
  program
    .command('level')
    .description('change a level in every process and thread of a running app')
    .argument('<app>', 'the name that the program gave to enableControl')
    .argument('<category>', 'a dotted name, or "default" for the root')
    .argument('<level>', 'a level, ~level, +level, none or reset')
    .addOption(forOption())
    .addOption(timeoutOption())
    .addOption(formatOption())
    .addHelpText('after', EXAMPLES)
    .action(changeLevel);
}

async function changeLevel(
  app: string,
  name: string,
  word: string,
  options: ChangeOptions,
): Promise<void> {
  const { A_CATEGORY, readCategory, ROOT_NAME } = await configPackage();
  const category = readCategory(name);
  if (category === undefined)
    throw new CommandError(`the category must be ${A_CATEGORY}; got ${show(name)}`, EXIT.usage);
  // Only the syntax is checked here, because the program may have custom levels.
  if (!/^[~+]?\w+(?:[~+]\w+)*$/.test(word.trim())) {
    throw new CommandError(
      `the level must be one such as debug, ~debug, none or reset; got ${show(word)}`,
      EXIT.usage,
    );
  }
  const level = word.trim().toLowerCase() === 'reset' ? null : word.trim();
  const until = endOf(options);

  const outcomes = await sendToApp(app, { command: 'level', category, level, until }, options);
  printOutcomes(outcomes, options, ['CATEGORY', 'LEVEL'], ({ trees }) => [
    [category || ROOT_NAME, [...new Set(trees.map((tree) => tree.level))].join(', ')],
  ]);
  printConfirmedCount(outcomes, options, until);
  const trees = outcomes.flatMap(({ reply }) => reply?.trees ?? []);
  const droppedLevel = trees.find((tree) => tree.unheard !== undefined)?.unheard;
  if (droppedLevel !== undefined) {
    warn(
      `${droppedLevel} is on, but each sink of this category has a higher level of its own; see logctl ps`,
    );
  }
}
