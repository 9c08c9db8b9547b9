// What the author of a sink, a format or an adapter needs. It runs wherever core does.

// Options
export { checkOptions, invalidOption } from '../options/check.js';
export * as is from './is.js';
export type { Kind, Rule, Rules } from '../options/rule.js';
export { parseSize, type Size } from '../options/size.js';
export { SINK_RULES } from '../sinks/sink.js';
export { LINE_SINK_RULES, type LineSinkOptions } from '../sinks/line-options.js';
export { LOGGER_RULES } from '../logger/options.js';

// Sinks
export {
  LINE_WRITER_RULES,
  lineSink,
  recordSink,
  WRITER_RULES,
  type LineWriter,
  type LineWriterOptions,
  type RecordWriter,
  type WriterHost,
  type WriterOptions,
} from './writer-sinks.js';
export {
  NETWORK_SINK_RULES,
  networkSink,
  type NetworkSinkOptions,
} from '../sinks/network/network-sink.js';
export type { Batch, Send, SendFailure, Transport } from '../sinks/network/transport.js';
export { wrapSink, type InnerSink, type Wrapper } from './wrap-sink.js';

// Formats
export { defineFormat, type DefineFormatOptions } from '../formats/format.js';
export type { Output } from '../formats/output.js';
export type { LineInfo } from './line-info.js';
export { wrapFormat } from './wrap-format.js';

// Adapters
export {
  categoryOf,
  checkLevel,
  configureTree,
  customLevelsOf,
  logCall,
  newContext,
  reportError,
} from './adapters.js';

// Text, errors, levels and times
export { decodeText } from '../strings/decode-text.js';
export { escapeControls } from '../strings/escape.js';
export { maskCredentials } from '../redaction/credentials.js';
export { errorCode, errorMessage } from '../errors/thrown.js';
export { LEVEL_VALUES } from '../levels/level.js';
export { splitTime } from '../time/timestamp.js';

// The other types in these signatures, so that declarations can be made from this import alone
export type { Format } from '../formats/format.js';
export type { LevelInput } from '../levels/level.js';
export type { Logger } from '../logger/logger.js';
export type { LoggerOptions } from '../logger/options.js';
export type { Boundaries } from '../record/call-site.js';
export type { LogRecord } from '../record/log-record.js';
export type { CompleteSink, SinkInput, SinkOptions } from '../sinks/sink.js';
