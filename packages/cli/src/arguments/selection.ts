import { InvalidArgumentError, type Command } from 'commander';
import { readLevel } from '../parsing/levels.js';
import {
  A_CONDITION,
  isAtLeast,
  isInCategories,
  readCondition,
  type Condition,
} from '../selecting/condition.js';
import type { Selection } from '../selecting/selection.js';
import { EXIT, CommandError } from '../terminal/command-error.js';
import { A_TIME, readTimeArgument } from './time-argument.js';
import { parser, repeatable } from './parser.js';

export interface SelectionOptions {
  level?: string;
  levels?: [string, number][];
  logger?: string[];
  since?: number;
  until?: number;
  where?: Condition[];
  grep?: string;
  ignoreCase?: boolean;
}

export const aStart = parser((text) => readTimeArgument(text), A_TIME);
export const anEnd = parser((text) => readTimeArgument(text, 'end'), A_TIME);

/** Adds the filter options. `selectionOf` turns their values into a `Selection`. */
export function addSelectionOptions(command: Command): Command {
  return command
    .option('-l, --level <level>', 'this level and above')
    .option('--levels <list>', 'the values of custom levels: audit=45,chatter=5', customLevels)
    .option('--logger <name>', 'this category and those below it; repeat for more', names)
    .option('--since <when>', 'from 15m ago, from 14:05 today, or from 2026-03-29T14:05', aStart)
    .option('--until <when>', 'up to then', anEnd)
    .option(
      '-w, --where <condition>',
      'reqId=abc, err.code!=EPIPE or "status>=500"; repeat for more',
      repeatable(parser(readCondition, A_CONDITION)),
    )
    .option('-g, --grep <pattern>', 'lines that match a regular expression')
    .option('-i, --ignore-case', 'let --grep ignore letter case');
}

export function selectionOf(options: SelectionOptions): Selection {
  const { level, levels, logger, since, until, where = [], grep, ignoreCase } = options;
  if (since !== undefined && until !== undefined && since > until) {
    throw new CommandError('--since is later than --until', EXIT.usage);
  }
  const conditions = [...where];
  if (logger !== undefined) conditions.unshift(isInCategories(logger));
  if (level !== undefined) conditions.unshift(levelCondition(level, new Map(levels)));
  return {
    since,
    until,
    conditions,
    ...(grep !== undefined && { grep: regExp(grep, ignoreCase) }),
  };
}

function levelCondition(name: string, custom: ReadonlyMap<string, number>): Condition {
  const minLevel = custom.get(name.trim().toLowerCase()) ?? readLevel(name)?.value ?? NaN;
  if (!Number.isNaN(minLevel)) return isAtLeast(minLevel, custom);
  const choices = 'trace, debug, info, notice, warn, error, fatal, a number, or one of --levels';
  throw new CommandError(`--level must be ${choices}; got "${name}"`, EXIT.usage);
}

function regExp(pattern: string, ignoresCase = false): RegExp {
  try {
    return new RegExp(pattern, ignoresCase ? 'i' : '');
  } catch (error) {
    const hint = 'put a backslash before a character that is meant as it is';
    throw new CommandError(`--grep: ${(error as Error).message}; ${hint}`, EXIT.usage);
  }
}

export function names(list: string, earlier: string[] = []): string[] {
  return [...earlier, ...list.split(',').map((name) => name.trim())];
}

function customLevels(list: string, earlier: [string, number][] = []): [string, number][] {
  const levels = names(list).map((entry): [string, number] => {
    const [, name, value] = /^(\w+)\s*=\s*(\d+)$/.exec(entry) ?? [];
    if (name === undefined) throw new InvalidArgumentError('It must be like audit=45,chatter=5.');
    return [name.toLowerCase(), Number(value)];
  });
  return [...earlier, ...levels];
}
