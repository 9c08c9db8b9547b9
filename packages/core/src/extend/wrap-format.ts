import {
  checkFormatResult,
  encoderOf,
  encodeToText,
  formatFromEncoder,
  type Format,
} from '../formats/format.js';
import { chooseFormat, type FormatName } from '../formats/named-formats.js';
import type { Output } from '../formats/output.js';
import { checkOptions } from '../options/check.js';
import * as is from '../options/rules.js';
import { lineInfoOf, type LineInfo } from './line-info.js';

/**
 * Makes a format that changes each line of another. `change` gets the line, redacted and escaped,
 * and its result is written as it is. Pass `info.logger` through `escapeControls` if you add it.
 * `output` fixes what `format` is told of the sink, as to keep colours out.
 *
 * @example
 * ```ts
 * import { stdoutSink } from '@log/core';
 * import { wrapFormat } from '@log/core/extend';
 *
 * stdoutSink({ format: wrapFormat('json', (line) => `@cee: ${line}`) });
 * ```
 */
export function wrapFormat(
  format: FormatName | Format,
  change: (line: string, info: LineInfo) => string,
  output?: Partial<Output>,
): Format {
  checkOptions(
    'wrapFormat',
    { format: format ?? null, change: change ?? null },
    { format: is.format, change: is.func },
  );
  return formatFromEncoder((ofSink) => {
    const chosen = { ...ofSink, ...output };
    const encode = encoderOf(chooseFormat(format, chosen), chosen);
    return (entry, line) =>
      line.text(checkFormatResult(change(encodeToText(encode, entry), lineInfoOf(entry))));
  });
}
