import type { Logger } from '@log/core';
import type { DynamicModule, Provider } from '@nestjs/common';
import { takeBufferedLogs } from '../nest-logger/buffer.js';
import { provideAsync, type LogModuleAsyncOptions } from './async-options.js';
import { ROOT } from './inject-logger.js';
import { resolveLogger, type LogModuleOptions } from './options.js';
import { defineModule, OPTIONS } from './providers.js';

/** The token under which the testing module offers a logger in place of the app's. */
export const SUBSTITUTE = '@log/nestjs: the logger for tests';

/**
 * Provides `@InjectLogger()` and `LogService` to every module, writes one record for each request
 * and message, and flushes the sinks on shutdown. Import it once, in the root module.
 *
 * @example
 * ```ts
 * import { LogModule } from '@log/nestjs';
 * import { Module } from '@nestjs/common';
 *
 * @Module({ imports: [LogModule.forRoot({ level: 'info', skip: ['/health'] })] })
 * export class AppModule {}
 * ```
 */
export class LogModule {
  static forRoot(options: LogModuleOptions = {}): DynamicModule {
    // Also now, for the records that are made before Nest comes to this module.
    resolveLogger(options);
    const providers = [{ provide: OPTIONS, useFactory: () => options }, rootProvider];
    return defineModule(LogModule, { providers });
  }

  static forRootAsync(options: LogModuleAsyncOptions): DynamicModule {
    const providers = [...provideAsync(OPTIONS, options), rootProvider];
    return defineModule(LogModule, { providers, imports: options.imports });
  }
}

const rootProvider: Provider = {
  provide: ROOT,
  inject: [OPTIONS, { token: SUBSTITUTE, optional: true }],
  useFactory(options: LogModuleOptions, choose: typeof resolveLogger = resolveLogger): Logger {
    const root = choose(options);
    takeBufferedLogs(root);
    return root;
  },
};
