export {
  attachError,
  requestLogger,
  type Framework,
  type RequestLogger,
} from './request-logger.js';
export { parseRequestId } from './identifiers.js';
export { REQUEST_RULES, type RequestLoggerOptions } from './options.js';
export type { RequestDetails } from './recorder.js';
