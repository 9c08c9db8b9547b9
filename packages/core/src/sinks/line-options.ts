import type { Format } from '../formats/format.js';
import type { FormatName } from '../formats/named-formats.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import { createNote } from '../record/note.js';
import type { SinkHost } from './protocol.js';
import { SINK_RULES, type SinkOptions } from './sink.js';

export interface LineSinkOptions extends SinkOptions {
  /** Default: `'text'` on a terminal, else `'json'`. */
  format?: FormatName | Format;
  /** Default `'\n'`. */
  eol?: '\n' | '\r\n';
}

/** The rules of `LineSinkOptions`. A sink that is made by `lineSink` needs `LINE_WRITER_RULES`. */
export const LINE_SINK_RULES: Rules<LineSinkOptions> = {
  ...SINK_RULES,
  format: is.format,
  eol: is.oneOf('\n', '\r\n'),
};

/** For lines that a writer gave up: their records are gone, but a fallback can have their text. */
export function failWithLines(
  host: SinkHost,
  name: string,
  error: unknown,
  lines: readonly string[],
): void {
  const msg = `${name} could not write this line`;
  const records = lines.map((line) =>
    createNote(host.tree.policy, 'error', msg, { line: line.trimEnd() }).snapshot(),
  );
  host.fail(error, records);
}
