import type { LevelInput } from '../levels/level.js';
import { handleOf } from '../logger/handles.js';
import type { Logger } from '../logger/logger.js';
import { platform } from '../platform/index.js';
import { REDACTED } from '../redaction/credentials.js';
import type { Redactor } from '../redaction/redactor.js';
import { log } from '../root/roots.js';
import { parametersOf, type Parameters } from './parameter-names.js';

export interface TracedOptions {
  /** Default: the root of the default tree. */
  logger?: Logger;
  /** Default `'debug'`. */
  level?: LevelInput;
  /** Default: the function's own name. */
  name?: string;
  /** Arguments to mask, by position or by parameter name; `true` masks all. */
  redactArgs?: boolean | readonly (number | string)[];
}

export type AnyFunction = (...args: never[]) => unknown;

/** Wraps `fn` so that it logs its call and its end. `ownName` stands unless the options give one. */
export function traceFunction(
  fn: AnyFunction,
  ownName: string,
  options: TracedOptions,
): AnyFunction {
  const { logger = log, level = 'debug', name = ownName, redactArgs = false } = options;
  const handle = handleOf(logger);
  let parameters: Parameters | undefined;

  function wrapper(this: unknown, ...args: unknown[]): unknown {
    const target = new.target as unknown as AnyFunction | undefined;
    const call = (): unknown =>
      target
        ? Reflect.construct(fn, args, target === wrapper ? fn : target)
        : Reflect.apply(fn, this, args);
    if (!logger.isLevelEnabled(level)) return call();

    const { redactor } = handle.tree.policy;
    const write = (event: string, fields: object): void =>
      handle.log(level, [{ fn: name, ...fields }, `${name} ${event}`], wrapper);
    write('called', {
      args: maskArguments(args, (parameters ??= parametersOf(fn)), redactArgs, redactor),
    });

    const start = platform.monotonic();
    const durationMs = (): number => Math.round((platform.monotonic() - start) * 1e3) / 1e3;
    const returned = (result: unknown): unknown => {
      // What `getToken` returns has no key of its own.
      const shown = typeof result === 'string' ? maskByName(result, name, redactor) : result;
      write('returned', { result: shown, durationMs: durationMs() });
      return result;
    };
    const threw = (error: unknown): never => {
      write('threw', { err: error, durationMs: durationMs() });
      throw error;
    };

    let result: unknown;
    try {
      result = call();
    } catch (error) {
      threw(error);
    }
    // Other thenables are left alone: `then` starts the work of a query builder.
    if (!platform.types.isPromise(result)) return returned(result);
    // The derived promise is the one returned, so that a rejection nobody handles is still seen.
    return Object.assign(result.then(returned, threw), Object.fromEntries(Object.entries(result)));
  }

  copyIdentity(fn, wrapper);
  return wrapper;
}

function maskArguments(
  args: unknown[],
  { names, hasRest }: Parameters,
  masked: NonNullable<TracedOptions['redactArgs']>,
  redactor: Redactor,
): unknown[] {
  return args.map((value, index) => {
    const name = names[hasRest ? Math.min(index, names.length - 1) : index] ?? '';
    const isListed =
      typeof masked === 'boolean' ? masked : masked.includes(index) || masked.includes(name);
    return isListed ? REDACTED : maskByName(value, name, redactor);
  });
}

function maskByName(value: unknown, name: string, redactor: Redactor): unknown {
  if (redactor.isSecret(name)) return REDACTED;
  const isCarrier = typeof value === 'string' && redactor.mayCarryCredentials(name);
  return isCarrier ? redactor.maskCredentials(value) : value;
}

interface Metadata {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata?(key: unknown, target: object): unknown;
  defineMetadata?(key: unknown, value: unknown, target: object): void;
}

/** Frameworks read a function's name, length, properties and `reflect-metadata`. */
function copyIdentity(from: AnyFunction, to: AnyFunction): void {
  for (const key of Reflect.ownKeys(from)) {
    if (key === 'arguments' || key === 'caller') continue;
    if (key === 'prototype') to.prototype = from.prototype as unknown;
    else Reflect.defineProperty(to, key, Object.getOwnPropertyDescriptor(from, key) ?? {});
  }
  const metadata = Reflect as Metadata;
  for (const key of metadata.getOwnMetadataKeys?.(from) ?? []) {
    metadata.defineMetadata?.(key, metadata.getOwnMetadata?.(key, from), to);
  }
}
