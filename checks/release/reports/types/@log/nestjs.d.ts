import { DynamicModule } from '@nestjs/common';
import { FactoryProvider } from '@nestjs/common';
import { InjectionToken } from '@nestjs/common';
import { Logger } from '@log/core';
import { LoggerOptions } from '@log/core';
import { LoggerService } from '@nestjs/common';
import { ModuleMetadata } from '@nestjs/common';
import { RequestLoggerOptions } from '@log/core/http';
import { Type } from '@nestjs/common';
declare function InjectLogger(name?: string): ParameterDecorator & PropertyDecorator;
declare class LogModule {
  static forRoot(options?: LogModuleOptions): DynamicModule;
  static forRootAsync(options: LogModuleAsyncOptions): DynamicModule;
}
interface LogModuleAsyncOptions {
  imports?: ModuleMetadata['imports'];
  useFactory?: FactoryProvider<LogModuleOptions>['useFactory'];
  inject?: FactoryProvider['inject'];
  useClass?: Type<LogOptionsFactory>;
  useExisting?: InjectionToken<LogOptionsFactory>;
}
interface LogModuleOptions
  extends LoggerOptions<string>, Omit<RequestLoggerOptions, 'level' | 'logger'> {
  logger?: Logger;
  requestLevel?: RequestLoggerOptions['level'];
}
interface LogOptionsFactory {
  createLogOptions(): LogModuleOptions | Promise<LogModuleOptions>;
}
declare class LogService implements LoggerService {
  constructor(root?: Logger);
  verbose(...args: unknown[]): void;
  debug(...args: unknown[]): void;
  log(...args: unknown[]): void;
  warn(...args: unknown[]): void;
  error(...args: unknown[]): void;
  fatal(...args: unknown[]): void;
}
declare function getLoggerToken(name: string): string;
export {
  InjectLogger,
  LogModule,
  LogModuleAsyncOptions,
  LogModuleOptions,
  LogOptionsFactory,
  LogService,
  getLoggerToken,
};
