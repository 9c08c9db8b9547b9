import { ErrorRequestHandler } from 'express';
import { Logger } from '@log/core';
import { Request } from 'express';
import { RequestHandler } from 'express';
import { RequestLoggerOptions as RequestLoggerOptions2 } from '@log/core/http';
import { Response } from 'express';
export declare namespace $global {
  namespace Express {
    interface Request {
      id: string;
      log: Logger;
    }
  }
}
type RequestLoggerOptions = RequestLoggerOptions2<Request, Response>;
declare function errorLogger(): ErrorRequestHandler;
declare function requestLogger(options?: RequestLoggerOptions): RequestHandler;
export { RequestLoggerOptions, errorLogger, requestLogger };
