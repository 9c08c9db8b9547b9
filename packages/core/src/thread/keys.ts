// Copies of core (ESM and CommonJS, or two releases) find each other's objects under these keys.
// The version goes up when `LoggerHandle`, `TreeHandle`, the sink protocol, the encoder protocol
// or a type that they name, such as `Entry`, changes. A copy of another version then keeps a
// default tree of its own, and uses the other's loggers, sinks and formats through their public
// methods.
const VERSION = 2;

export const HANDLE: unique symbol = Symbol.for(`@log/core/logger/${VERSION}`);
export const ENCODER: unique symbol = Symbol.for(`@log/core/encoder/${VERSION}`);
export const WRITE_ENTRY: unique symbol = Symbol.for(`@log/core/write-entry/${VERSION}`);
export const ATTACH: unique symbol = Symbol.for(`@log/core/attach/${VERSION}`);
export const INNER: unique symbol = Symbol.for(`@log/core/inner/${VERSION}`);
export const FILE: unique symbol = Symbol.for(`@log/core/file/${VERSION}`);
export const COUNT_LOSS: unique symbol = Symbol.for(`@log/core/count-loss/${VERSION}`);
export const EXCHANGE: unique symbol = Symbol.for(`@log/core/exchange/${VERSION}`);

/** Every logger has this key, whatever its version, unless it has the next one. */
export const IS_LOGGER: unique symbol = Symbol.for('@log/core/logger');
/** What marks a logger of version 1. */
export const IS_FIRST_LOGGER: unique symbol = Symbol.for('@log/core/source');

/** The one value of this name among the copies of this version on this thread. */
export function sharedValue<Value>(name: string, create: () => Value): Value {
  const holder = globalThis as Record<symbol, Value | undefined>;
  return (holder[Symbol.for(`@log/core/${name}/${VERSION}`)] ??= create());
}
