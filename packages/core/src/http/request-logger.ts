import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Logger } from '../logger/logger.js';
import { checkOptions } from '../options/check.js';
import { runInContext } from '../record/context.js';
import { log } from '../root/roots.js';
import { EXCHANGE } from '../thread/keys.js';
import { Exchange } from './exchange.js';
import { parseRequestId } from './identifiers.js';
import { REQUEST_RULES, type RequestLoggerOptions } from './options.js';
import { Recorder, type RequestDetails } from './recorder.js';

/** Calls `next` inside the request's context, and returns its result. */
export type RequestLogger<Request = IncomingMessage, Response = ServerResponse> = <Result>(
  request: Request,
  response: Response,
  next: () => Result,
) => Result;

/** What the adapter for a framework adds. */
export interface Framework<Request = IncomingMessage> {
  /** The function that the user called, to be named when an option is wrong. */
  readonly owner: string;
  /** Runs when the request is over. */
  readonly describe: (request: Request) => RequestDetails;
}

interface LoggedRequest extends IncomingMessage {
  [EXCHANGE]?: Exchange;
  id?: unknown;
  log?: Logger;
}

const PLAIN_HTTP: Framework = { owner: 'requestLogger', describe: () => ({}) };

/**
 * Middleware for `node:http` that writes one record for each request, gives the request an `id`
 * and a `log`, and puts `reqId` on every record that is made while it is served.
 *
 * @example
 * ```ts
 * import { createServer } from 'node:http';
 * import { requestLogger } from '@log/core/http';
 *
 * const logRequest = requestLogger({ skip: ['/health'] });
 * createServer((request, response) => {
 *   logRequest(request, response, () => response.end('hello'));
 * }).listen(3000);
 * ```
 */
export function requestLogger<
  Request extends IncomingMessage = IncomingMessage,
  Response extends ServerResponse = ServerResponse,
>(
  options: RequestLoggerOptions<Request, Response> = {},
  framework: Framework<Request> = PLAIN_HTTP,
): RequestLogger<Request, Response> {
  const { owner: caller, describe } = framework as Framework;
  checkOptions(caller, options, REQUEST_RULES);
  const { logger = log, idHeader = 'X-Request-Id' } = options;
  const recorder = new Recorder(caller, logger, { ...options } as RequestLoggerOptions, describe);
  const incomingHeader = idHeader && idHeader.toLowerCase();

  function begin(request: LoggedRequest, response: ServerResponse): Exchange {
    const incoming = incomingHeader ? request.headers[incomingHeader] : undefined;
    const id = parseRequestId(request.id) ?? parseRequestId(incoming) ?? randomUUID();
    if (idHeader && !response.headersSent) response.setHeader(idHeader, id);
    return (request[EXCHANGE] = new Exchange(request, response, id));
  }

  return (request: LoggedRequest, response, next) => {
    const exchange = request[EXCHANGE] ?? begin(request, response);
    request.id = exchange.id;
    request.log = logger.child({ reqId: exchange.id });
    exchange.observe(recorder);
    return runInContext(exchange.context, next);
  };
}

/**
 * Puts `error` in the request's record. Returns false if it will not be logged that way: the
 * request has an error already, the middleware has not seen it, or its records are switched off.
 *
 * @example
 * ```ts
 * import type { IncomingMessage, ServerResponse } from 'node:http';
 * import { log } from '@log/core';
 * import { attachError } from '@log/core/http';
 *
 * function fail(request: IncomingMessage, response: ServerResponse, error: unknown): void {
 *   if (!attachError(request, error)) log.error('request failed', error);
 *   response.writeHead(500).end();
 * }
 * ```
 */
export function attachError(request: IncomingMessage, error: unknown): boolean {
  return (request as LoggedRequest)[EXCHANGE]?.fail(error) ?? false;
}
