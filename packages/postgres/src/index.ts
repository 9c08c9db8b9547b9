export type { PostgresClient } from './connection/connection.js';
export type { PostgresSinkOptions } from './options.js';
export { postgresSink } from './postgres-sink.js';
