import { platform } from '../../platform/index.js';
import type { LogRecord } from '../../record/log-record.js';
import { LINE_FEED, splitQueuedRecords, toLogRecord } from './queued-record.js';
import type { Batch } from './transport.js';

/** The JSON format escapes a surrogate only if it is alone. `\\` is matched to be stepped over. */
const UNSTORABLE = /\\(?:\\|u0000|ud[89a-f])/g;

/** Consecutive records in the queue, as bytes. */
export class QueuedBatch {
  /** `first` is the number of the first record. A sink counts its records from 0. */
  constructor(
    private readonly bytes: Uint8Array,
    readonly first: number,
    readonly count: number,
  ) {}

  static copyOf(records: Uint8Array, first: number, count: number): QueuedBatch {
    const bytes = platform.utf8.allocate(records.length);
    bytes.set(records);
    return new QueuedBatch(bytes, first, count);
  }

  get size(): number {
    return this.bytes.length;
  }

  /** The number that follows the last record's. */
  get end(): number {
    return this.first + this.count;
  }

  /**
   * The batch as a transport gets it. Servers refuse NUL and lone surrogates, so in its strings
   * they are spelled out, as the six characters `\u0000`.
   */
  open(): Batch {
    const records = splitQueuedRecords(platform.utf8.read(this.bytes));
    return {
      count: this.count,
      first: this.first,
      lines: () => records.map(([, line]) => storable(line)),
      records: () => records.map(([value, line]) => toLogRecord(Number(value), storable(line))),
      levelValues: () => records.map(([value]) => Number(value)),
      annotations: () => records.map(([, , text]) => text && (JSON.parse(text) as string)),
    };
  }

  /** The records exactly as they were logged, for a fallback. */
  records(): LogRecord[] {
    const records = splitQueuedRecords(platform.utf8.read(this.bytes));
    return records.map(([value, line]) => toLogRecord(Number(value), line));
  }

  /** The first `count` records and the others. Each part has its own memory. */
  split(count: number): [QueuedBatch, QueuedBatch] {
    const { bytes, first } = this;
    let cut = 0;
    for (let index = 0; index < count; index++) cut = bytes.indexOf(LINE_FEED, cut) + 1;
    return [
      QueuedBatch.copyOf(bytes.subarray(0, cut), first, count),
      QueuedBatch.copyOf(bytes.subarray(cut), first + count, this.count - count),
    ];
  }
}

function storable(line: string): string {
  if (!line.includes('\\u')) return line;
  return line.replace(UNSTORABLE, (escape) => (escape === '\\\\' ? escape : `\\${escape}`));
}
