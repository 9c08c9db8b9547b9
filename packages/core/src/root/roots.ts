import { treeOf } from '../logger/handles.js';
import type { GetLoggerOptions, Logger } from '../logger/logger.js';
import type { LoggerOptions } from '../logger/options.js';
import { createRoot, writeCheckpoint } from '../logger/tree-logger.js';
import { sharedValue } from '../thread/keys.js';
import { defaults } from './node.js';

/** The root of the default tree. Until `configure`, it writes `info` and above to the default sink. */
export const log: Logger = sharedValue('default-root', () => createRoot(defaults));

/** The logger of a category of the default tree. It follows any later `configure`. */
export function getLogger<Custom extends string = never>(
  name = '',
  options?: GetLoggerOptions,
): Logger<NoInfer<Custom>> {
  return log.getLogger(name, options) as Logger<Custom>;
}

/**
 * Replaces the default tree's options, and closes the sinks that it drops. A wrong option throws,
 * and changes nothing. Returns `log`, typed with the custom levels.
 */
export function configure<Custom extends string = never>(
  options: LoggerOptions<Custom> = {},
): Logger<NoInfer<Custom>> {
  treeOf(log).configure('configure', options);
  return log as Logger<Custom>;
}

/** The root of a tree of its own, which shares only the context with others. */
export function createLogger<Custom extends string = never>(
  options: LoggerOptions<Custom> = {},
): Logger<NoInfer<Custom>> {
  const root = createRoot(defaults);
  treeOf(root).configure('createLogger', options);
  return root as Logger<Custom>;
}

/** Logs at `info` that the function `fn` has come to the place `at`, with these values. */
export function writeLog(fn: string, at: string, ...values: unknown[]): void;
export function writeLog(...args: unknown[]): void {
  writeCheckpoint(log, args, writeLog);
}
