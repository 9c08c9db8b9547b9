import { encoderOf, encodeToText } from '../formats/format.js';
import { chooseFormat } from '../formats/named-formats.js';
import { consoleOutput, PLAIN_OUTPUT } from '../formats/output.js';
import { checkKnownOptions, invalidOption } from '../options/check.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import type { Entry } from '../record/entry.js';
import type { LogRecord } from '../record/log-record.js';
import { A_DAY_MS, DEFAULT_DEADLINE_MS } from '../sinks/deadline.js';
import { failWithLines, LINE_SINK_RULES, type LineSinkOptions } from '../sinks/line-options.js';
import type { SinkHost } from '../sinks/protocol.js';
import { reopeningSink } from '../sinks/reopening-sink.js';
import { SINK_RULES, type CompleteSink, type SinkOptions } from '../sinks/sink.js';
import { ExitFlusher } from './exit-flusher.js';
import { lineInfoOf, type LineInfo } from './line-info.js';

/** Takes finished lines to where they go. Any method may throw, or return a promise. */
export interface LineWriter {
  /** `line` has its line ending. If this fails, the record goes to the fallback or counts as lost. */
  write(line: string, info: LineInfo): unknown;
  /** Delivers what the writer holds. It also runs before `close`, and when the program ends. */
  flush?(): unknown;
  close?(): unknown;
}

/** As `LineWriter`, for a client that takes records. It may keep one, but must not change it. */
export interface RecordWriter {
  write(record: LogRecord): unknown;
  flush?(): unknown;
  close?(): unknown;
}

export interface WriterHost<Item> {
  /**
   * Reports a failure that `write` could not throw, such as that of a later batch. `undelivered`
   * holds what the writer gives up, which goes to the fallback or counts as lost.
   */
  fail(error: unknown, undelivered?: readonly Item[]): void;
}

export interface WriterOptions extends SinkOptions {
  /** How long the writer's `flush` may take, in milliseconds. Default 5,000. */
  deadline?: number;
}

export interface LineWriterOptions extends LineSinkOptions, WriterOptions {}

/** The rules of the options of `recordSink`, to be spread into those of a sink. */
export const WRITER_RULES: Rules<WriterOptions> = {
  ...SINK_RULES,
  deadline: is.integer(0, A_DAY_MS),
};

/** The rules of the options of `lineSink`, to be spread into those of a sink. */
export const LINE_WRITER_RULES: Rules<LineWriterOptions> = { ...LINE_SINK_RULES, ...WRITER_RULES };

/**
 * Makes a sink that hands each record to a writer as a line, in the `format` that its user chose.
 * `open` runs at once, so what it throws is thrown at set-up. It runs again if a tree takes the
 * sink up after it was closed. `terminal` says that a person watches the lines.
 *
 * @example
 * ```ts
 * import { lineSink } from '@log/core/extend';
 *
 * const lines: string[] = [];
 * const sink = lineSink('array', { format: 'logfmt' }, () => ({
 *   write: (line) => void lines.push(line),
 * }));
 * ```
 */
export function lineSink(
  name: string,
  options: LineWriterOptions,
  open: (host: WriterHost<string>) => LineWriter,
  { terminal = false }: { terminal?: boolean } = {},
): CompleteSink {
  checkKnownOptions(name, options, LINE_WRITER_RULES);
  const { eol = '\n' } = options;
  const output = terminal ? consoleOutput(true, eol) : { ...PLAIN_OUTPUT, eol };
  const encode = encoderOf(chooseFormat(options.format, output), output);
  return writerSink(
    name,
    options,
    (host) =>
      openWriter(name, open, {
        fail: (error, lines = []) => failWithLines(host, name, error, lines),
      }),
    (writer, entry) => writer.write(encodeToText(encode, entry) + eol, lineInfoOf(entry)),
  );
}

/**
 * As `lineSink`, for a client that takes records and has a queue of its own, such as a vendor's SDK.
 * Unlike a plain sink object, it is flushed when the event loop runs empty, and can be reopened.
 *
 * @example
 * ```ts
 * import { recordSink } from '@log/core/extend';
 *
 * declare const client: { track(event: string, data: object): void; drain(): Promise<void> };
 *
 * const sink = recordSink('events', { level: 'notice' }, () => ({
 *   write: ({ msg, fields }) => client.track(msg, fields),
 *   flush: () => client.drain(),
 * }));
 * ```
 */
export function recordSink(
  name: string,
  options: WriterOptions,
  open: (host: WriterHost<LogRecord>) => RecordWriter,
): CompleteSink {
  checkKnownOptions(name, options, WRITER_RULES);
  return writerSink(
    name,
    options,
    (host) => openWriter(name, open, { fail: (error, records) => host.fail(error, records) }),
    (writer, entry) => writer.write(entry.snapshot()),
  );
}

function openWriter<Item, Writer extends LineWriter | RecordWriter>(
  name: string,
  open: (host: WriterHost<Item>) => Writer,
  host: WriterHost<Item>,
): Writer {
  if (!is.func.test(open)) throw invalidOption(name, 'open', is.func.accepts, open);
  const writer = open(host);
  if (!is.func.test((writer as Partial<Writer> | undefined)?.write)) {
    throw invalidOption(name, 'open', 'a function that returns a writer', writer);
  }
  return writer;
}

function writerSink<Writer extends LineWriter | RecordWriter>(
  name: string,
  options: WriterOptions,
  open: (host: SinkHost) => Writer,
  write: (writer: Writer, entry: Entry) => unknown,
): CompleteSink {
  const { deadline = DEFAULT_DEADLINE_MS } = options;
  const sink = reopeningSink(name, options, (host) => {
    const writer = open(host);
    const flusher = new ExitFlusher(
      () => writer.flush?.(),
      deadline,
      (error) => host.fail(error),
    );
    return {
      write(entry) {
        const result = write(writer, entry);
        if (writer.flush) flusher.noteWrite();
        return result;
      },
      flush: () => flusher.flush(),
      close() {
        const flushed = flusher.flush();
        return flushed ? flushed.then(() => writer.close?.()) : writer.close?.();
      },
    };
  });
  return Object.assign(sink, { deadline });
}
