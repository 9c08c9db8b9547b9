import { IncomingMessage } from 'node:http';
import { LevelInput } from '@log/core';
import { Logger } from '@log/core';
import { ServerResponse } from 'node:http';
interface Framework<Request = IncomingMessage> {
  readonly owner: string;
  readonly describe: (request: Request) => RequestDetails;
}
interface RequestDetails {
  route?: string;
  ip?: string;
  body?: unknown;
}
type RequestLogger<Request = IncomingMessage, Response = ServerResponse> = <Result>(
  request: Request,
  response: Response,
  next: () => Result,
) => Result;
interface RequestLoggerOptions<Request = IncomingMessage, Response = ServerResponse> {
  logger?: Logger;
  skip?:
    | readonly (string | RegExp)[]
    | ((request: Request, response: Response, error: unknown) => boolean);
  level?:
    LevelInput | ((request: Request, response: Response, error: unknown) => LevelInput | undefined);
  idHeader?: string | false;
  headers?: boolean | readonly string[];
  responseHeaders?: boolean | readonly string[];
  body?: boolean | number;
}
declare function attachError(request: IncomingMessage, error: unknown): boolean;
declare function requestLogger<
  Request extends IncomingMessage = IncomingMessage,
  Response extends ServerResponse = ServerResponse,
>(
  options?: RequestLoggerOptions<Request, Response>,
  framework?: Framework<Request>,
): RequestLogger<Request, Response>;
export {
  Framework,
  RequestDetails,
  RequestLogger,
  RequestLoggerOptions,
  attachError,
  requestLogger,
};
