import { borrowScratch, returnScratch } from '../../formats/byte-buffer.js';
import { checkKnownOptions, checkOptions, invalidOption } from '../../options/check.js';
import type { Rules } from '../../options/rule.js';
import * as is from '../../options/rules.js';
import { parseSize, type Size } from '../../options/size.js';
import { platform } from '../../platform/index.js';
import type { Entry } from '../../record/entry.js';
import { OWN_CATEGORY } from '../../record/note.js';
import { afterExitHooks } from '../../thread/exit.js';
import { A_DAY_MS, DEFAULT_DEADLINE_MS } from '../deadline.js';
import { defineSink, detachedHost } from '../protocol.js';
import { SINK_RULES, type CompleteSink, type SinkOptions } from '../sink.js';
import { BatchSender } from './batch-sender.js';
import { LossReporter } from './loss-reporter.js';
import { queuedRecordEncoder } from './queued-record.js';
import type { Send, Transport } from './transport.js';

export interface NetworkSinkOptions extends SinkOptions {
  /** How much may wait for delivery: bytes, or text such as `'8MB'`. Default 32 MiB. */
  queueSize?: Size;
  /** How long `flush`, `close` and a natural exit wait, in milliseconds. Default 5,000. */
  deadline?: number;
  /** How long one attempt to send may take, in milliseconds. Default 5,000. */
  timeout?: number;
}

const DEFAULT_QUEUE_SIZE = '32MiB';
const DEFAULT_TIMEOUT_MS = 5000;

/** The rules of `NetworkSinkOptions`, to be spread into those of a sink. */
export const NETWORK_SINK_RULES: Rules<NetworkSinkOptions> = {
  ...SINK_RULES,
  queueSize: is.size,
  deadline: is.integer(0, A_DAY_MS),
  timeout: is.integer(1, A_DAY_MS),
};

/**
 * Makes a sink that queues records and sends them in batches, in order and with retries. What it
 * cannot deliver goes to its fallback, or is counted as lost. `sender` is a function that sends one
 * batch, or a `Transport` for a protocol that needs more.
 *
 * @example
 * ```ts
 * import { networkSink } from '@log/core/extend';
 *
 * const sink = networkSink('collector', { queueSize: '8MB' }, async (batch, signal) => {
 *   const body = `${batch.lines().join('\n')}\n`;
 *   const response = await fetch('http://localhost:8686', { method: 'POST', body, signal });
 *   const answer = await response.text();
 *   if (!response.ok) throw new Error(`HTTP ${response.status}: ${answer}`);
 * });
 * ```
 */
export function networkSink(
  name: string,
  options: NetworkSinkOptions,
  sender: Send | Transport,
): CompleteSink {
  checkKnownOptions(name, options, NETWORK_SINK_RULES);
  const transport = toTransport(name, sender);
  const { deadline = DEFAULT_DEADLINE_MS, timeout = DEFAULT_TIMEOUT_MS } = options;
  const queueSize = parseSize(options.queueSize ?? DEFAULT_QUEUE_SIZE);
  const losses = new LossReporter(detachedHost(options.name ?? name));
  const batchSender = new BatchSender(transport, { queueSize, deadline, timeout }, losses);
  const encode = queuedRecordEncoder(transport);
  let closing: Promise<void> | undefined;

  function enqueue(entry: Entry): number {
    const record = borrowScratch();
    try {
      encode(entry, record);
      return batchSender.add(record.view());
    } finally {
      returnScratch(record);
    }
  }

  const sink = defineSink(name, options, {
    attach(host) {
      losses.host = host;
      closing = undefined;
    },
    write(entry) {
      if (closing !== undefined) throw new Error('the sink is closed');
      const lost = entry.logger === OWN_CATEGORY ? entry.snapshot().fields.lost : undefined;
      const isExiting = platform.isExiting();
      // At exit, `onError` is told of each loss, and would be told again if this were given up.
      if (isExiting && typeof lost === 'number') throw new Error('the process exits');
      const number = enqueue(entry);
      if (typeof lost === 'number') losses.noteAnnouncement(number, lost);
      if (isExiting) afterExitHooks(batchSender.onExit);
    },
    flush: () => batchSender.flush(),
    close: () => (closing ??= batchSender.close()),
  });
  return Object.assign(sink, { deadline });
}

function toTransport(name: string, sender: Send | Transport): Transport {
  if (typeof sender === 'function') return { send: sender };
  if (typeof (sender as Partial<Transport> | null)?.send !== 'function') {
    throw invalidOption(name, 'sender', 'a function, or an object with a send method', sender);
  }
  checkOptions(name, { batchSize: sender.batchSize }, { batchSize: is.integer(1) });
  return sender;
}
