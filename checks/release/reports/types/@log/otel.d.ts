import { CompleteSink } from '@log/core';
import { SinkOptions } from '@log/core';
interface OtelSinkOptions extends NetworkSinkOptions {
  url?: string | URL;
  headers?: Readonly<Record<string, string>>;
  protocol?: (typeof PROTOCOLS)[number];
  compression?: 'gzip' | 'none';
  serviceName?: string;
  resource?: Readonly<Record<string, string | number | boolean>>;
  provider?: LoggerProvider;
}
declare function otelSink(options?: OtelSinkOptions): CompleteSink;
interface NetworkSinkOptions extends SinkOptions {
  queueSize?: Size;
  deadline?: number;
  timeout?: number;
}
declare const PROTOCOLS: readonly ['http/protobuf', 'http/json'];
interface LoggerProvider {
  getLogger(name: string): {
    emit(record: object): void;
  };
  forceFlush?(): Promise<void>;
}
type Size = number | string;
export { OtelSinkOptions, otelSink };
