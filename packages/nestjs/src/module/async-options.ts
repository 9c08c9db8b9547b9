import { checkOptions, is, type Rules } from '@log/core/extend';
import type {
  FactoryProvider,
  InjectionToken,
  ModuleMetadata,
  Provider,
  Type,
} from '@nestjs/common';
import type { LogModuleOptions } from './options.js';

/** What `useClass` and `useExisting` name. */
export interface LogOptionsFactory {
  createLogOptions(): LogModuleOptions | Promise<LogModuleOptions>;
}

/** Exactly one of `useFactory`, `useClass` and `useExisting` must be given. */
export interface LogModuleAsyncOptions {
  imports?: ModuleMetadata['imports'];
  useFactory?: FactoryProvider<LogModuleOptions>['useFactory'];
  /** The arguments of `useFactory`. */
  inject?: FactoryProvider['inject'];
  useClass?: Type<LogOptionsFactory>;
  useExisting?: InjectionToken<LogOptionsFactory>;
}

const CALLER = 'LogModule.forRootAsync';

const anArray = is.custom('an array', Array.isArray);
const RULES: Rules<LogModuleAsyncOptions> = {
  imports: anArray,
  useFactory: is.func,
  inject: anArray,
  useClass: is.custom('a class', is.func.test),
  useExisting: is.custom('the token of a provider', (token) =>
    ['function', 'string', 'symbol'].includes(typeof token),
  ),
};

/** The providers that end in the module's options, under the token `provide`. */
export function provideAsync(provide: InjectionToken, options: LogModuleAsyncOptions): Provider[] {
  checkOptions(CALLER, options, RULES);
  const { useFactory, inject, useClass, useExisting } = options;
  if ([useFactory, useClass, useExisting].filter(Boolean).length !== 1) {
    throw new TypeError(`${CALLER}: give one of "useFactory", "useClass" and "useExisting"`);
  }
  if (useFactory) return [{ provide, useFactory, inject }];
  const fromFactory = { provide, useFactory: ask, inject: [useClass ?? useExisting] };
  return [fromFactory as FactoryProvider, ...(useClass ? [useClass] : [])];
}

function ask(
  factory: Partial<LogOptionsFactory>,
): ReturnType<LogOptionsFactory['createLogOptions']> {
  if (typeof factory.createLogOptions === 'function') return factory.createLogOptions();
  throw new TypeError(`${CALLER}: "useClass" or "useExisting" must have createLogOptions()`);
}
