import { checkOptions } from '../options/check.js';
import type { LogRecord } from '../record/log-record.js';
import { SINK_RULES, type Sink, type SinkOptions } from '../sinks/sink.js';

export interface MemorySink extends Sink {
  /** Every record so far, oldest first. They outlast `close`. */
  readonly records: LogRecord[];
  /** The `msg` of each record. */
  readonly messages: string[];
  clear(): void;
}

/**
 * Keeps every record, for a test to assert on.
 *
 * @example
 * ```ts
 * import { deepEqual } from 'node:assert/strict';
 * import { createLogger } from '@log/core';
 * import { memorySink } from '@log/core/testing';
 *
 * const sink = memorySink();
 * createLogger({ sinks: [sink], env: false }).info('sold', { id: 7 });
 * deepEqual(sink.messages, ['sold']);
 * ```
 */
export function memorySink(options: SinkOptions = {}): MemorySink {
  checkOptions('memorySink', options, SINK_RULES);
  const records: LogRecord[] = [];
  return {
    name: 'memory',
    ...options,
    records,
    get messages(): string[] {
      return records.map((record) => record.msg);
    },
    write: (record) => void records.push(record),
    clear: () => void (records.length = 0),
  };
}
