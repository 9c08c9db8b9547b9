import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { requestLogger, type RequestDetails, type RequestLoggerOptions } from '@log/core/http';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { CALLER } from '../caller.js';

interface RawRequest extends IncomingMessage {
  id?: string;
  log?: object;
  /** Set for middleware. */
  ip?: string;
}

interface Request extends Pick<RawRequest, 'id' | 'log' | 'ip'> {
  readonly raw: RawRequest;
  readonly body: unknown;
  readonly routeOptions: { readonly url?: string };
}

type Middleware = (request: RawRequest, response: ServerResponse, next: () => void) => void;
type Hook = (request: Request, reply: { raw: ServerResponse }, done: () => void) => void;

interface Fastify {
  readonly server: Server;
  /** It has no level if the app gave Fastify no logger. */
  readonly log: { readonly level?: string };
  addHook(name: 'onRequest', hook: Hook): void;
  /** There once Nest has added its plugin for middleware. */
  use?(middleware: Middleware): void;
}

export function logFastifyRequests(
  adapter: AbstractHttpAdapter,
  options: RequestLoggerOptions,
): void {
  const requests = new WeakMap<RawRequest, Request>();
  const describe = (raw: RawRequest): RequestDetails => {
    const request = requests.get(raw);
    return { route: request?.routeOptions.url, ip: (request ?? raw).ip, body: request?.body };
  };
  const logRequest = requestLogger(options, { owner: CALLER, describe });
  const enter: Middleware = (raw, response, next) => {
    // Fastify's own id is a counter, which starts again in every process.
    raw.id = undefined;
    logRequest(raw, response, next);
  };

  // Fastify answers a malformed URL without hooks, and middleware may come before our hook.
  // Whichever of the three sees a request first starts its one record.
  const fastify = adapter.getInstance<Fastify>();
  fastify.server.prependListener('request', (raw, response) => enter(raw, response, () => {}));
  fastify.use?.(enter);
  fastify.addHook('onRequest', (request, reply, done) => {
    const { raw } = request;
    requests.set(raw, request);
    enter(raw, reply.raw, () => {
      request.id = raw.id;
      if (fastify.log.level === undefined) request.log = raw.log;
      done();
    });
  });
}
