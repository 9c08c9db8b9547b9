import { createRequire } from 'node:module';
import { Socket } from 'node:net';
import { errorMessage, maskCredentials } from '@log/core/extend';
import type { Client } from 'pg';
import { abortable, type Connection, type Row } from './connection.js';

const KEEP_ALIVE_MS = 30_000;

interface Session {
  readonly client: Client;
  readonly socket: Socket;
}

/** One connection of the sink's own, which never keeps the process alive. */
export class OwnConnection implements Connection {
  private readonly createClient: (socket: Socket) => Client;
  private session: Session | undefined;

  /** Throws if `pg` is missing or cannot read the URL. It does not connect yet. */
  constructor(url: string) {
    const pg = loadDriver();
    // A closure holds the URL, so that it does not show when the sink is inspected.
    this.createClient = (socket) =>
      new pg.Client({
        connectionString: url,
        stream: () => socket,
        fallback_application_name: '@log',
        keepAlive: true,
        keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
      });
    try {
      this.createClient(new Socket());
    } catch (error) {
      const reason = maskCredentials(errorMessage(error));
      // eslint-disable-next-line preserve-caught-error -- its members may hold the password
      throw new TypeError(`postgresSink: the URL cannot be used: ${reason}`);
    }
  }

  query(text: string, values: unknown[], signal: AbortSignal): Promise<Row[]> {
    return abortable(
      signal,
      () => this.drop(this.session),
      async () => (this.session?.client ?? (await this.connect())).query(text, values),
    );
  }

  close(): void {
    void this.session?.client.end();
    this.session = undefined;
  }

  private async connect(): Promise<Client> {
    const socket = new Socket().unref();
    const client = this.createClient(socket);
    const session = (this.session = { client, socket });
    client.on('error', () => this.drop(session));
    try {
      await client.connect();
    } catch (error) {
      this.drop(session);
      throw error;
    }
    return client;
  }

  private drop(session: Session | undefined): void {
    session?.socket.destroy();
    if (this.session === session) this.session = undefined;
  }
}

function loadDriver(): { Client: typeof Client } {
  try {
    return createRequire(import.meta.url)('pg') as { Client: typeof Client };
  } catch (cause) {
    throw new Error('postgresSink: to connect to a URL, install the package "pg"', { cause });
  }
}
