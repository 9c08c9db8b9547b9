import { Writable } from 'node:stream';
interface CallSite {
  readonly file: string;
  readonly line: number;
  readonly function?: string;
}
interface CategoryOptions {
  level?: LevelInput;
  sinks?: readonly SinkInput[];
  additive?: boolean;
}
interface ChildOptions {
  level?: LevelInput;
  tags?: readonly string[];
  serializers?: Serializers;
}
interface CompleteSink extends Sink {
  flush(): unknown;
  close(): unknown;
}
interface ConsoleSinkOptions extends LineSinkOptions, FlushOptions {
  durability?: 'written' | 'buffered';
}
type Durability = 'buffered' | 'written' | 'synced';
interface EnabledByFileOptions {
  level?: LevelInput;
  logger?: Logger;
  signal?: AbortSignal;
}
interface ErrorDetails {
  readonly sink?: string;
}
type ErrorHandler = (error: Error, details: ErrorDetails) => void;
interface FileSinkOptions extends LineSinkOptions, FlushOptions {
  durability?: Durability;
  append?: boolean;
  keepOpen?: boolean;
  mode?: number;
  timeZone?: string;
}
type Filter = (record: LogRecord) => boolean;
type Format = (record: LogRecord) => string;
type FormatName = keyof typeof NAMED_FORMATS;
interface GetLoggerOptions {
  library?: boolean;
}
interface JsonOptions {
  keys?: Partial<Record<BuiltInKey, string | false>>;
}
interface LevelFromArgvOptions {
  logger?: Logger;
}
type LevelInput = LevelName | 'silent' | (string & {});
type LevelName = 'trace' | 'debug' | 'info' | 'notice' | 'warn' | 'error' | 'fatal';
interface Limits {
  depth: number;
  string: number;
  record: number;
}
type LogMethod = (...args: unknown[]) => void;
interface LogRecord {
  readonly time: number;
  readonly level: string;
  readonly levelValue: number;
  readonly logger: string;
  readonly msg: string;
  readonly fields: Readonly<Record<string, unknown>>;
  readonly tags: readonly string[];
  readonly pid: number;
  readonly tid: number;
  readonly hostname: string;
  readonly src?: CallSite;
}
type Logger<Custom extends string = never> = BaseLogger<Custom> & Record<Custom, LogMethod>;
interface LoggerOptions<Custom extends string = never> {
  level?: LevelInput;
  sinks?: readonly SinkInput[];
  fields?: object;
  categories?: Readonly<Record<string, CategoryOptions>>;
  levels?: Readonly<Record<Custom, number>>;
  redact?: RedactOptions | boolean;
  filter?: Filter;
  callSite?: boolean | LevelInput;
  systemReport?: boolean;
  limits?: Partial<Limits>;
  env?: boolean;
  onError?: ErrorHandler;
}
interface PatternOptions {
  timeZone?: string;
  color?: boolean;
  styles?: Readonly<Record<string, string>>;
}
interface RedactOptions {
  keys?: readonly string[];
  paths?: readonly string[];
  patterns?: readonly (RegExp | ReadyPattern)[];
}
type Serializers = Readonly<Record<string, (value: never) => unknown>>;
interface Sink extends SinkOptions {
  write(record: LogRecord): unknown;
  flush?(): unknown;
  close?(): unknown;
  deadline?: number;
}
interface SinkHandle {
  level: LevelInput | undefined;
  enabled: boolean;
  remove(): Promise<void>;
}
type SinkInput = Sink | ((record: LogRecord) => unknown);
interface SinkOptions {
  level?: LevelInput;
  filter?: Filter;
  name?: string;
  fallback?: SinkInput;
}
interface StreamSinkOptions extends LineSinkOptions {
  maxQueued?: number;
}
interface SystemReport {
  os: {
    name: string;
    version: string;
    kernel: string;
    arch: string;
  };
  cpu: {
    model: string;
    count: number;
    limit?: number;
  };
  memory: {
    total: number;
    free: number;
    limit?: number;
  };
  runtime: {
    name: string;
    version: string;
  };
  program: {
    name: string;
    version?: string;
    path: string;
    cwd: string;
    args: string[];
    started: string;
  };
  locale: string;
  timeZone: string;
  time: string;
}
interface TextOptions {
  color?: boolean;
  time?: boolean;
  date?: boolean;
  level?: boolean;
  pid?: boolean;
  tid?: boolean;
  hostname?: boolean;
  logger?: boolean;
  msg?: boolean;
  tags?: boolean;
  fields?: boolean;
  src?: boolean;
  stack?: boolean;
  multiline?: boolean;
  timeZone?: string;
}
interface TracedOptions {
  logger?: Logger;
  level?: LevelInput;
  name?: string;
  redactArgs?: boolean | readonly (number | string)[];
}
declare function addContext(fields: object): void;
declare function bindContext<This, Arguments extends unknown[], Result>(
  callback: (this: This, ...args: Arguments) => Result,
): (this: This, ...args: Arguments) => Result;
declare function captureCrashes(): () => void;
declare function configure<Custom extends string = never>(
  options?: LoggerOptions<Custom>,
): Logger<NoInfer<Custom>>;
declare function createLogger<Custom extends string = never>(
  options?: LoggerOptions<Custom>,
): Logger<NoInfer<Custom>>;
declare function enabledByFile(path: string, options?: EnabledByFileOptions): boolean;
declare function fileSink(path: string | URL, options?: FileSinkOptions): CompleteSink;
declare function getContext(): Record<string, unknown>;
declare function getLogger<Custom extends string = never>(
  name?: string,
  options?: GetLoggerOptions,
): Logger<NoInfer<Custom>>;
declare function json(options?: JsonOptions): Format;
declare function levelFromArgv(
  argv?: readonly string[],
  options?: LevelFromArgvOptions,
): string | undefined;
declare const log: Logger;
declare function logDirectory(appName: string): string;
declare function logfmt(): Format;
declare function parseLevel(name: string | undefined): LevelName | 'silent' | undefined;
declare function pattern(template: string, options?: PatternOptions): Format;
declare function setEnabled(enabled: boolean): void;
declare function stderrSink(options?: ConsoleSinkOptions): CompleteSink;
declare function stdoutSink(options?: ConsoleSinkOptions): CompleteSink;
declare function streamSink(
  stream: Writable | NodeJS.WritableStream,
  options?: StreamSinkOptions,
): CompleteSink;
declare function systemReport(): SystemReport;
declare function text(options?: TextOptions): Format;
declare function traced<Fn extends AnyFunction>(
  fn: Fn,
  options?:
    | TracedOptions
    | {
        readonly kind: 'method';
      },
): Fn;
declare function traced<Method>(
  target: object,
  key: string | symbol,
  descriptor: TypedPropertyDescriptor<Method>,
): TypedPropertyDescriptor<Method>;
declare function traced(options?: TracedOptions): TracedDecorator;
declare function withContext<Result>(fields: object, run: () => Result): Result;
declare function writeLog(fn: string, at: string, ...values: unknown[]): void;
interface LineSinkOptions extends SinkOptions {
  format?: FormatName | Format;
  eol?: '\n' | '\r\n';
}
interface FlushOptions {
  flushLevel?: LevelName | 'silent';
}
declare const NAMED_FORMATS: {
  json: typeof json;
  logfmt: typeof logfmt;
  text: typeof text;
};
type BuiltInKey = (typeof BUILT_IN_KEYS)[number];
interface BaseLogger<Custom extends string = never> extends Record<LevelName, LogMethod> {
  silent: LogMethod;
  get level(): string;
  set level(level: LevelInput | undefined);
  log(level: LevelInput, ...args: unknown[]): void;
  isLevelEnabled(level: LevelInput): boolean;
  writeLog(fn: string, at: string, ...values: unknown[]): void;
  child(fields?: object, options?: ChildOptions): Logger<Custom>;
  getLogger(name: string, options?: GetLoggerOptions): Logger<Custom>;
  addSink(sink: SinkInput): SinkHandle;
  flush(): Promise<void>;
  close(): Promise<void>;
}
type ReadyPattern = keyof typeof READY_PATTERNS;
type AnyFunction = (...args: never[]) => unknown;
interface TracedDecorator {
  <Method extends AnyFunction>(
    method: Method,
    context: {
      readonly kind: 'method';
    },
  ): Method;
  <Method>(
    target: object,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): TypedPropertyDescriptor<Method>;
}
declare const BUILT_IN_KEYS: readonly ['time', 'level', 'pid', 'tid', 'hostname', 'logger', 'msg'];
declare const READY_PATTERNS: {
  email: (text: string) => string;
  card: (text: string) => string;
  credentials: (text: string) => string;
};
export {
  CallSite,
  CategoryOptions,
  ChildOptions,
  CompleteSink,
  ConsoleSinkOptions,
  Durability,
  EnabledByFileOptions,
  ErrorDetails,
  ErrorHandler,
  FileSinkOptions,
  Filter,
  Format,
  FormatName,
  GetLoggerOptions,
  JsonOptions,
  LevelFromArgvOptions,
  LevelInput,
  LevelName,
  Limits,
  LogMethod,
  LogRecord,
  Logger,
  LoggerOptions,
  PatternOptions,
  RedactOptions,
  Serializers,
  Sink,
  SinkHandle,
  SinkInput,
  SinkOptions,
  StreamSinkOptions,
  SystemReport,
  TextOptions,
  TracedOptions,
  addContext,
  bindContext,
  captureCrashes,
  configure,
  createLogger,
  enabledByFile,
  fileSink,
  getContext,
  getLogger,
  json,
  levelFromArgv,
  log,
  logDirectory,
  logfmt,
  parseLevel,
  pattern,
  setEnabled,
  stderrSink,
  stdoutSink,
  streamSink,
  systemReport,
  text,
  traced,
  withContext,
  writeLog,
};
