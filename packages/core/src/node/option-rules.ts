import { JSON_RULES } from '../formats/json/json.js';
import { PATTERN_RULES } from '../formats/pattern/pattern.js';
import { TEXT_RULES } from '../formats/text/text.js';
import { CONSOLE_RULES } from '../sinks/console-sink.js';
import { FILE_SINK_RULES } from './file/file-sink.js';
import { STDIO_RULES } from './stdio-sinks.js';

/** The rules of core's sinks and formats, by the name of the function that checks them. */
export const OPTION_RULES = {
  stdoutSink: STDIO_RULES,
  stderrSink: STDIO_RULES,
  consoleSink: CONSOLE_RULES,
  fileSink: FILE_SINK_RULES,
  json: JSON_RULES,
  text: TEXT_RULES,
  pattern: PATTERN_RULES,
};
