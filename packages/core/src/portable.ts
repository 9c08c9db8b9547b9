// The part of `@log/core` that runs everywhere. `index.ts` and `web/index.ts` add the rest.

// Loggers
export { configure, createLogger, getLogger, log, writeLog } from './root/roots.js';
export type {
  ChildOptions,
  GetLoggerOptions,
  Logger,
  LogMethod,
  SinkHandle,
} from './logger/logger.js';
export type { CategoryOptions, LoggerOptions } from './logger/options.js';
export type { Serializers } from './logger/scope.js';
export type { RedactOptions } from './redaction/redactor.js';
export type { Limits } from './values/policy.js';
export type { ErrorDetails, ErrorHandler } from './errors/diagnostics.js';

// Levels
export { parseLevel, type LevelInput, type LevelName } from './levels/level.js';
export { setEnabled } from './thread/shared-state.js';

// Records
export { addContext, bindContext, getContext, withContext } from './record/context.js';
export type { CallSite, Filter, LogRecord } from './record/log-record.js';
export { traced } from './aids/traced.js';
export type { TracedOptions } from './aids/trace-function.js';

// Formats
export type { Format } from './formats/format.js';
export type { FormatName } from './formats/named-formats.js';
export { json, type JsonOptions } from './formats/json/json.js';
export { logfmt } from './formats/logfmt/logfmt.js';
export { pattern, type PatternOptions } from './formats/pattern/pattern.js';
export { text, type TextOptions } from './formats/text/text.js';

// Sinks
export type { CompleteSink, Sink, SinkInput, SinkOptions } from './sinks/sink.js';
export { consoleSink, type ConsoleOptions } from './sinks/console-sink.js';
