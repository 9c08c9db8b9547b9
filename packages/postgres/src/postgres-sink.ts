import type { CompleteSink } from '@log/core';
import { checkOptions, networkSink } from '@log/core/extend';
import { borrowedConnection } from './connection/borrowed.js';
import type { Connection, PostgresClient } from './connection/connection.js';
import { OwnConnection } from './connection/own.js';
import { POSTGRES_RULES, POSTGRES_SCHEMES, type PostgresSinkOptions } from './options.js';
import { Table } from './table.js';
import { PostgresTransport } from './transport.js';

/**
 * Stores records in a table. `database` is a `pg` pool or a PGlite, which stays the caller's to
 * close, or a URL to which the sink connects by itself.
 *
 * @example
 * ```ts
 * import { configure } from '@log/core';
 * import { postgresSink } from '@log/postgres';
 *
 * const sink = postgresSink('postgres://localhost/shop', { level: 'warn', keep: { days: 30 } });
 * configure({ sinks: [sink] });
 * ```
 */
export function postgresSink(
  database: PostgresClient | string | URL,
  options: PostgresSinkOptions = {},
): CompleteSink {
  checkOptions('postgresSink', options, POSTGRES_RULES);

  const connection = connectionTo(database);
  const table = new Table(options.table ?? 'logs');
  const transport = new PostgresTransport(connection, table, options.keep?.days);
  return networkSink('postgres', options, transport);
}

function connectionTo(database: PostgresClient | string | URL): Connection {
  if (typeof database === 'string' || database instanceof URL) {
    const url = String(database);
    if (POSTGRES_SCHEMES.some((scheme) => url.startsWith(`${scheme}://`)))
      return new OwnConnection(url);
  } else if (typeof database?.query === 'function') return borrowedConnection(database);
  // The value is not shown: no mask finds the password in a URL that is wrong.
  throw new TypeError(
    'postgresSink: the database must be a pg pool, a PGlite or a postgres:// URL',
  );
}
