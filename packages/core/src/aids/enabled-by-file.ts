import type { LevelInput } from '../levels/level.js';
import { parseLevelSpec, type LevelSpec } from '../levels/level-spec.js';
import { treeOf } from '../logger/handles.js';
import type { Logger } from '../logger/logger.js';
import { checkOptions, invalidOption } from '../options/check.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import { fs, path as paths, timers } from '../platform/node-builtins.js';
import { log } from '../root/roots.js';
import { decodeText } from '../strings/decode-text.js';

export interface EnabledByFileOptions {
  /** The level or spec that an empty file stands for. Default `'debug'`. */
  level?: LevelInput;
  /** Any logger of the tree to change. Default: the default tree. */
  logger?: Logger;
  /** Ends the watch, and with it the file's effect. */
  signal?: AbortSignal;
}

const RULES: Rules<EnabledByFileOptions> = {
  level: is.string,
  logger: is.logger,
  signal: is.custom(
    'an AbortSignal',
    (value) => typeof (value as AbortSignal)?.aborted === 'boolean',
  ),
};
const POLL_MS = 500;
const MAX_FILE_BYTES = 64 * 1024;

/**
 * Changes the levels while a file exists: to the level spec in the file, or to the option `level`
 * if the file is empty. It keeps watching, without keeping the process alive. Returns whether the
 * file exists now.
 *
 * @example
 * ```ts
 * import { configure, enabledByFile } from '@log/core';
 *
 * configure({ level: 'warn' });
 * enabledByFile('debug.on'); // `touch debug.on` turns on debug
 * ```
 */
export function enabledByFile(path: string, options: EnabledByFileOptions = {}): boolean {
  if (typeof path !== 'string' || path === '')
    throw invalidOption('enabledByFile', 'path', 'a path', path);
  checkOptions('enabledByFile', options, RULES);
  const tree = treeOf(options.logger ?? log);
  const file = paths.resolve(path);
  const byDefault = parseLevelSpec(options.level ?? 'debug', tree.levels, 'enabledByFile: "level"');

  // Whoever made the file wants more logging, also if what it holds is wrong.
  function readSpec(): LevelSpec {
    try {
      const text = readText(file)
        .replace(/#.*/g, '')
        .replace(/[\r\n]/g, ',');
      const spec = parseLevelSpec(text, tree.levels, `what ${file} holds is ignored`);
      return spec.size > 0 ? spec : byDefault;
    } catch (error) {
      tree.report(error);
      return byDefault;
    }
  }

  let seen: string | undefined;
  function look(): void {
    const version = options.signal?.aborted ? undefined : versionOf(file);
    if (version === seen) return;
    seen = version;
    tree.setLevels('switchFile', version === undefined ? undefined : readSpec());
  }

  look();
  if (!options.signal?.aborted) {
    const timer = timers.setInterval(look, POLL_MS).unref();
    options.signal?.addEventListener('abort', () => {
      timers.clearInterval(timer);
      look();
    });
  }
  return seen !== undefined;
}

function versionOf(file: string): string | undefined {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
  } catch {
    return undefined;
  }
}

function readText(file: string): string {
  const stats = fs.statSync(file);
  if (!stats.isFile()) return '';
  if (stats.size > MAX_FILE_BYTES)
    throw new Error(`what ${file} holds is ignored: it is above 64 KiB`);
  return decodeText(fs.readFileSync(file));
}
