import { log, type LevelName, type Logger } from '@log/core';
import { invalidOption, is, logCall } from '@log/core/extend';
import { Logger as NestLogger, type LoggerService } from '@nestjs/common';
import { readCall } from './call.js';
import { isEcho } from './echo.js';

const LEVEL_OF = {
  verbose: 'trace',
  debug: 'debug',
  log: 'info',
  warn: 'warn',
  error: 'error',
  fatal: 'fatal',
} as const satisfies Record<string, LevelName>;

type Method = keyof typeof LEVEL_OF;
type Methods = Record<Method, (...args: never[]) => unknown>;

/**
 * Takes the calls of Nest's `Logger`: `app.useLogger(app.get(LogService))`. The context becomes
 * the category, objects become fields, and a stack becomes `err`.
 *
 * @example
 * ```ts
 * import { LogModule, LogService } from '@log/nestjs';
 * import { Module } from '@nestjs/common';
 * import { NestFactory } from '@nestjs/core';
 *
 * @Module({ imports: [LogModule.forRoot()] })
 * class AppModule {}
 *
 * const app = await NestFactory.create(AppModule, { bufferLogs: true });
 * app.useLogger(app.get(LogService));
 * ```
 */
export class LogService implements LoggerService {
  /** Default: the root of the default tree. */
  constructor(private readonly root: Logger = log) {
    if (!is.logger.test(root)) throw invalidOption('LogService', 'logger', is.logger.accepts, root);
  }

  verbose(...args: unknown[]): void {
    this.write('verbose', args);
  }

  debug(...args: unknown[]): void {
    this.write('debug', args);
  }

  log(...args: unknown[]): void {
    this.write('log', args);
  }

  warn(...args: unknown[]): void {
    this.write('warn', args);
  }

  error(...args: unknown[]): void {
    this.write('error', args);
  }

  fatal(...args: unknown[]): void {
    this.write('fatal', args);
  }

  private write(method: Method, given: unknown[]): void {
    const level = LEVEL_OF[method];
    const { context, args } = readCall(given, level === 'error' || level === 'fatal');
    const logger = this.root.getLogger(context);
    if (!logger.isLevelEnabled(level) || isEcho(context, given[0])) return;
    // The program may have called Nest's `Logger`, an instance or the class, or this service.
    const entries: Methods[] = [NestLogger.prototype, NestLogger, this];
    logCall(
      logger,
      level,
      args,
      entries.map((entry) => entry[method]),
    );
  }
}
