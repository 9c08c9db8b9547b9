import type { CompleteSink } from '@log/core';
import { checkOptions, networkSink, recordSink } from '@log/core/extend';
import { PROVIDER_RULES, OTEL_RULES, type OtelSinkOptions } from './options.js';
import { isExportOff, readSettings } from './otlp/settings.js';
import { OtlpTransport } from './otlp/transport.js';
import { providerSink } from './provider-sink.js';

/**
 * Exports records as OTLP over HTTP, or hands them to the application's `LoggerProvider`.
 *
 * @example
 * ```ts
 * import { configure } from '@log/core';
 * import { otelSink } from '@log/otel';
 *
 * configure({ sinks: [otelSink({ url: 'http://localhost:4318', serviceName: 'shop' })] });
 * ```
 */
export function otelSink(options: OtelSinkOptions = {}): CompleteSink {
  checkOptions('otelSink', options, OTEL_RULES);
  if (options.provider !== undefined) {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    checkOptions('otelSink with a provider', Object.fromEntries(given), PROVIDER_RULES);
    return providerSink(options.provider, options);
  }
  if (isExportOff()) return recordSink('otel', options, () => ({ write() {} }));
  const settings = readSettings(options);
  const transport = new OtlpTransport(settings);
  const { timeout } = settings;
  return networkSink('otel', { ...options, timeout }, transport);
}
