import { encoderOf, encodeToText, type Format } from '../formats/format.js';
import { chooseFormat, type FormatName } from '../formats/named-formats.js';
import { consoleOutput } from '../formats/output.js';
import { checkOptions } from '../options/check.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import { platform } from '../platform/index.js';
import { browserArguments, createConsoleSink } from './console-writer.js';
import { SINK_RULES, type CompleteSink, type SinkOptions } from './sink.js';

export interface ConsoleOptions extends SinkOptions {
  /** Default: in a browser, a heading and an object of fields; on a terminal, text; else JSON. */
  format?: FormatName | Format;
}

export const CONSOLE_RULES: Rules<ConsoleOptions> = { ...SINK_RULES, format: is.format };

/**
 * Prints each record through `console.debug`, `info`, `warn` or `error`, as its level says. It is
 * the default sink on the web. On Node.js, it lets a test runner attribute and silence the output.
 *
 * @example
 * ```ts
 * import { configure, consoleSink } from '@log/core';
 *
 * configure({ sinks: [consoleSink({ format: 'text' })] });
 * ```
 */
export function consoleSink(options: ConsoleOptions = {}): CompleteSink {
  checkOptions('consoleSink', options, CONSOLE_RULES);
  const kind = platform.consoleKind();
  if (kind === 'browser' && options.format === undefined)
    return createConsoleSink(options, browserArguments);
  const output = consoleOutput(kind === 'terminal');
  const encode = encoderOf(chooseFormat(options.format, output), output);
  return createConsoleSink(options, (entry) => [encodeToText(encode, entry)]);
}
