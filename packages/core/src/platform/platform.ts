/** Where a record was made. */
export interface Identity {
  readonly pid: number;
  /** The `worker_threads` id; 0 on the main thread. */
  readonly tid: number;
  readonly hostname: string;
}

/** The part of `AsyncLocalStorage` that core uses. */
export interface ContextStorage<Store> {
  getStore(): Store | undefined;
  run<Result>(store: Store, callback: () => Result): Result;
}

export interface Utf8 {
  /** Bytes with a buffer of their own, which may hold anything. */
  allocate(size: number): Uint8Array;
  /** Encodes as many whole characters as fit, and returns their size. `bytes` is from `allocate`. */
  write(bytes: Uint8Array, text: string, offset: number): number;
  read(bytes: Uint8Array, start?: number, end?: number): string;
  sizeOf(text: string): number;
}

/** Tests for built-in classes that also know the objects of another realm, such as an iframe's. */
export interface TypeTests {
  isNativeError(value: unknown): value is Error;
  isPromise(value: unknown): value is Promise<unknown>;
  isRegExp(value: unknown): value is RegExp;
  isDate(value: unknown): value is Date;
  isMap(value: unknown): value is Map<unknown, unknown>;
  isSet(value: unknown): value is Set<unknown>;
  isAnyArrayBuffer(value: unknown): value is ArrayBufferLike;
  isUint8Array(value: unknown): value is Uint8Array;
  isDataView(value: unknown): value is DataView;
  isTypedArray(value: unknown): value is ArrayBufferView & Iterable<number | bigint>;
  isBoxedPrimitive(value: unknown): boolean;
  /** A window or a node of a page, from which a walk would reach the whole application. */
  isPageObject(value: unknown): boolean;
}

/** Finds a position in the original source. Lines and columns count from 1. */
export type SourceMapLookup = (
  line: number,
  column: number,
) => { file: string; line: number } | undefined;

/**
 * Starts a timer that a test cannot fake, and returns a function that cancels it. One that does not
 * keep the program alive may never fire.
 */
export type StartTimer = (action: () => void, delayMs: number, keepsAlive: boolean) => () => void;

/** All that core needs of the runtime. `node.ts`, `web.ts` and `edge.ts` implement it. */
export interface Platform {
  /** Milliseconds since an arbitrary start. It is never stepped, and a test cannot fake it. */
  readonly monotonic: () => number;
  /** `Date.now()`, which a test can fake. Unlike that, it may be called while Next.js prerenders. */
  readonly wallClock: () => number;
  readonly startTimer: StartTimer;
  /**
   * A `startTimer` whose timers belong to the request that is running now, whoever starts them.
   * On an edge runtime, a timer and the I/O that it starts end with their request.
   */
  readonly captureTimers: () => StartTimer;

  readonly identity: () => Identity;
  /** The value of an environment variable. */
  readonly env: (name: string) => string | undefined;
  /** Where `console` prints: on a terminal, in a browser's tools, or into a file or a service. */
  readonly consoleKind: () => 'terminal' | 'browser' | 'plain';
  /** Shows one line of the logger's own failures, without going through any sink. */
  readonly printError: (line: string) => void;

  /** Calls `listener` when the thread exits, after which the event loop does not turn again. */
  readonly onExit: (listener: () => void) => void;
  /** True while the exit listeners run. */
  readonly isExiting: () => boolean;
  /** Calls `listener` whenever the event loop has run empty. New work keeps the thread alive. */
  readonly onIdle: (listener: () => void) => void;

  readonly createContextStorage: <Store>() => ContextStorage<Store>;
  /** Returns a function that runs code in the asynchronous context that is current now. */
  readonly captureAsyncContext: () => <Result>(run: () => Result) => Result;

  readonly utf8: Utf8;
  readonly types: TypeTests;
  /** JSON's kinds of data on one line, as `util.inspect` shows them. */
  readonly inspect: (data: unknown) => string;
  /** The path of a `file:` URL. Any other location comes back as it is. */
  readonly toFilePath: (location: string) => string;
  /** The source map that a running file names, if it can be read. */
  readonly loadSourceMap: (file: string) => SourceMapLookup | undefined;
}
