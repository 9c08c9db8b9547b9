import { log } from '@log/core';
import { reportError } from '@log/core/extend';
import type { RequestLoggerOptions } from '@log/core/http';
import type { AbstractHttpAdapter, HttpAdapterHost } from '@nestjs/core';
import { watchErrors } from './errors.js';
import { logExpressRequests } from './express.js';
import { logFastifyRequests } from './fastify.js';

const PLATFORMS: Partial<Record<string, typeof logExpressRequests>> = {
  express: logExpressRequests,
  fastify: logFastifyRequests,
};

/** Logs the requests of the app's HTTP adapter, ahead of all middleware, as soon as it has one. */
export function logRequests(host: HttpAdapterHost, options: RequestLoggerOptions): void {
  onAdapter(host, (adapter) => {
    const platform = PLATFORMS[adapter.getType()];
    if (platform === undefined) {
      const problem = `LogModule: requests are not logged on the platform "${adapter.getType()}"`;
      return reportError(options.logger ?? log, new Error(problem));
    }
    platform(adapter, options);
    watchErrors(adapter);
  });
}

/** A testing module gets its adapter after its providers, and Nest 10 does not announce that. */
function onAdapter(host: HttpAdapterHost, use: (adapter: AbstractHttpAdapter) => void): void {
  if (host.httpAdapter) return use(host.httpAdapter);
  const prototype = Object.getPrototypeOf(host) as object;
  Object.defineProperty(host, 'httpAdapter', {
    configurable: true,
    get: (): unknown => Reflect.get(prototype, 'httpAdapter', host),
    set(adapter: AbstractHttpAdapter | null) {
      Reflect.set(prototype, 'httpAdapter', adapter, host);
      if (adapter) use(adapter);
    },
  });
}
