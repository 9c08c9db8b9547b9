import type { IncomingMessage } from 'node:http';
import { attachError } from '@log/core/http';
import { forgetRoute } from '@log-libs/express-routing';
import type { ArgumentsHost } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { ExceptionsHandler } from '@nestjs/core/exceptions/exceptions-handler.js';
import { withoutEcho } from '../nest-logger/echo.js';

/** Fastify wraps the request of Node.js, and Express extends it. */
type Request = IncomingMessage & { raw?: IncomingMessage };
type NotFoundHandler = (request: Request, ...rest: unknown[]) => unknown;
type ErrorHandler = (error: unknown, request: Request, response: unknown, next: unknown) => unknown;

const unrouted = new WeakSet<Request>();
let isWatchingFilters = false;

/** Puts the real error in each request's record, and leaves the response to the app's filters. */
export function watchErrors(adapter: AbstractHttpAdapter): void {
  if (!isWatchingFilters) watchFilters();
  isWatchingFilters = true;

  // A parser's error, before Nest turns it into an HttpException. Express counts the parameters.
  const setErrorHandler = adapter.setErrorHandler.bind(adapter);
  adapter.setErrorHandler = (handle: ErrorHandler, ...rest): unknown => {
    const watching: ErrorHandler = (error, request, response, next) => {
      attachError(request.raw ?? request, error);
      return handle(error, request, response, next);
    };
    return setErrorHandler(watching, ...rest);
  };

  // Nest answers an unknown path by throwing, in some versions from a route that matches all.
  const setNotFoundHandler = adapter.setNotFoundHandler.bind(adapter);
  adapter.setNotFoundHandler = (handle: NotFoundHandler, ...rest): unknown => {
    const watching: NotFoundHandler = (request, ...others) => {
      unrouted.add(request);
      forgetRoute(request);
      return handle(request, ...others);
    };
    return setNotFoundHandler(watching, ...rest);
  };
}

/**
 * Every error passes here on its way to the filters. No enhancer sees them all: an interceptor
 * misses those of guards and middleware, and a filter those that another filter takes.
 */
function watchFilters(): void {
  const handler: { next: (error: Error, host: ArgumentsHost) => void } =
    ExceptionsHandler.prototype;
  const { next } = handler;
  handler.next = function (error, host) {
    const request = host.getArgByIndex<Request | undefined>(0);
    const runFilters = (): void => next.call(this, error, host);
    const isRecorded =
      request && !unrouted.has(request) && attachError(request.raw ?? request, error);
    return isRecorded ? withoutEcho(error, runFilters) : runFilters();
  };
}
