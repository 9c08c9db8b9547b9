import { checkOptions, invalidOption } from '../options/check.js';
import * as is from '../options/rules.js';
import { Entry } from '../record/entry.js';
import type { LogRecord } from '../record/log-record.js';
import { escapeLines, hasControls } from '../strings/escape.js';
import { ENCODER } from '../thread/keys.js';
import { borrowScratch, returnScratch, type ByteBuffer } from './byte-buffer.js';
import { PLAIN_OUTPUT, type Output } from './output.js';

/** Turns a record into its text, without the line ending. */
export type Format = (record: LogRecord) => string;

/** Appends an entry's text to `line`, without the line ending. */
export type Encoder = (entry: Entry, line: ByteBuffer) => void;

interface BuiltInFormat extends Format {
  [ENCODER]?: (output: Output) => Encoder;
}

/** A format that anyone can call with a record, and that sinks run straight on the entry. */
export function formatFromEncoder(createEncoder: (output: Output) => Encoder): Format {
  let encode: Encoder | undefined;
  const format: BuiltInFormat = (record) =>
    encodeToText((encode ??= createEncoder(PLAIN_OUTPUT)), Entry.from(record));
  format[ENCODER] = createEncoder;
  return format;
}

export interface DefineFormatOptions {
  /**
   * `true` promises that the format passes all text from the record through `escapeControls`. Its
   * result is then written as it is, and keeps its colours also for a record with a stack.
   */
  escapesText?: boolean;
}

/**
 * Makes a format that depends on where its lines go. `create` is called once for each sink that
 * uses it. As with any format, text from a record cannot start a line or steer a terminal.
 *
 * @example
 * ```ts
 * import { stdoutSink } from '@log/core';
 * import { defineFormat } from '@log/core/extend';
 *
 * const brief = defineFormat(({ color }) => {
 *   return ({ level, msg }) => (color ? `\x1b[1m${level}\x1b[0m ${msg}` : `${level} ${msg}`);
 * });
 * stdoutSink({ format: brief });
 * ```
 */
export function defineFormat(
  create: (output: Output) => Format,
  options: DefineFormatOptions = {},
): Format {
  if (!is.func.test(create)) throw invalidOption('defineFormat', 'create', is.func.accepts, create);
  checkOptions('defineFormat', options, { escapesText: is.boolean });
  const { escapesText } = options;
  const createSafe = (output: Output): Format => {
    const render = create(output);
    if (!is.func.test(render)) {
      throw invalidOption('defineFormat', 'create', 'a function that returns a format', render);
    }
    return (record) =>
      escapesText ? checkFormatResult(render(record)) : runUsersFormat(render, record, output);
  };
  let plain: Format | undefined;
  const format: BuiltInFormat = (record) => (plain ??= createSafe(PLAIN_OUTPUT))(record);
  format[ENCODER] = (output) => {
    const render = createSafe(output);
    return (entry, line) => line.text(render(entry.snapshot()));
  };
  return format;
}

export function encoderOf(format: BuiltInFormat, output: Output): Encoder {
  return (
    format[ENCODER]?.(output) ??
    ((entry, line) => line.text(runUsersFormat(format, entry.snapshot(), output)))
  );
}

export function encodeToText(encode: Encoder, entry: Entry): string {
  const line = borrowScratch();
  try {
    encode(entry, line);
    return line.textFrom(0);
  } finally {
    returnScratch(line);
  }
}

export function checkFormatResult(result: unknown): string {
  if (typeof result !== 'string') throw new TypeError('a format must return a string');
  return result;
}

/** The function's own colours and line breaks pass, unless they might have come from the record. */
function runUsersFormat(format: Format, record: LogRecord, { eol }: Output): string {
  const text = checkFormatResult(format(record)).replace(/\r?\n$/, '');
  return hasControls(text) && holdsControls(record) ? escapeLines(text).join(`${eol}    `) : text;
}

function holdsControls(value: unknown): boolean {
  if (typeof value === 'string') return hasControls(value);
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(([name, member]) => hasControls(name) || holdsControls(member));
}
