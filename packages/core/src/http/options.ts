import type { IncomingMessage, ServerResponse } from 'node:http';
import type { LevelInput } from '../levels/level.js';
import type { Logger } from '../logger/logger.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import { platform } from '../platform/index.js';

export interface RequestLoggerOptions<Request = IncomingMessage, Response = ServerResponse> {
  /** Default: the root of the default tree. A root writes request records as `http`. */
  logger?: Logger;
  /**
   * Requests that get no record, but keep their id and context: paths, without the query, unless
   * the server fails with an error; or a test that runs when the request is over.
   */
  skip?:
    | readonly (string | RegExp)[]
    | ((request: Request, response: Response, error: unknown) => boolean);
  /**
   * The level of requests that went well, or a choice for every request, in which `undefined`
   * keeps the usual level.
   */
  level?:
    LevelInput | ((request: Request, response: Response, error: unknown) => LevelInput | undefined);
  /** The header that brings and returns the id; `false` for none. Default `'X-Request-Id'`. */
  idHeader?: string | false;
  /** Request headers to log under `headers`; `true` for all. */
  headers?: boolean | readonly string[];
  /** Response headers to log under `responseHeaders`; `true` for all. */
  responseHeaders?: boolean | readonly string[];
  /** Logs the parsed request body under `body`: about this many bytes, or 4,096 for `true`. */
  body?: boolean | number;
}

const aHeaderName = is.custom(
  'the name of a header',
  (name) => typeof name === 'string' && /^[\w!#$%&'*+.^`|~-]+$/.test(name),
);
const aPath = is.custom('a path that starts with "/" or a RegExp', (path) =>
  typeof path === 'string' ? path.startsWith('/') : platform.types.isRegExp(path),
);

/** The rules of `RequestLoggerOptions`, for an adapter that takes those beside its own. */
export const REQUEST_RULES: Rules<RequestLoggerOptions> = {
  logger: is.logger,
  skip: is.either(is.func, is.arrayOf(aPath)),
  level: is.either(
    is.custom('a level', (level) => typeof level === 'string'),
    is.func,
  ),
  idHeader: is.either(
    aHeaderName,
    is.custom('false', (value) => value === false),
  ),
  headers: is.either(is.boolean, is.arrayOf(aHeaderName)),
  responseHeaders: is.either(is.boolean, is.arrayOf(aHeaderName)),
  body: is.either(is.boolean, is.integer(1)),
};
