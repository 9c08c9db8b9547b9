import type { IncomingMessage } from 'node:http';
import { builtInLevels, LEVELS, type Level } from '../levels/level.js';
import { handleOf, type LoggerHandle } from '../logger/handles.js';
import type { Logger } from '../logger/logger.js';
import { platform } from '../platform/index.js';
import type { Fields } from '../values/members.js';
import { ExcerptLimit, pickHeaders, readableBody, withoutBody } from './excerpts.js';
import type { Exchange, Observer, Outcome } from './exchange.js';
import { parseTraceParent } from './identifiers.js';
import type { RequestLoggerOptions } from './options.js';

/** What only a framework knows of a request. */
export interface RequestDetails {
  /** The template that matched, such as `/orders/:id`. */
  route?: string;
  /** Default: the socket's remote address. */
  ip?: string;
  /** Default: `request.body`. */
  body?: unknown;
}

const MESSAGES: Record<Outcome, string> = {
  completed: 'request completed',
  aborted: 'request aborted',
  failed: 'request failed',
};
const DEFAULT_BODY_BYTES = 4096;
const HEADERS_BYTES = 8192;
const HEADER_BYTES = 1024;

/** Writes the one record of each exchange that it observes. */
export class Recorder implements Observer {
  readonly destination: Logger;
  private readonly handle: LoggerHandle;
  private readonly headers: readonly string[] | boolean;
  private readonly responseHeaders: readonly string[] | boolean;
  private readonly headersLimit = new ExcerptLimit(HEADERS_BYTES, HEADER_BYTES);
  private readonly bodyLimit: ExcerptLimit | undefined;

  constructor(
    caller: string,
    logger: Logger,
    private readonly options: RequestLoggerOptions,
    private readonly describe: (request: IncomingMessage) => RequestDetails,
  ) {
    const { level, body } = options;
    this.destination = handleOf(logger).category ? logger : logger.getLogger('http');
    this.handle = handleOf(this.destination);
    if (typeof level === 'string' && builtInLevels.find(level) === undefined) {
      this.handle.tree.levels.require(level, `${caller}: "level"`);
    }
    this.headers = inLowerCase(options.headers);
    this.responseHeaders = inLowerCase(options.responseHeaders);
    this.bodyLimit = body ? new ExcerptLimit(body === true ? DEFAULT_BODY_BYTES : body) : undefined;
  }

  get takesErrors(): boolean {
    return this.destination.isLevelEnabled('error');
  }

  readonly ended = (exchange: Exchange, outcome: Outcome): void => {
    const level = this.levelOf(exchange, outcome);
    if (!this.destination.isLevelEnabled(level.name) || this.isSkipped(exchange, outcome)) return;
    const fields = this.fieldsOf(exchange, outcome);
    this.handle.log(level.name, [MESSAGES[outcome], fields], this.ended);
  };

  readonly failedAfterEnd = (error: unknown): void => {
    const fields = { err: this.attempt(() => withoutBody(error)) };
    this.handle.log('error', ['error after the request ended', fields], this.ended);
  };

  private levelOf(exchange: Exchange, outcome: Outcome): Level {
    const { level } = this.options;
    const usual = usualLevel(exchange, outcome);
    if (level === undefined || (typeof level === 'string' && usual !== LEVELS.info)) return usual;
    const chosen = this.attempt(() => {
      const name = typeof level === 'string' ? level : callWithRequest(level, exchange);
      if (name === undefined) return undefined;
      return this.handle.tree.levels.require(name, 'the level of a request');
    });
    return chosen ?? usual;
  }

  private isSkipped(exchange: Exchange, outcome: Outcome): boolean {
    const { skip } = this.options;
    if (skip === undefined) return false;
    if (typeof skip === 'function')
      return Boolean(this.attempt(() => callWithRequest(skip, exchange)));
    if (exchange.error !== undefined && usualLevel(exchange, outcome) === LEVELS.error)
      return false;
    const [path = ''] = (exchange.url ?? '').split('?', 1);
    // `search` ignores the `lastIndex` of a global expression.
    return skip.some((rule) => (typeof rule === 'string' ? rule === path : path.search(rule) >= 0));
  }

  private fieldsOf(exchange: Exchange, outcome: Outcome): Fields {
    const { request, status, error } = exchange;
    const { method } = request;
    const details = this.attempt(() => this.describe(request)) ?? {};
    const hasBody = method !== 'HEAD' && status !== undefined && status !== 204 && status !== 304;
    const fields: Fields = {
      method,
      url: exchange.url,
      route: details.route,
      status,
      durationMs: Math.round((platform.monotonic() - exchange.startedAt) * 1e3) / 1e3,
      bytes: hasBody ? exchange.bytes : 0,
      ip: details.ip ?? exchange.address,
    };
    if (outcome !== 'completed') fields.aborted = true;
    Object.assign(fields, parseTraceParent(request.headers.traceparent));
    if (this.headers || this.responseHeaders || this.bodyLimit) {
      this.attempt(() => this.addExcerpts(fields, exchange, details));
    }
    if (error !== undefined) fields.err = this.attempt(() => withoutBody(error)) ?? error;
    return fields;
  }

  private addExcerpts(
    fields: Fields,
    { request, response }: Exchange,
    details: RequestDetails,
  ): void {
    const { policy } = this.handle.tree;
    const addHeaders = (name: 'headers' | 'responseHeaders', all: Fields): void => {
      const names = this[name];
      if (names)
        fields[name] = this.headersLimit.copy(name, pickHeaders(all, names, policy), policy);
    };
    addHeaders('headers', request.headers);
    addHeaders('responseHeaders', response.getHeaders());

    const { 'content-type': type, 'content-length': length } = request.headers;
    // Express 4 gives a request that has no body an empty object.
    if (this.bodyLimit === undefined || (type === undefined && !Number(length))) return;
    const body = details.body ?? (request as { body?: unknown }).body;
    fields.body = this.bodyLimit.copy('body', readableBody(body, type, policy), policy);
  }

  /** What a user's function or value throws is reported, and does not cost the record. */
  private attempt<Result>(run: () => Result): Result | undefined {
    try {
      return run();
    } catch (error) {
      this.handle.tree.report(error);
      return undefined;
    }
  }
}

function usualLevel({ status = 0, isFailure }: Exchange, outcome: Outcome): Level {
  if (status >= 500 || isFailure) return LEVELS.error;
  return status >= 400 || outcome === 'aborted' ? LEVELS.warn : LEVELS.info;
}

/** Shows the function the URL as it came, not as the router that answered has shortened it. */
function callWithRequest<Result>(
  callback: (request: IncomingMessage, response: Exchange['response'], error: unknown) => Result,
  { request, response, error, url }: Exchange,
): Result {
  const shortened = request.url;
  request.url = url;
  try {
    return callback(request, response, error);
  } finally {
    request.url = shortened;
  }
}

function inLowerCase(names: readonly string[] | boolean = false): readonly string[] | boolean {
  return typeof names === 'boolean' ? names : names.map((name) => name.toLowerCase());
}
