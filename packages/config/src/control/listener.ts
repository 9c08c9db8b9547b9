import { connect, createServer, type Server, type Socket } from 'node:net';
import { errorCode, errorMessage } from '@log/core/extend';
import { debug, onExit, timers } from '@log/core/internal';
import { createAddress, isStillThere, listEndpoints, removeAddress } from './addresses.js';
import { messageOf, readMessage } from './lines.js';
import { PROTOCOL_VERSION } from './protocol.js';

const CHECK_EVERY_MS = 1000;
const MAX_REQUEST_BYTES = 16 * 1024;
const IDLE_TIMEOUT_MS = 10_000;
const MAX_CONNECTIONS = 64;

export interface ListenerOptions {
  readonly app: string;
  readonly base: string;
  /** Returns the reply to a request. If it throws, the client gets the error's message. */
  readonly handleRequest: (request: unknown) => object;
  readonly onError: (error: Error) => void;
}

/** The control socket of one thread. It never throws, and does not keep the thread alive. */
export class Listener {
  private open: { readonly server: Server; readonly address: string } | undefined;
  private lastFailure: string | undefined;
  private readonly connections = new Set<Socket>();
  private readonly cancelExitHook = onExit(() => this.close());
  /** Reopens the socket if a cleaner of temporary files deleted it, or if opening it failed. */
  private readonly timer = timers.setInterval(() => this.ensureOpen(), CHECK_EVERY_MS).unref();

  constructor(private readonly options: ListenerOptions) {
    this.ensureOpen();
  }

  close(): void {
    timers.clearInterval(this.timer);
    this.cancelExitHook();
    this.closeServer();
    for (const socket of this.connections) socket.destroy();
  }

  private ensureOpen(): void {
    if (this.open !== undefined && isStillThere(this.open.address)) return;
    this.closeServer();
    try {
      const address = createAddress(this.options.app, this.options.base);
      const server = createServer((socket) => this.serve(socket)).unref();
      server.maxConnections = MAX_CONNECTIONS;
      server.on('error', (error) => this.fail(error));
      // Without `exclusive`, a worker of a cluster would have its primary listen for it.
      server.listen({ path: address, exclusive: true }, () => {
        this.lastFailure = undefined;
        debug(`logctl can reach this thread at ${address}`);
      });
      this.open = { server, address };
    } catch (error) {
      this.fail(error);
    }
  }

  private closeServer(): void {
    this.open?.server.close();
    this.open = undefined;
  }

  private serve(socket: Socket): void {
    this.connections.add(socket);
    socket.unref().setTimeout(IDLE_TIMEOUT_MS, () => socket.destroy());
    socket.on('close', () => this.connections.delete(socket));
    void readMessage(socket, MAX_REQUEST_BYTES)
      .then((request) => ({ reply: this.options.handleRequest(request) }))
      .catch((error) => ({ error: errorMessage(error) }))
      .then((outcome) => socket.end(messageOf({ version: PROTOCOL_VERSION, ...outcome })));
  }

  /** Reports a failure, unless the previous attempt failed in the same way. */
  private fail(cause: unknown): void {
    const failure = errorCode(cause) ?? 'unusable folder';
    if (failure === this.lastFailure) return;
    this.lastFailure = failure;
    this.options.onError(
      new Error(`logctl cannot reach this program: ${errorMessage(cause)}`, { cause }),
    );
  }
}

/**
 * Removes the sockets that killed runs of this app left, so that a crash loop cannot pile them up.
 */
export function removeStaleSockets(app: string, base: string): void {
  for (const { address } of listEndpoints(base).filter((endpoint) => endpoint.app === app)) {
    const socket = connect(address, () => socket.destroy()).unref();
    socket.on('error', (error) => {
      if (errorCode(error) === 'ECONNREFUSED') removeAddress(address);
    });
  }
}
