import type { CompleteSink } from '@log/core';
import { recordSink, type NetworkSinkOptions } from '@log/core/extend';
import { context, trace } from '@opentelemetry/api';
import { toOtelRecord } from './model/record.js';
import { activeSpan } from './model/span.js';

/** As little of OpenTelemetry's as the sink needs, so that every release of the SDK fits. */
export interface LoggerProvider {
  getLogger(name: string): { emit(record: object): void };
  forceFlush?(): Promise<void>;
}

/** Emits during the log call, so that the provider's processors see the caller's context. */
export function providerSink(provider: LoggerProvider, options: NetworkSinkOptions): CompleteSink {
  return recordSink('otel', options, () => ({
    write(logged) {
      const active = activeSpan();
      const { scope, time, span, ...record } = toOtelRecord(logged, active);
      const isRemote = span !== undefined && span !== active;
      provider.getLogger(scope).emit({
        ...record,
        timestamp: time,
        context: isRemote ? trace.setSpanContext(context.active(), span) : context.active(),
      });
    },
    // The provider is the application's to shut down, so there is no `close`.
    flush: () => provider.forceFlush?.(),
  }));
}
