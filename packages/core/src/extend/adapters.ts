import type { LevelInput } from '../levels/level.js';
import { handleOf, treeOf } from '../logger/handles.js';
import type { Logger } from '../logger/logger.js';
import type { LoggerOptions } from '../logger/options.js';
import type { Boundaries } from '../record/call-site.js';
import { createContext, runInContext } from '../record/context.js';

/**
 * The dotted name of a logger's category. It is empty on a root.
 *
 * @example
 * ```ts
 * import { getLogger } from '@log/core';
 * import { categoryOf } from '@log/core/extend';
 *
 * categoryOf(getLogger('db').getLogger('pool')); // 'db.pool'
 * ```
 */
export function categoryOf(logger: Logger): string {
  return handleOf(logger).category;
}

/**
 * The option `levels` of a logger's tree: the value of each custom level, by its name.
 *
 * @example
 * ```ts
 * import { createLogger } from '@log/core';
 * import { customLevelsOf } from '@log/core/extend';
 *
 * customLevelsOf(createLogger({ levels: { audit: 45 } })); // { audit: 45 }
 * ```
 */
export function customLevelsOf(logger: Logger): Record<string, number> {
  return Object.fromEntries(treeOf(logger).levels.custom.map(({ name, value }) => [name, value]));
}

/**
 * Throws a TypeError unless the logger's tree knows `level`, which `caller` got as `option`.
 *
 * @example
 * ```ts
 * import { log } from '@log/core';
 * import { checkLevel } from '@log/core/extend';
 *
 * export function queueLogger({ level = 'info', logger = log } = {}) {
 *   checkLevel('queueLogger', 'level', level, logger);
 *   return (job: string) => logger.log(level, 'job done', { job });
 * }
 * ```
 */
export function checkLevel(caller: string, option: string, level: unknown, logger: Logger): void {
  treeOf(logger).levels.require(level, `${caller}: "${option}"`);
}

/**
 * As `configure`, for the tree of any logger. The error for a wrong option names `caller`.
 *
 * @example
 * ```ts
 * import { log, type LoggerOptions } from '@log/core';
 * import { configureTree } from '@log/core/extend';
 *
 * export function loggingPlugin(options: LoggerOptions, logger = log): void {
 *   configureTree('loggingPlugin', logger, options);
 * }
 * ```
 */
export function configureTree(
  caller: string,
  logger: Logger,
  options: LoggerOptions<string>,
): void {
  treeOf(logger).configure(caller, options);
}

/**
 * Tells the `onError` of the logger's tree of a failure that must not be thrown at the program.
 *
 * @example
 * ```ts
 * import { log } from '@log/core';
 * import { reportError } from '@log/core/extend';
 *
 * reportError(log, new Error('queueLogger: this version of the queue has no hooks'));
 * ```
 */
export function reportError(logger: Logger, error: unknown): void {
  treeOf(logger).report(error);
}

/**
 * As `logger.log(level, ...args)`, for a function that logs on behalf of its caller. The record's
 * call site is where `from` was called, and not your own code. Of several functions, the first
 * that is running counts.
 *
 * @example
 * ```ts
 * import { log } from '@log/core';
 * import { logCall } from '@log/core/extend';
 *
 * export function audit(...args: unknown[]): void {
 *   logCall(log.getLogger('audit'), 'notice', args, audit);
 * }
 * ```
 */
export function logCall(
  logger: Logger,
  level: LevelInput,
  args: unknown[],
  from: Boundaries,
): void {
  handleOf(logger).log(level, args, from);
}

/**
 * Makes the context of a unit of work, such as a message or a job, and returns a function that runs
 * code in it. Unlike `withContext`, it inherits nothing from the current context, which in a
 * socket's listener is that of whoever opened the socket, and it can be entered more than once.
 *
 * @example
 * ```ts
 * import { log } from '@log/core';
 * import { newContext } from '@log/core/extend';
 *
 * const inJob = newContext({ jobId: 7 });
 * inJob(() => log.info('started'));
 * setTimeout(() => inJob(() => log.info('finished')), 1000);
 * ```
 */
export function newContext(fields: object): <Result>(run: () => Result) => Result {
  const context = createContext(undefined, fields);
  return (run) => runInContext(context, run);
}
