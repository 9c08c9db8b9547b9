import { CompleteSink } from '@log/core';
import { SinkOptions } from '@log/core';
interface PostgresClient {
  query(
    text: string,
    values: unknown[],
  ): Promise<{
    rows: unknown[];
  }>;
}
interface PostgresSinkOptions extends NetworkSinkOptions {
  table?: string;
  keep?: {
    days?: number;
  };
}
declare function postgresSink(
  database: PostgresClient | string | URL,
  options?: PostgresSinkOptions,
): CompleteSink;
interface NetworkSinkOptions extends SinkOptions {
  queueSize?: Size;
  deadline?: number;
  timeout?: number;
}
type Size = number | string;
export { PostgresClient, PostgresSinkOptions, postgresSink };
