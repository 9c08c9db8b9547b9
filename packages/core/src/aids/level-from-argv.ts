import { parseLevelSpec } from '../levels/level-spec.js';
import { treeOf } from '../logger/handles.js';
import type { Logger } from '../logger/logger.js';
import { checkOptions } from '../options/check.js';
import * as is from '../options/rules.js';
import { log } from '../root/roots.js';

export interface LevelFromArgvOptions {
  /** Any logger of the tree to change. Default: the default tree. */
  logger?: Logger;
}

const FLAG = '--log-level';

/**
 * Applies `--log-level SPEC` or `--log-level=SPEC`, which beats the options and `LOG_LEVEL`, and
 * returns the spec. Without the flag it returns `undefined`; a wrong spec is reported and ignored.
 *
 * @example
 * ```ts
 * import { levelFromArgv } from '@log/core';
 *
 * levelFromArgv(); // node app.js --log-level warn,db=debug
 * ```
 */
export function levelFromArgv(
  argv: readonly string[] = process.argv.slice(2),
  options: LevelFromArgvOptions = {},
): string | undefined {
  checkOptions('levelFromArgv', { argv }, { argv: is.arrayOf(is.string) });
  checkOptions('levelFromArgv', options, { logger: is.logger });
  const tree = treeOf(options.logger ?? log);

  const own = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const specs = own.flatMap((argument, index) => {
    if (argument === FLAG) return own[index + 1] ?? '';
    return argument.startsWith(`${FLAG}=`) ? argument.slice(FLAG.length + 1) : [];
  });
  if (specs.length === 0) return undefined;
  try {
    if (specs.includes('')) throw new TypeError(`${FLAG} is ignored: it needs a level`);
    const text = specs.join(',');
    tree.setLevels('commandLine', parseLevelSpec(text, tree.levels, `${FLAG} is ignored`));
    return text;
  } catch (error) {
    tree.report(error);
    return undefined;
  }
}
