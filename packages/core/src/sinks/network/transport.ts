import type { LogRecord } from '../../record/log-record.js';

/** Consecutive records that are sent together, oldest first. It does not change, and may be kept. */
export interface Batch {
  readonly count: number;
  /**
   * The number of the first record. A sink counts its records from 0, and a record that is sent
   * again keeps its number, so a server can use it to drop repeats.
   */
  readonly first: number;
  /** The JSON line of each record, without a line ending. This is the cheapest form. */
  lines(): string[];
  records(): LogRecord[];
  /** The `levelValue` of each record, which a JSON line does not have. */
  levelValues(): number[];
  /** For each record, what the transport's `annotate` returned during its log call. */
  annotations(): (string | undefined)[];
}

/** What became of a batch that was not simply delivered. */
export type SendFailure =
  /** Send it again later, and not within `afterMs` milliseconds. */
  | { readonly kind: 'retry'; readonly error: unknown; readonly afterMs?: number | undefined }
  /** Some record in it is to blame. It is halved until that one is found, and given up alone. */
  | { readonly kind: 'bad-record'; readonly error: unknown }
  /** It must not be sent again: all of it is given up. */
  | { readonly kind: 'refused'; readonly error: unknown }
  /** It was delivered, but for a number of records that the server does not name. */
  | { readonly kind: 'partial'; readonly error: unknown; readonly rejected: number };

/**
 * Sends one batch, and resolves to nothing once it is delivered. To throw or reject is to ask for a
 * retry. `signal` aborts at the timeout, and the result is then ignored.
 */
export type Send = (batch: Batch, signal: AbortSignal) => Promise<SendFailure | void>;

/**
 * One protocol. It connects on demand, also after `close`, and what it holds while idle must not
 * keep the process alive. At most one `send` or `confirm` is under way, not counting aborted ones.
 */
export interface Transport {
  /** As `Send`. */
  send(batch: Batch, signal: AbortSignal): Promise<SendFailure | void>;
  /** The bytes of JSON at which a batch is full. A larger record goes alone. Default 128 KiB. */
  readonly batchSize?: number;
  /** Runs in each log call, to note what only that can know, such as the active span. */
  annotate?(): string | undefined;
  /**
   * For a protocol without acknowledgements, whose batches are then kept for a second or so after
   * `send`. It is called at `close`, and resolves once they can all be taken to have arrived.
   */
  confirm?(signal: AbortSignal): Promise<void>;
  /** Goes with `confirm`. Call `listener` when the connection breaks, and the kept batches go again. */
  onBreak?(listener: (error: unknown) => void): void;
  /** For `process.exit`, when nothing can be awaited. Returns whether the batch has left. */
  sendSync?(batch: Batch): boolean;
  close?(): unknown;
}
