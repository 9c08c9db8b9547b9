import type { IncomingMessage, ServerResponse } from 'node:http';
import { requestLogger, type RequestLoggerOptions } from '@log/core/http';
import { followRouting, forgetRoute, routeOf } from '@log-libs/express-routing';
import type { RequestMethod } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { CALLER } from '../caller.js';

type Request = IncomingMessage & { ip?: string };
type Handler = (request: Request, response: ServerResponse, next?: unknown) => unknown;
type Register = (path: string, middleware: Handler) => unknown;

export function logExpressRequests(
  adapter: AbstractHttpAdapter,
  options: RequestLoggerOptions,
): void {
  const logRequest = requestLogger<Request>(options, {
    owner: CALLER,
    describe: (request) => ({ route: routeOf(request), ip: request.ip }),
  });
  // Not `use`, which would fix the router's settings before the app has had its say.
  const app = adapter.getInstance<{ handle: Handler }>();
  const handle = app.handle.bind(app);
  app.handle = (request, response, next) => {
    followRouting(request);
    return logRequest(request, response, () => handle(request, response, next));
  };

  // Nest mounts its middleware on routes, which are not the request's.
  const createFactory = adapter.createMiddlewareFactory.bind(adapter);
  adapter.createMiddlewareFactory = (method: RequestMethod) => {
    const register = createFactory(method) as Register;
    return (path, middleware) =>
      register(path, (request, response, next) => {
        forgetRoute(request);
        return (middleware as Handler)(request, response, next);
      });
  };
}
