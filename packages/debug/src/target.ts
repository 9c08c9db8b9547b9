import { log, type LevelInput, type Logger } from '@log/core';
import { is, type Rules } from '@log/core/extend';
import { treeOf, type TreeHandle } from '@log/core/internal';

/** Where an aid logs, and at what level. */
export interface Target {
  /** Default: `log`. */
  logger?: Logger;
  level?: LevelInput;
}

export const TARGET_RULES: Rules<Target> = { logger: is.logger, level: is.string };

/** The tree of `log`. An aid that has no logger follows its redaction, and reports to it. */
export function defaultTree(): TreeHandle {
  return treeOf(log);
}
