import type { ContextStorage, Identity, Platform } from './platform.js';
import { inspectData } from './web-inspect.js';

/** What a browser, a worker or an edge runtime may have. Each is read where it is needed. */
interface OptionalGlobals {
  readonly location?: { readonly hostname?: string };
  readonly process?: {
    readonly env?: Readonly<Record<string, string | undefined>>;
    readonly getBuiltinModule?: (name: string) => unknown;
  };
  readonly AsyncLocalStorage?: new <Store>() => ContextStorage<Store>;
  readonly Node?: new () => object;
  readonly Window?: new () => object;
}

const globals = globalThis as OptionalGlobals;

// Taken at load, so that fake timers in a user's tests cannot stall delivery.
const { setTimeout, clearTimeout } = globalThis;

let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;
let ownIdentity: Identity | undefined;

export const platform: Platform = {
  monotonic: performance.now.bind(performance),
  startTimer(action, delayMs) {
    const timer = setTimeout(action, delayMs);
    return () => clearTimeout(timer);
  },

  identity: () =>
    (ownIdentity ??= { pid: 0, tid: 0, hostname: globals.location?.hostname || 'unknown' }),
  env: (name) => globals.process?.env?.[name],
  // Pages and their workers have a location, and edge runtimes have none.
  consoleKind: () => (globals.location === undefined ? 'plain' : 'browser'),
  printError: (line) => console.error(line),

  // A page may be restored after it was hidden, and an edge runtime gives no notice of its end.
  onExit() {},
  isExiting: () => false,
  onIdle() {},

  createContextStorage<Store>() {
    const Storage =
      globals.AsyncLocalStorage ??
      (globals.process?.getBuiltinModule?.('node:async_hooks') as OptionalGlobals | undefined)
        ?.AsyncLocalStorage;
    return Storage ? new Storage<Store>() : createSynchronousStorage<Store>();
  },
  // workerd refuses to enter the context of a request that has ended.
  captureAsyncContext: () => (run) => run(),

  utf8: {
    allocate: (size) => new Uint8Array(size),
    write: (bytes, text, offset) =>
      (encoder ??= new TextEncoder()).encodeInto(text, bytes.subarray(offset)).written,
    read: (bytes, start, end) =>
      (decoder ??= new TextDecoder('utf-8', { ignoreBOM: true })).decode(
        bytes.subarray(start, end),
      ),
    sizeOf: (text) => (encoder ??= new TextEncoder()).encode(text).length,
  },
  types: {
    isNativeError: hasTag('Error'),
    isPromise: hasTag('Promise'),
    isRegExp: hasTag('RegExp'),
    isDate: hasTag('Date'),
    isMap: hasTag('Map'),
    isSet: hasTag('Set'),
    isAnyArrayBuffer: hasTag('ArrayBuffer', 'SharedArrayBuffer'),
    isUint8Array: hasTag('Uint8Array'),
    isDataView: hasTag('DataView'),
    isTypedArray: (value): value is Uint8Array => ArrayBuffer.isView(value) && 'length' in value,
    isBoxedPrimitive: hasTag('Number', 'String', 'Boolean', 'BigInt', 'Symbol'),
    isPageObject: (value) =>
      [globals.Node, globals.Window].some((type) => type !== undefined && value instanceof type),
  },
  inspect: inspectData,
  toFilePath: (location) => location,
  loadSourceMap: () => undefined,
};

/** Without `AsyncLocalStorage`, a context lasts until its callback returns or first awaits. */
function createSynchronousStorage<Store>(): ContextStorage<Store> {
  let current: Store | undefined;
  return {
    getStore: () => current,
    run(store, callback) {
      const outer = current;
      current = store;
      try {
        return callback();
      } finally {
        current = outer;
      }
    },
  };
}

/** Tests for objects of the named built-in classes. A subclass may have a tag of its own. */
function hasTag<Type>(...names: string[]): (value: unknown) => value is Type {
  const classes = globalThis as unknown as Record<string, (new () => object) | undefined>;
  return (value): value is Type => {
    if (typeof value !== 'object' || value === null) return false;
    const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
    return names.some((name) => tag === name || (classes[name] && value instanceof classes[name]));
  };
}
