import {
  createLogger,
  type Logger,
  type LoggerOptions,
  type LogRecord,
  type Sink,
} from '@log/core';
import { configureTree, customLevelsOf } from '@log/core/extend';
import { memorySink } from '@log/core/testing';
import { Module, Logger as NestLogger, type Provider } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { CALLER } from '../caller.js';
import { LogService } from '../nest-logger/log-service.js';
import { ROOT } from './inject-logger.js';
import { LogModule, SUBSTITUTE } from './log-module.js';
import { checkModuleOptions, type LogModuleOptions } from './options.js';
import { defineModule, OPTIONS } from './providers.js';

/** Everything but what Nest says of a boot that goes well. */
const LEVELS =
  'trace,InstanceLoader=warn,RoutesResolver=warn,RouterExplorer=warn,NestApplication=warn,NestMicroservice=warn';

/** The options that each testing tree was made with. */
const baseOptions = new WeakMap<Logger, LoggerOptions>();

/**
 * The records of one testing module, at every level: `moduleRef.get(MemoryLog)`.
 *
 * @example
 * ```ts
 * import { LogTestingModule, MemoryLog } from '@log/nestjs/testing';
 * import { Test } from '@nestjs/testing';
 *
 * const module = await Test.createTestingModule({ imports: [LogTestingModule] }).compile();
 * const memory = module.get(MemoryLog);
 * memory.logger.info('order placed');
 * console.log(memory.messages); // ['order placed']
 * ```
 */
export class MemoryLog {
  private readonly sink = memorySink();
  /** Oldest first. */
  readonly records: LogRecord[] = this.sink.records;
  /** The root of the tree that keeps them. */
  readonly logger: Logger = createMemoryTree(this.sink);

  /** The `msg` of each record. */
  get messages(): string[] {
    return this.sink.messages;
  }

  clear(): void {
    this.sink.clear();
  }
}

/**
 * Sends injected loggers, Nest's `Logger` and request records to a `MemoryLog`. Import it in place
 * of `LogModule`, or beside a module that imports that.
 *
 * @example
 * ```ts
 * import { LogTestingModule } from '@log/nestjs/testing';
 * import { Test } from '@nestjs/testing';
 *
 * const module = await Test.createTestingModule({ imports: [LogTestingModule] }).compile();
 * ```
 */
export class LogTestingModule {}

const providers: Provider[] = [
  { provide: MemoryLog, useFactory: createMemoryLog },
  { provide: ROOT, useFactory: ({ logger }: MemoryLog) => logger, inject: [MemoryLog] },
  {
    provide: SUBSTITUTE,
    useFactory: (root: Logger) => (options: LogModuleOptions) => adoptOptions(root, options),
    inject: [ROOT],
  },
  {
    provide: OPTIONS,
    useFactory: (modules: ModulesContainer) =>
      [...modules.values()].some(({ metatype }) => metatype === LogModule) ? null : {},
    inject: [ModulesContainer],
  },
];

function createMemoryTree(sink: Sink): Logger {
  const options = { level: LEVELS, env: false, sinks: [sink] };
  const root = createLogger(options);
  baseOptions.set(root, options);
  return root;
}

function createMemoryLog(): MemoryLog {
  const memory = new MemoryLog();
  NestLogger.overrideLogger(new LogService(memory.logger));
  return memory;
}

/** Takes over the options that shape a record, and none that choose or route records. */
function adoptOptions(root: Logger, options: LogModuleOptions): Logger {
  checkModuleOptions(options);
  const { fields, redact, limits, callSite, logger } = options;
  const levels = options.levels ?? (logger && customLevelsOf(logger));
  configureTree(CALLER, root, {
    ...baseOptions.get(root),
    fields,
    redact,
    limits,
    callSite,
    levels,
  });
  return root;
}

/** Dynamic, as it must be to know every logger; `LogTestingModule` spares its user the call. */
class MemoryLogModule {}

const memoryModule = defineModule(MemoryLogModule, { providers, exports: [MemoryLog, SUBSTITUTE] });
Module({ imports: [memoryModule] })(LogTestingModule);
