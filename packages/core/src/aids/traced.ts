import { builtInLevels } from '../levels/level.js';
import { treeOf } from '../logger/handles.js';
import { checkOptions } from '../options/check.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import { log } from '../root/roots.js';
import { className } from '../values/error-shape.js';
import { traceFunction, type AnyFunction, type TracedOptions } from './trace-function.js';

/** A method decorator of either kind: the standard one, or that of `experimentalDecorators`. */
export interface TracedDecorator {
  <Method extends AnyFunction>(method: Method, context: { readonly kind: 'method' }): Method;
  <Method>(
    target: object,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): TypedPropertyDescriptor<Method>;
}

const RULES: Rules<TracedOptions> = {
  logger: is.logger,
  level: is.string,
  name: is.string,
  redactArgs: is.either(is.boolean, is.arrayOf(is.either(is.integer(0), is.string))),
};

/**
 * Logs each call with its arguments, and its end with the result or error and the duration.
 * Wrap a function, `traced(fn, options)`, or decorate a method: `@traced`, `@traced(options)`.
 *
 * @example
 * ```ts
 * import { traced } from '@log/core';
 *
 * const add = traced((a: number, b: number) => a + b, { name: 'add' });
 * add(2, 3); // logs "add called" and "add returned", at debug
 *
 * class Till {
 *   @traced({ level: 'info', redactArgs: ['pin'] })
 *   pay(amount: number, pin: string): void {}
 * }
 * ```
 */
export function traced<Fn extends AnyFunction>(
  fn: Fn,
  options?: TracedOptions | { readonly kind: 'method' },
): Fn;
export function traced<Method>(
  target: object,
  key: string | symbol,
  descriptor: TypedPropertyDescriptor<Method>,
): TypedPropertyDescriptor<Method>;
export function traced(options?: TracedOptions): TracedDecorator;
export function traced(...args: unknown[]): unknown {
  const [first, second] = args;
  if (isDecoration(args)) return decorate(args, {});
  if (typeof first === 'function') {
    return traceFunction(first as AnyFunction, first.name || 'anonymous', checked(second));
  }
  const options = checked(first);
  return (...decoration: unknown[]) => decorate(decoration, options);
}

function checked(given: unknown = {}): TracedOptions {
  checkOptions('traced', given, RULES);
  const options = given as TracedOptions;
  if (options.level !== undefined && builtInLevels.find(options.level) === undefined) {
    treeOf(options.logger ?? log).levels.require(options.level, 'traced: "level"');
  }
  return options;
}

function isDecoration([, second]: unknown[]): boolean {
  if (typeof second === 'string' || typeof second === 'symbol') return true;
  return typeof (second as Partial<DecoratorContext> | undefined)?.addInitializer === 'function';
}

function decorate([target, place, described]: unknown[], options: TracedOptions): unknown {
  const context = place as DecoratorContext | undefined;
  if (context?.kind === 'method') {
    return traceFunction(target as AnyFunction, String(context.name), options);
  }
  const descriptor = described as TypedPropertyDescriptor<AnyFunction> | undefined;
  if (typeof descriptor?.value !== 'function')
    throw new TypeError('traced: it decorates methods only');
  const holder = typeof target === 'function' ? target.name : className(target as object);
  // In place: decorators that run later may hold on to this descriptor.
  descriptor.value = traceFunction(descriptor.value, `${holder}.${String(place)}`, options);
  return descriptor;
}
