/** The place in the source from which a record was logged. */
export interface CallSite {
  readonly file: string;
  readonly line: number;
  readonly function?: string;
}

/**
 * What filters, sinks and formats receive: a redacted snapshot that they may keep.
 * All of them get the same object, so none may change it.
 */
export interface LogRecord {
  /** Epoch milliseconds, with microseconds in the fraction. */
  readonly time: number;
  /** The level's name, such as `'warn'`. */
  readonly level: string;
  /** The level's number, such as 40. */
  readonly levelValue: number;
  /** The category's dotted name; empty on the root. */
  readonly logger: string;
  /** The message; empty if the call had none. */
  readonly msg: string;
  /** Plain data only: what `JSON.parse` could have returned. */
  readonly fields: Readonly<Record<string, unknown>>;
  /** The tags of the context, the logger and the call. */
  readonly tags: readonly string[];
  /** The id of the process. */
  readonly pid: number;
  /** The `worker_threads` id: 0 on the main thread. */
  readonly tid: number;
  /** The name of the machine. */
  readonly hostname: string;
  /** Where the call was made, with the option `callSite` or the build plugin. */
  readonly src?: CallSite;
}

/** Returns whether to keep a record. */
export type Filter = (record: LogRecord) => boolean;
