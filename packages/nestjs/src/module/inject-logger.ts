import type { Logger } from '@log/core';
import { invalidOption } from '@log/core/extend';
import { Inject, type FactoryProvider } from '@nestjs/common';
import type { Module } from '@nestjs/core/injector/module.js';

/** The token of the app's root logger. */
export const ROOT = '@log/nestjs: the root logger';

/** What every copy of this package (ESM and CommonJS) knows of the loggers to inject. */
interface Registry {
  readonly names: Set<string>;
  /** The modules of running apps. A lazily loaded module may still bring new names. */
  readonly modules: Set<WeakRef<Module>>;
  readonly roots: WeakMap<Module, Logger>;
}

function registry(): Registry {
  const holder = globalThis as Record<symbol, Registry | undefined>;
  return (holder[Symbol.for('@log/nestjs/loggers')] ??= {
    names: new Set(),
    modules: new Set(),
    roots: new WeakMap(),
  });
}

/**
 * Injects the logger of a category. With no name, the category is the name of the class.
 *
 * @example
 * ```ts
 * import type { Logger } from '@log/core';
 * import { InjectLogger } from '@log/nestjs';
 * import { Injectable } from '@nestjs/common';
 *
 * @Injectable()
 * export class OrdersService {
 *   constructor(@InjectLogger('orders') private readonly log: Logger) {}
 *
 *   place(sku: string): void {
 *     this.log.info('order placed', { sku });
 *   }
 * }
 * ```
 */
export function InjectLogger(name?: string): ParameterDecorator & PropertyDecorator {
  if (name !== undefined && typeof name !== 'string') {
    throw invalidOption('InjectLogger', 'name', 'a string', name);
  }
  return (target: object, key: string | symbol | undefined, index?: number) => {
    const type = typeof target === 'function' ? target : target.constructor;
    Inject(getLoggerToken(name ?? type.name))(target, key, index as number);
  };
}

/**
 * The token of a category's logger, for a factory's `inject` or a test's `overrideProvider`.
 *
 * @example
 * ```ts
 * import type { Logger } from '@log/core';
 * import { getLoggerToken } from '@log/nestjs';
 *
 * const provider = {
 *   provide: 'ON_SLOW_QUERY',
 *   inject: [getLoggerToken('db')],
 *   useFactory: (log: Logger) => (ms: number) => log.warn('slow query', { ms }),
 * };
 * ```
 */
export function getLoggerToken(name: string): string {
  const { names } = registry();
  if (!names.has(name)) {
    names.add(name);
    for (const module of runningModules()) addLogger(module, name);
  }
  return tokenOf(name);
}

/** A provider for each name that has been asked for so far. */
export function loggerProviders(): FactoryProvider<Logger>[] {
  return Array.from(registry().names, (name) => ({
    provide: tokenOf(name),
    useFactory: (root: Logger) => root.getLogger(name),
    inject: [ROOT],
  }));
}

/** Makes `module` provide the names that are asked for after Nest has scanned it. */
export function provideLateLoggers(module: Module, root: Logger): void {
  const { names, modules, roots } = registry();
  roots.set(module, root);
  modules.add(new WeakRef(module));
  for (const name of names) addLogger(module, name);
}

function* runningModules(): Iterable<Module> {
  const { modules } = registry();
  for (const reference of modules) {
    const module = reference.deref();
    if (module === undefined) modules.delete(reference);
    else yield module;
  }
}

function addLogger(module: Module, name: string): void {
  const provide = tokenOf(name);
  if (module.providers.has(provide)) return;
  module.addProvider({ provide, useValue: registry().roots.get(module)?.getLogger(name) });
  module.exports.add(provide);
}

/** Nest prints the token of a provider that it cannot find, so the token says what to do. */
function tokenOf(name: string): string {
  return `logger '${name}' (import LogModule.forRoot() of @log/nestjs in your root module)`;
}
