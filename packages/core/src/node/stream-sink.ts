import type { Writable } from 'node:stream';
import { consoleOutput } from '../formats/output.js';
import { checkOptions, invalidOption } from '../options/check.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import { Pending } from '../sinks/deadline.js';
import { LINE_SINK_RULES, type LineSinkOptions } from '../sinks/line-options.js';
import type { CompleteSink } from '../sinks/sink.js';
import { byteSink, type ByteHost, type ByteWriter } from './byte-sink.js';

export interface StreamSinkOptions extends LineSinkOptions {
  /** While this many bytes wait in the stream, further records are refused. Default 16 MiB. */
  maxQueued?: number;
}

const RULES: Rules<StreamSinkOptions> = { ...LINE_SINK_RULES, maxQueued: is.integer(1) };

/**
 * Returns a sink that writes each record to a Node.js writable stream, as one string. What still
 * waits in the stream is lost if the process dies. `close` waits for pending writes, but does not
 * end the stream.
 *
 * @example
 * ```ts
 * import { connect } from 'node:net';
 * import { configure, streamSink } from '@log/core';
 *
 * configure({ sinks: [streamSink(connect('/run/collector.sock'), { format: 'logfmt' })] });
 * ```
 */
export function streamSink(
  stream: Writable | NodeJS.WritableStream,
  options: StreamSinkOptions = {},
): CompleteSink {
  const writable = stream as (Writable & { isTTY?: boolean }) | undefined;
  if (typeof writable?.write !== 'function' || typeof writable.on !== 'function') {
    throw invalidOption('streamSink', 'stream', 'a writable stream', stream);
  }
  checkOptions('streamSink', options, RULES);
  const output = consoleOutput(writable.isTTY === true, options.eol);
  const maxQueued = options.maxQueued ?? 16 * 1024 * 1024;
  return byteSink('stream', options, output, (host) => new StreamWriter(writable, maxQueued, host));
}

/** One listener a stream, however many sinks write to it. Failed writes report for themselves. */
const guardedStreams = new WeakSet<Writable>();

class StreamWriter implements ByteWriter {
  private readonly writes = new Pending();
  private queued = 0;

  constructor(
    private readonly stream: Writable,
    private readonly maxQueued: number,
    private readonly host: ByteHost,
  ) {
    if (!guardedStreams.has(stream)) stream.on('error', () => {});
    guardedStreams.add(stream);
  }

  write(line: Uint8Array): void {
    const { stream } = this;
    if (stream.destroyed || stream.writableEnded) throw stream.errored ?? new Error('it has ended');
    // A stream that has finished a write at once calls back only on the next tick.
    if (this.queued >= this.maxQueued && stream.writableLength !== 0) {
      throw new Error(`the stream is not draining: ${this.maxQueued} bytes wait in it`);
    }
    const { length } = line;
    const text = Buffer.from(line.buffer, line.byteOffset, length).toString();
    stream.write(text, (error) => {
      this.queued -= length;
      if (error) this.host.fail(error, [Buffer.from(text)]);
      this.writes.end();
    });
    this.queued += length;
    this.writes.begin();
  }

  flush(): Promise<void> | undefined {
    return this.writes.settled();
  }
}
