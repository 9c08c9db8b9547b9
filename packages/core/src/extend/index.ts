// What the author of a sink, a format or an adapter needs. It runs wherever core does.

// Options
export { checkOptions, invalidOption } from '../options/check.js';
export * as is from './is.js';
export type { Rule, Rules } from '../options/rule.js';
export { parseSize, type Size } from '../options/size.js';
export { SINK_RULES } from '../sinks/sink.js';
export { LINE_SINK_RULES, type LineSinkOptions } from '../sinks/line-options.js';
export { LOGGER_RULES } from '../logger/options.js';

// Sinks
export {
  lineSink,
  recordSink,
  type LineWriter,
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
