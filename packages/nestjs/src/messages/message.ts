import type { Logger } from '@log/core';
import { newContext } from '@log/core/extend';
import { isObservable, Observable, finalize, tap } from 'rxjs';

/** What is known of a handler before any message comes. */
export interface Endpoint {
  readonly pattern: unknown;
  readonly handler: string;
}

/** One message or event, from its arrival to the end of its handler's result, which comes once. */
export class Message {
  private readonly startedAt = performance.now();
  readonly inContext: <Result>(run: () => Result) => Result;
  private hasEnded = false;

  constructor(
    private readonly logger: Logger,
    private readonly endpoint: Endpoint,
    id: string,
  ) {
    // Not `withContext`: a transport's socket keeps the context in which it happened to be opened.
    this.inContext = newContext({ reqId: id });
  }

  /** Passes on what `handle` gives or throws, and writes the record when that is complete. */
  async watch(handle: () => unknown): Promise<unknown> {
    try {
      const result = await handle();
      if (isObservable(result)) return this.watchStream(result);
      this.complete();
      return result;
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  /** With an interceptor, the handler itself only runs when the transport subscribes. */
  private watchStream(stream: Observable<unknown>): Observable<unknown> {
    const watched = stream.pipe(
      tap({ complete: () => this.complete(), error: (error) => this.fail(error) }),
      finalize(() => this.end('warn', 'message aborted', { aborted: true })),
    );
    return new Observable((subscriber) => this.inContext(() => watched.subscribe(subscriber)));
  }

  private complete(): void {
    this.end('info', 'message handled');
  }

  /** An `RpcException` is an answer that the handler chose, as a 4xx status is. */
  private fail(error: unknown): void {
    const isRefusal = typeof (error as { getError?: unknown } | null)?.getError === 'function';
    this.end(isRefusal ? 'warn' : 'error', 'message failed', { err: error });
  }

  private end(level: 'info' | 'warn' | 'error', text: string, fields?: object): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    const durationMs = Math.round((performance.now() - this.startedAt) * 1e3) / 1e3;
    this.inContext(() => this.logger[level](text, { ...this.endpoint, durationMs, ...fields }));
  }
}
