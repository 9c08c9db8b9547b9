import { borrowScratch, returnScratch } from '../formats/byte-buffer.js';
import { encoderOf } from '../formats/format.js';
import { chooseFormat } from '../formats/named-formats.js';
import { PLAIN_OUTPUT, type Output } from '../formats/output.js';
import type { LevelName } from '../levels/level.js';
import { platform } from '../platform/index.js';
import type { Entry } from '../record/entry.js';
import { createNote } from '../record/note.js';
import { failWithLines, type LineSinkOptions } from '../sinks/line-options.js';
import { NO_TREE, type SinkHost } from '../sinks/protocol.js';
import { reopeningSink } from '../sinks/reopening-sink.js';
import type { CompleteSink } from '../sinks/sink.js';
import { COUNT_LOSS, FILE } from '../thread/keys.js';

/** What a writer may know of the record behind a line. `msg` is not redacted. */
export type EntryInfo = Pick<Entry, 'time' | 'levelValue' | 'logger' | 'msg'>;

/** Takes finished lines, as bytes, to where they go. */
export interface ByteWriter {
  /** Takes the whole line or throws. The bytes are valid only until it returns. */
  write(line: Uint8Array, info: EntryInfo): void;
  flush?(): unknown;
  close?(): unknown;
}

/** What a writer may ask of its sink. The lines that it returns are the writer's to keep. */
export interface ByteHost {
  /** Reports a failure that `write` could not throw, with the lines that are given up. */
  fail(error: unknown, undelivered?: readonly Uint8Array[] | number): void;
  /** The line of a record of the logger's own. */
  note(level: LevelName, msg: string, fields?: object): Uint8Array;
  /** The line of a fresh system report, if the tree has `systemReport` on. */
  systemReport(): Uint8Array | undefined;
  /** Set by a writer of files, so that `logctl ps` can name them. */
  currentFile?: () => string;
  /** Set by a writer that stores the number of lost records until it has been announced. */
  countLoss?: (change: number) => void;
}

/** As `lineSink`, but no string is made: the writer borrows the encoder's own buffer. */
export function byteSink(
  name: string,
  options: LineSinkOptions,
  output: Output,
  open: (host: ByteHost) => ByteWriter,
): CompleteSink {
  const writeLine = createLineEncoder(options, output);
  let byteHost: ByteHost | undefined;
  const sink = reopeningSink(name, options, (host) => {
    const writer = open((byteHost ??= createByteHost(name, host, writeLine)));
    return {
      write: (entry) => writeLine(entry, writer),
      flush: () => writer.flush?.(),
      close: () => (writer.close ? writer.close() : writer.flush?.()),
    };
  });
  return Object.assign(sink, {
    [FILE]: () => byteHost?.currentFile?.(),
    [COUNT_LOSS]: (change: number) => byteHost?.countLoss?.(change),
  });
}

/** The line of a warning of the logger's own, for a file that no sink has open. */
export function encodeWarning(options: LineSinkOptions, msg: string, fields: object): Uint8Array {
  const writeLine = createLineEncoder(options, fileOutput(options));
  return copyLine(writeLine, createNote(NO_TREE.policy, 'warn', msg, fields));
}

export function fileOutput({ eol = '\n' }: LineSinkOptions): Output {
  return { ...PLAIN_OUTPUT, eol };
}

type LineEncoder = (entry: Entry, target: ByteWriter) => void;

function createLineEncoder({ format }: LineSinkOptions, output: Output): LineEncoder {
  const encode = encoderOf(chooseFormat(format, output), output);
  const { eol } = output;
  return (entry, target) => {
    const line = borrowScratch();
    try {
      encode(entry, line);
      line.ascii(eol);
      target.write(line.view(), entry);
    } finally {
      returnScratch(line);
    }
  };
}

function copyLine(writeLine: LineEncoder, entry: Entry): Uint8Array {
  let copy = new Uint8Array();
  writeLine(entry, { write: (line) => void (copy = line.slice()) });
  return copy;
}

function createByteHost(name: string, host: SinkHost, writeLine: LineEncoder): ByteHost {
  return {
    note: (level, msg, fields) =>
      copyLine(writeLine, createNote(host.tree.policy, level, msg, fields)),
    systemReport() {
      const report = host.tree.systemReport();
      return report && copyLine(writeLine, report);
    },
    fail(error, undelivered = 0) {
      if (typeof undelivered === 'number') return host.fail(error, undelivered);
      const lines = undelivered.map((bytes) => platform.utf8.read(bytes));
      failWithLines(host, name, error, lines);
    },
  };
}
