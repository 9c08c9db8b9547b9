import { fork } from 'node:child_process';
import { once } from 'node:events';
import { context, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-proto';
import { BatchLogRecordProcessor, LoggerProvider } from '@opentelemetry/sdk-logs';
import { otelSink } from '@log/otel';
import type { Figures, TrialInput } from '../../harness/trial.js';
import { expectCount, RECORDS_PER_FLUSH, stream, through } from './stream.js';

export function bySink(input: TrialInput): Promise<Figures> {
  return withReceiver(input, (url) => stream(through(otelSink({ url })), input));
}

export function inSpan(input: TrialInput): Promise<Figures> {
  context.setGlobalContextManager(new AsyncLocalStorageContextManager());
  const span = {
    traceId: '0af7651916cd43dd8448eb211c80319c',
    spanId: 'b7ad6b7169203331',
    traceFlags: 1,
  };
  return context.with(trace.setSpanContext(ROOT_CONTEXT, span), () => bySink(input));
}

/** The SDK's own logger, batching and exporter, with a queue large enough to drop nothing. */
export function bySdk(input: TrialInput): Promise<Figures> {
  return withReceiver(input, (url) => {
    const exporter = new OTLPLogExporter({ url, concurrencyLimit: 100 });
    const processor = new BatchLogRecordProcessor({
      exporter,
      maxQueueSize: 2 * RECORDS_PER_FLUSH,
    });
    const provider = new LoggerProvider({ processors: [processor] });
    const sdk = provider.getLogger('bench');
    const logger = {
      info: (body: string, attributes?: Record<string, string>) =>
        sdk.emit({ severityNumber: 9, severityText: 'info', body, attributes }),
    };
    const flush = (): Promise<void> => provider.forceFlush();
    const finish = (): Promise<void> => provider.shutdown();
    return stream({ logger, style: 'console', child: () => logger, flush, finish }, input);
  });
}

async function withReceiver(
  input: TrialInput,
  measure: (url: string) => Promise<Figures>,
): Promise<Figures> {
  const receiver = fork(new URL('otlp-receiver.js', import.meta.url), { execArgv: [] });
  const answer = async (): Promise<number> => (await once(receiver, 'message'))[0] as number;
  try {
    const figures = await measure(`http://127.0.0.1:${await answer()}/v1/logs`);
    receiver.send('count');
    expectCount(await answer(), input);
    return figures;
  } finally {
    receiver.disconnect();
  }
}
