import { log, type LevelName, type Logger } from '@log/core';
import { is } from '@log/core/extend';
import { isError, treeOf } from '@log/core/internal';
import type { Target } from '../target.js';

/** A call of `check`, `here` or `milestone` whose level is on. */
export interface Mark {
  readonly logger: Logger;
  readonly level: string;
  /** The arguments, without those that said where to log. */
  readonly args: unknown[];
}

/** Finds among a call's arguments where it logs. `undefined` if that level is off. */
export function readMark(args: readonly unknown[], byDefault: LevelName): Mark | undefined {
  let logger = log;
  let level: string = byDefault;
  const rest = args.filter((argument) => {
    const target = asTarget(argument);
    const named = target?.logger ?? logger;
    const chosen =
      target?.level === undefined ? level : treeOf(named).levels.find(target.level)?.name;
    // An object whose `level` is no level is the caller's data.
    if (target === undefined || chosen === undefined) return true;
    [logger, level] = [named, chosen];
    return false;
  });
  return logger.isLevelEnabled(level) ? { logger, level, args: rest } : undefined;
}

/** An object that has `level`, `logger` or both, and nothing else. */
function asTarget(value: unknown): Target | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  try {
    if (!('level' in value || 'logger' in value)) return undefined;
    const { level, logger, ...others } = value as Target;
    const isTarget =
      Object.keys(others).length === 0 && (logger === undefined || is.logger.test(logger));
    return isTarget && !isError(value) ? { level, logger } : undefined;
  } catch {
    return undefined;
  }
}
