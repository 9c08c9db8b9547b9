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
}

const globals = globalThis as OptionalGlobals;

// Taken at load, so that fake timers in a user's tests cannot stall delivery.
const { setTimeout, clearTimeout } = globalThis;

let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;
let ownIdentity: Identity | undefined;

/** The platform of pages and their workers, and the base of that of edge runtimes. */
export const platform: Platform = {
  // An AudioWorklet has no `performance`.
  monotonic: typeof performance === 'object' ? performance.now.bind(performance) : Date.now,
  wallClock: () => Date.now(),
  startTimer(action, delayMs) {
    const timer = setTimeout(action, delayMs);
    return () => clearTimeout(timer);
  },
  captureTimers: () => platform.startTimer,

  identity: () =>
    (ownIdentity ??= { pid: 0, tid: 0, hostname: globals.location?.hostname || 'unknown' }),
  env: (name) => globals.process?.env?.[name],
  consoleKind: () => 'browser',
  printError: (line) => console.error(line),

  // A page may be restored after it was hidden, and an edge runtime gives no notice of its end.
  onExit() {},
  isExiting: () => false,
  onIdle() {},

  createContextStorage<Store>() {
    // In this order: Next.js has the global, and a `getBuiltinModule` that throws.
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
    isNativeError: isBuiltIn('Error'),
    isPromise: isBuiltIn('Promise'),
    isRegExp: isBuiltIn('RegExp'),
    isDate: isBuiltIn('Date'),
    isMap: isBuiltIn('Map'),
    isSet: isBuiltIn('Set'),
    isAnyArrayBuffer: isBuiltIn('ArrayBuffer', 'SharedArrayBuffer'),
    isUint8Array: isBuiltIn('Uint8Array'),
    isDataView: isBuiltIn('DataView'),
    isTypedArray: (value): value is Uint8Array => ArrayBuffer.isView(value) && 'length' in value,
    isBoxedPrimitive: isBuiltIn('Number', 'String', 'Boolean', 'BigInt', 'Symbol'),
    isPageObject,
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

/** Tests for objects of the named classes. Any class can claim a tag, so that counts only in another realm. */
function isBuiltIn<Type>(...names: string[]): (value: unknown) => value is Type {
  const classes = globalThis as unknown as Record<string, (new () => object) | undefined>;
  return (value): value is Type =>
    typeof value === 'object' &&
    names.some((name) =>
      value instanceof Object
        ? classes[name] && value instanceof classes[name]
        : Object.prototype.toString.call(value) === `[object ${name}]`,
    );
}

/** By shape, since each frame has classes of its own. */
function isPageObject(value: unknown): boolean {
  const object = Object(value) as Record<string, unknown>;
  if (value === globalThis || ('postMessage' in object && object.window === value)) return true;
  return 'nodeType' in object && typeof object.cloneNode === 'function';
}
