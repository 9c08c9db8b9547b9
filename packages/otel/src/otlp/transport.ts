import type { Agent, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { promisify } from 'node:util';
import type { Batch, SendFailure, Transport } from '@log/core/extend';
import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';
import { activeSpanText } from '../model/span.js';
import { encodeRequest } from './request.js';
import { interpretResponse } from './response.js';
import type { Settings } from './settings.js';

const MAX_ANSWER = 64 * 1024;

/**
 * OTLP over HTTP. The SDK's exporter would retry by itself, on timers that keep the process alive,
 * and does not tell which records failed or when to try again.
 */
export class OtlpTransport implements Transport {
  readonly batchSize = 128 * 1024;
  private agent: Agent | undefined;

  constructor(private readonly settings: Settings) {}

  async send(batch: Batch, signal: AbortSignal): Promise<SendFailure | undefined> {
    const { settings } = this;
    const headers: OutgoingHttpHeaders = {
      'User-Agent': 'log-otel',
      ...(await settings.headers()),
    };
    let body = encodeRequest(batch, settings);
    if (settings.isCompressed) {
      body = await promisify(process.getBuiltinModule('node:zlib').gzip)(body);
      headers['Content-Encoding'] = 'gzip';
    }
    this.agent ??= await settings.createAgent();
    // A traced export would make a span for each batch.
    const untraced = suppressTracing(ROOT_CONTEXT);
    const response = await context.with(untraced, () => this.post(body, headers, signal));
    return interpretResponse(response, await readBody(response), settings);
  }

  annotate(): string | undefined {
    return activeSpanText();
  }

  close(): void {
    this.agent?.destroy();
    this.agent = undefined;
  }

  private post(
    body: Uint8Array,
    headers: OutgoingHttpHeaders,
    signal: AbortSignal,
  ): Promise<IncomingMessage> {
    const { url } = this.settings;
    const { request } = process.getBuiltinModule(
      url.protocol === 'https:' ? 'node:https' : 'node:http',
    );
    return new Promise((resolve, reject) => {
      request(url, { method: 'POST', headers, agent: this.agent, signal }, resolve)
        .on('socket', (socket) => socket.unref())
        .on('error', reject)
        .end(body);
    });
  }
}

/** As much of it as comes. The status alone decides whether to send the records again. */
function readBody(response: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let size = 0;
    response.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_ANSWER) response.destroy();
    });
    response.on('close', () => resolve(Buffer.concat(chunks)));
  });
}
