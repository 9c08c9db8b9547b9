import { once } from 'node:events';
import type { Socket } from 'node:net';
import type { Batch, Transport } from '@log/core/extend';
import type { MessageFormat } from '../format/message.js';
import type { Dialer } from './dialers.js';
import { timers } from './timers.js';

/** Not every server answers the end of a connection with its own. */
const CLOSE_TIMEOUT_MS = 1000;
const KEEP_ALIVE_MS = 30_000;

/** Syslog over TCP or TLS, with the octet counts of RFC 6587 and RFC 5425. */
export class StreamTransport implements Transport {
  /** Larger strings get pages of their own from V8, which makes delivery slower. */
  readonly batchSize = 80 * 1024;
  private socket: Socket | undefined;
  private reportBreak: ((error: unknown) => void) | undefined;
  private isReady = false;

  constructor(
    private readonly dialer: Dialer,
    private readonly format: MessageFormat,
  ) {}

  onBreak(listener: (error: unknown) => void): void {
    this.reportBreak = listener;
  }

  async send(batch: Batch, signal: AbortSignal): Promise<undefined> {
    signal.addEventListener('abort', () => this.close());
    const socket = this.socket ?? (await this.connect(signal));
    await new Promise<void>((resolve, reject) => {
      socket.write(this.frames(batch), (error) => (error ? reject(error) : resolve()));
    });
  }

  /** A server that has read everything ends its side too. One that has not resets it. */
  async confirm(signal: AbortSignal): Promise<undefined> {
    const { socket } = this;
    if (socket === undefined) return;
    // From here on, the end of the connection is no break.
    this.socket = undefined;
    const timer = timers.setTimeout(() => socket.destroy(), CLOSE_TIMEOUT_MS).unref();
    try {
      await once(socket.end(), 'close', { signal });
    } finally {
      timers.clearTimeout(timer);
      socket.destroy();
    }
  }

  sendSync(batch: Batch): boolean {
    const { socket } = this;
    if (socket === undefined || !this.isReady) return false;
    socket.write(this.frames(batch));
    return socket.writableLength === 0 && socket.errored === null;
  }

  close(): void {
    this.socket?.destroy();
    this.socket = undefined;
  }

  private async connect(signal: AbortSignal): Promise<Socket> {
    const socket = (this.socket = this.dialer.dial());
    this.isReady = false;
    const onBreak = (error: unknown): void => {
      if (this.socket !== socket) return;
      this.close();
      this.reportBreak?.(error);
    };
    socket.on('error', onBreak);
    socket.on('end', () => onBreak(new Error('the server closed the connection')));
    socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MS).unref().resume();
    await once(socket, this.dialer.readyEvent, { signal });
    this.isReady = true;
    return socket;
  }

  private frames(batch: Batch): string {
    let frames = '';
    for (const message of this.format(batch)) frames += `${Buffer.byteLength(message)} ${message}`;
    return frames;
  }
}
