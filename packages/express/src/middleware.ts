import type { Logger } from '@log/core';
import * as http from '@log/core/http';
import { followRouting, routeOf } from '@log-libs/express-routing';
import type { ErrorRequestHandler, Request, RequestHandler, Response } from 'express';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Express's own way to be extended.
  namespace Express {
    interface Request {
      /** The `reqId` of the request's records. */
      id: string;
      /** A logger whose records carry `reqId`, even where the context has been lost. */
      log: Logger;
    }
  }
}

export type RequestLoggerOptions = http.RequestLoggerOptions<Request, Response>;

const EXPRESS: http.Framework<Request> = {
  owner: 'requestLogger',
  describe: (request) => ({ route: routeOf(request), ip: request.ip }),
};

/**
 * Writes one record for each request, and puts `reqId` on every record that is made while it is
 * served. Use it before all other middleware.
 *
 * @example
 * ```ts
 * import express from 'express';
 * import { log } from '@log/core';
 * import { requestLogger } from '@log/express';
 *
 * const app = express();
 * app.use(requestLogger({ skip: ['/health'] }));
 * app.get('/orders', (request, response) => {
 *   log.info('looking up orders'); // has reqId
 *   response.json([]);
 * });
 * ```
 */
export function requestLogger(options: RequestLoggerOptions = {}): RequestHandler {
  refuseRequest('requestLogger', options);
  const logRequest = http.requestLogger(options, EXPRESS);
  return function requestLogger(request, response, next) {
    makeCheapToExtend(response);
    followRouting(request);
    logRequest(request, response, next);
  };
}

/**
 * Puts the error in the request's record, and passes it on. Use it before your error handler.
 *
 * @example
 * ```ts
 * import express from 'express';
 * import { errorLogger, requestLogger } from '@log/express';
 *
 * const app = express();
 * app.use(requestLogger());
 * app.get('/orders', () => {
 *   throw new Error('the database is down');
 * });
 * app.use(errorLogger()); // after the routes
 * ```
 */
export function errorLogger(): ErrorRequestHandler;
export function errorLogger(options: unknown = {}): ErrorRequestHandler {
  refuseRequest('errorLogger', options);
  return function errorLogger(error, request, _response, next) {
    http.attachError(request, error);
    next(error);
  };
}

/**
 * Express swaps the prototype of each response, after which V8 builds a new hidden class for every
 * property that is added. Deleting one turns it into a dictionary, where adding is cheap.
 */
function makeCheapToExtend(response: Partial<Pick<Response, 'sendDate'>>): void {
  const { sendDate } = response;
  delete response.sendDate;
  response.sendDate = sendDate;
}

/** `app.use(errorLogger)`, without the call, would leave every request hanging. */
function refuseRequest(caller: string, argument: unknown): void {
  if (typeof argument === 'object' && argument !== null && 'rawHeaders' in argument) {
    throw new TypeError(`${caller} makes the middleware: write app.use(${caller}())`);
  }
}
