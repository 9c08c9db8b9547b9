import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import type { Batch, Transport } from '@log/core/extend';
import type { Address } from '../address.js';
import type { MessageFormat } from '../format/message.js';
import { timers } from './timers.js';

export const MAX_DATAGRAM_BYTES = 65_507;
/** How long a host nearby takes to say that nobody listens. */
const REFUSAL_MS = 25;
/** Nothing tells a sender that a name has moved to another host, so it is looked up again. */
const ADDRESS_LIFE_MS = 60_000;

/** Syslog over UDP, a message to a datagram, as in RFC 5426. */
export class DatagramTransport implements Transport {
  /** A burst must fit into the receiver's buffer, or the kernel there drops it without a word. */
  readonly batchSize = 8 * 1024;
  private socket: Socket | undefined;
  private reportBreak: ((error: unknown) => void) | undefined;
  private connectedAt = 0;

  constructor(
    private readonly address: Address,
    private readonly format: MessageFormat,
  ) {}

  onBreak(listener: (error: unknown) => void): void {
    this.reportBreak = listener;
  }

  async send(batch: Batch, signal: AbortSignal): Promise<undefined> {
    if (performance.now() - this.connectedAt > ADDRESS_LIFE_MS) await this.renew(signal);
    const socket = this.socket ?? (await this.connect(signal));
    const sendOne = (message: string): Promise<void> =>
      new Promise((resolve, reject) => {
        socket.send(message, (error) => (error ? reject(error) : resolve()));
      });
    await Promise.all(this.format(batch).map(sendOne));
  }

  async confirm(): Promise<undefined> {
    await new Promise((resolve) => timers.setTimeout(resolve, REFUSAL_MS));
    // A refusal that came while the event loop was busy is read before this runs.
    await new Promise((resolve) => timers.setImmediate(resolve));
  }

  sendSync(batch: Batch): boolean {
    const { socket } = this;
    if (socket === undefined) return false;
    for (const message of this.format(batch)) socket.send(message);
    return socket.getSendQueueCount() === 0;
  }

  close(): void {
    this.socket?.close();
    this.socket = undefined;
  }

  /** Keeps the socket if the name cannot be looked up at the moment. */
  private async renew(signal: AbortSignal): Promise<void> {
    if (this.socket !== undefined) await this.connect(signal).catch(() => {});
    this.connectedAt = performance.now();
    signal.throwIfAborted();
  }

  /** Only a connected socket hears of refusals. */
  private async connect(signal: AbortSignal): Promise<Socket> {
    // UDP cannot try both families, and daemons listen on IPv4 more often.
    const found = await lookup(this.address.host, { all: true });
    const target = found.find(({ family }) => family === 4) ?? found[0];
    signal.throwIfAborted();
    const socket = createSocket(target?.family === 6 ? 'udp6' : 'udp4').unref();
    socket.on('error', (error) => {
      if (this.socket !== socket) return;
      this.close();
      this.reportBreak?.(error);
    });
    try {
      // In a cluster worker, a socket is otherwise shared with all the others.
      await once(socket.bind({ exclusive: true }), 'listening', { signal });
      socket.connect(this.address.port, target?.address);
      await once(socket, 'connect', { signal });
    } catch (error) {
      socket.close();
      throw error;
    }
    this.close();
    this.connectedAt = performance.now();
    return (this.socket = socket);
  }
}
