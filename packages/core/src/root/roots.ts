import { treeOf } from '../logger/handles.js';
import type { GetLoggerOptions, Logger } from '../logger/logger.js';
import type { LoggerOptions } from '../logger/options.js';
import { createRoot, writeCheckpoint } from '../logger/tree-logger.js';
import { sharedValue } from '../thread/keys.js';
import { defaults } from './node.js';

/**
 * The root logger of the default tree. Until `configure` is called, it writes `info` and above to
 * stdout, or on the web to the console.
 *
 * @example
 * ```ts
 * import { log } from '@log/core';
 *
 * log.info('listening on port %d', 8080);
 * log.error('payment failed', { orderId: 7 }, new Error('card declined'));
 * ```
 */
export const log: Logger = sharedValue('default-root', () => createRoot(defaults));

/**
 * Returns the logger of a category in the default tree. It follows any later `configure`, so a
 * module can get its logger at import.
 *
 * @example
 * ```ts
 * import { getLogger } from '@log/core';
 *
 * const pool = getLogger('db.pool');
 * pool.warn('no free connection', { waiting: 12 });
 * ```
 */
export function getLogger<Custom extends string = never>(
  name = '',
  options?: GetLoggerOptions,
): Logger<NoInfer<Custom>> {
  return log.getLogger(name, options) as Logger<Custom>;
}

/**
 * Replaces the default tree's options, and closes the sinks that it drops. A wrong option throws,
 * and changes nothing. Returns `log`, typed with the custom levels.
 *
 * @example
 * ```ts
 * import { configure, fileSink, stdoutSink } from '@log/core';
 *
 * configure({
 *   level: 'info,db=debug',
 *   sinks: [stdoutSink(), fileSink('logs/app.log')],
 *   fields: { service: 'shop' },
 * });
 * ```
 */
export function configure<Custom extends string = never>(
  options: LoggerOptions<Custom> = {},
): Logger<NoInfer<Custom>> {
  treeOf(log).configure('configure', options);
  return log as Logger<Custom>;
}

/**
 * Returns the root logger of a new tree, with its own levels, sinks and redaction. It shares only
 * the context with other trees. A wrong option throws.
 *
 * @example
 * ```ts
 * import { createLogger, fileSink } from '@log/core';
 *
 * const audit = createLogger({ sinks: [fileSink('logs/audit.log', { durability: 'synced' })] });
 * audit.info('role changed', { userId: 7, role: 'admin' });
 * ```
 */
export function createLogger<Custom extends string = never>(
  options: LoggerOptions<Custom> = {},
): Logger<NoInfer<Custom>> {
  const root = createRoot(defaults);
  treeOf(root).configure('createLogger', options);
  return root as Logger<Custom>;
}

/**
 * Logs a checkpoint at `info`: the function `fn` has reached the place `at`, with these values.
 *
 * @example
 * ```ts
 * import { writeLog } from '@log/core';
 *
 * writeLog('getBounds', 'after mask split', 255, 0);
 * // "msg":"getBounds: after mask split","fn":"getBounds","at":"after mask split","values":[255,0]
 * ```
 */
export function writeLog(fn: string, at: string, ...values: unknown[]): void;
export function writeLog(...args: unknown[]): void {
  writeCheckpoint(log, args, writeLog);
}
