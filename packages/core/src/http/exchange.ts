import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { errorCode } from '../errors/thrown.js';
import { platform } from '../platform/index.js';
import { createContext, currentContext, runInContext, type Context } from '../record/context.js';

/** `aborted`: the client left, or was sent away unanswered. `failed`: the server broke off. */
export type Outcome = 'completed' | 'aborted' | 'failed';

/** Hears of an exchange, inside its context. Neither method may throw. */
export interface Observer {
  /** Observers with the same destination would write the same record twice. */
  readonly destination: object;
  readonly takesErrors: boolean;
  ended(exchange: Exchange, outcome: Outcome): void;
  failedAfterEnd(error: unknown): void;
}

type Method = (...args: unknown[]) => unknown;

const CLIENT_FAULT = /^(?:ECONNRESET|ECONNABORTED|EPIPE|ETIMEDOUT|ERR_HTTP_REQUEST_TIMEOUT|HPE_)/;
const RESULT_OF_ABORT = /^(?:ECONNRESET|ECONNABORTED|EPIPE|ABORT_ERR|ERR_STREAM_PREMATURE_CLOSE)$/;

/** One request and its response, watched from their start to their end, which comes once. */
export class Exchange {
  readonly startedAt: number = platform.monotonic();
  readonly context: Context;
  /** As it came: routers rewrite the request's own. */
  readonly url: string | undefined;
  /** Read at the start, since a closed socket no longer tells. */
  readonly address: string | undefined;
  /** Of the response's body, as far as it was handed to Node.js. */
  bytes = 0;
  error: unknown = undefined;
  private readonly observers: Observer[] = [];
  private readonly socket: Socket;
  private outcome: Outcome | undefined = undefined;
  private hasFailedMidResponse = false;

  constructor(
    readonly request: IncomingMessage & { originalUrl?: string },
    readonly response: ServerResponse,
    readonly id: string,
  ) {
    // It takes over the fields around it, but is a unit of work of its own.
    const around = currentContext()?.bindings.fields;
    this.context = createContext(undefined, around ? { ...around, reqId: id } : { reqId: id });
    this.url = request.originalUrl ?? request.url;
    this.socket = request.socket;
    this.address = this.socket.remoteAddress;
    this.watchEvents();
    this.countBytes();
  }

  /** `undefined` if the client was sent none. */
  get status(): number | undefined {
    const { response } = this;
    if (this.outcome === 'completed') return response.statusCode;
    // `headersSent` is true from `writeHead` on, while the headers still wait for the body.
    const { _headerSent: isSent = response.headersSent } = response as { _headerSent?: boolean };
    return isSent && !this.isQueued ? response.statusCode : undefined;
  }

  /** Whether an error came when it was too late to tell the client by the status. */
  get isFailure(): boolean {
    return this.outcome === 'failed' || this.hasFailedMidResponse;
  }

  observe(observer: Observer): void {
    if (this.observers.some(({ destination }) => destination === observer.destination)) return;
    this.observers.push(observer);
    // The client may have left while earlier middleware was at work.
    if (this.socket.destroyed) process.nextTick(() => this.end(false));
  }

  /** The first error is the cause; later ones come from handling it. Says if it gets logged. */
  fail(error: unknown): boolean {
    if (this.error === undefined) this.keep(error);
    return this.error === error && this.observers.some(({ takesErrors }) => takesErrors);
  }

  private keep(error: unknown): void {
    this.error = error;
    if (this.outcome === undefined) this.hasFailedMidResponse = this.response.headersSent;
    else if (this.outcome === 'completed' || !RESULT_OF_ABORT.test(errorCode(error) ?? '')) {
      runInContext(this.context, () => {
        for (const observer of this.observers) observer.failedAfterEnd(error);
      });
    }
  }

  /** A pipelined response has no socket until those before it are done. */
  private get isQueued(): boolean {
    return this.response.socket === null && !this.response.writableFinished;
  }

  /** Events come from the socket, whose context is not the request's. */
  private watchEvents(): void {
    const { request, response, context, socket } = this;
    const emitOnRequest = (request as { emit: Method }).emit;
    const emitOnResponse = (response as { emit: Method }).emit;
    request.emit = (...args: unknown[]) => {
      // Before a body parser hears of it, and answers a client that has gone.
      if (args[0] === 'aborted' && (socket.destroyed || isHttp2(request))) this.end(false);
      return emitInContext(context, request, emitOnRequest, args);
    };
    response.emit = (...args: unknown[]) => {
      if (args[0] === 'finish' || args[0] === 'close') this.end(args[0] === 'finish');
      return emitInContext(context, response, emitOnResponse, args);
    };
    if (this.isQueued) waitInQueue(socket, response, () => this.end(false));
  }

  private countBytes(): void {
    const response = this.response as Record<'write' | 'end', Method>;
    const counting =
      (method: Method): Method =>
      (...args) => {
        // Set, not added to: in HTTP/2, `end` calls `write`.
        const before = this.bytes;
        const result = method.apply(response, args);
        this.bytes = before + sizeOf(args[0], args[1]);
        return result;
      };
    response.write = counting(response.write);
    response.end = counting(response.end);
  }

  private end(hasFinished: boolean): void {
    if (this.outcome !== undefined) return;
    const outcome = (this.outcome = this.judge(hasFinished));
    runInContext(this.context, () => {
      for (const observer of this.observers) observer.ended(this, outcome);
    });
  }

  private judge(hasFinished: boolean): Outcome {
    const { request, response, socket } = this;
    // A response also finishes when its last write fails.
    if (hasFinished && (isHttp2(request) || !(socket.destroyed || socket.errored))) {
      return 'completed';
    }
    // The reason that was given to `response.destroy`, as by `pipeline`.
    const reason = (response as { errored?: unknown }).errored ?? undefined;
    this.error ??= reason;
    if (this.hasFailedMidResponse || reason !== undefined) return 'failed';
    // A client that has all it was promised need not wait for `end`.
    const promised = Number(response.getHeader('content-length'));
    if (!response.writableEnded && this.bytes > 0 && this.bytes === promised) return 'completed';
    const hasLeft =
      isHttp2(request) ||
      socket.readableEnded ||
      CLIENT_FAULT.test(errorCode(socket.errored) ?? '');
    return hasLeft || this.status === undefined ? 'aborted' : 'failed';
  }
}

/** Most events have no listener, and so no need of a context. */
function emitInContext(
  context: Context,
  emitter: EventEmitter,
  emit: Method,
  args: unknown[],
): boolean {
  if (emitter.listenerCount(args[0] as string) === 0) return emit.apply(emitter, args) as boolean;
  return runInContext(context, () => emit.apply(emitter, args) as boolean);
}

/** By socket, so that any number of waiting responses add one listener. */
const queues = new WeakMap<Socket, Set<() => void>>();

/** A response that is still waiting for its turn is not told when the socket closes. */
function waitInQueue(socket: Socket, response: ServerResponse, onClose: () => void): void {
  const queue = queues.get(socket) ?? new Set();
  if (!queues.has(socket)) {
    queues.set(socket, queue);
    socket.once('close', () => queue.forEach((tell) => tell()));
  }
  queue.add(onClose);
  response.once('socket', () => queue.delete(onClose));
}

function isHttp2(request: IncomingMessage): boolean {
  return request.httpVersionMajor === 2;
}

function sizeOf(chunk: unknown, encoding: unknown): number {
  if (typeof chunk !== 'string') return ArrayBuffer.isView(chunk) ? chunk.byteLength : 0;
  return Buffer.byteLength(chunk, typeof encoding === 'string' ? (encoding as 'utf8') : 'utf8');
}
