import type { LevelInput, LevelName } from '../levels/level.js';
import type { SinkInput } from '../sinks/sink.js';
import type { Serializers } from './scope.js';

/**
 * Takes a message, fields, an Error and values for placeholders, in any order, or one function
 * that returns them and runs only if the level is on. It never throws, and may be detached.
 */
export type LogMethod = (...args: unknown[]) => void;

/** The options of `logger.child`. */
export interface ChildOptions {
  /** A level for this child alone. Empty or absent, it follows its parent. */
  level?: LevelInput;
  /** Added to the parent's tags. */
  tags?: readonly string[];
  /** Added to the parent's serializers. Redaction applies to what they return. */
  serializers?: Serializers;
}

/** The options of `getLogger`. */
export interface GetLoggerOptions {
  /** Keeps the logger silent until the application configures logging or sets `LOG_LEVEL`. */
  library?: boolean;
}

/** Controls a sink that `addSink` added. */
export interface SinkHandle {
  /** The lowest level that reaches the sink; `undefined` for all. */
  level: LevelInput | undefined;
  /** `false` keeps all records from the sink, without closing it. */
  enabled: boolean;
  /** Takes the sink away, and closes it unless it is used elsewhere. */
  remove(): Promise<void>;
}

/** The members of every logger. */
export interface BaseLogger<Custom extends string = never> extends Record<LevelName, LogMethod> {
  /** Does nothing. Code that was written for pino expects it. */
  silent: LogMethod;

  /**
   * The lowest level that is on. Set it to a level or a spec, or to `undefined` to undo the change.
   * A child ignores the entries of a spec that name a category.
   */
  get level(): string;
  set level(level: LevelInput | undefined);

  /** Logs at a level given by name. An unknown level is reported, and logged at `info`. */
  log(level: LevelInput, ...args: unknown[]): void;

  /** Whether a call at this level would make a record. */
  isLevelEnabled(level: LevelInput): boolean;

  /** Logs at `info` that the function `fn` has reached the place `at`, with these values. */
  writeLog(fn: string, at: string, ...values: unknown[]): void;

  /** A logger whose records also carry `fields`. */
  child(fields?: object, options?: ChildOptions): Logger<Custom>;

  /** The logger of a category below this one. A child's fields carry over. */
  getLogger(name: string, options?: GetLoggerOptions): Logger<Custom>;

  /** Adds a sink for the records of this logger and those below it. It outlives `configure`. */
  addSink(sink: SinkInput): SinkHandle;

  /** Resolves when the tree's sinks have delivered, or at their deadline. Never rejects. */
  flush(): Promise<void>;

  /** On a root, flushes and closes the tree's sinks. On any other logger, only flushes. */
  close(): Promise<void>;
}

/** A logger. `Custom` names your own levels, each of which has a method. */
export type Logger<Custom extends string = never> = BaseLogger<Custom> & Record<Custom, LogMethod>;
