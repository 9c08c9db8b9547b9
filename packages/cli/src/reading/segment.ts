import { createReadStream } from 'node:fs';
import { encodingOf } from '@log/core/internal';
import { isFixedLengthFile } from '@log/rotate';
import type { RawLines } from '../parsing/line.js';
import { decode, unsupportedCompressionOf, peek, toUtf8, type Chunks } from './decode.js';
import { fixedLengthStream } from './fixed-length.js';
import { isGzip } from './gunzip.js';
import { OpenFile } from './open-file.js';
import { splitLines } from './split.js';

export interface ReadOptions {
  /**
   * Splits the segment into pieces, newest first, if its format allows. The lines in each piece are
   * still oldest first.
   */
  readonly fromEnd?: boolean;
  readonly onBytes?: (count: number) => void;
}

/** A consecutive part of a log: a whole file, the bytes appended to a file, or a stream. */
export interface Segment {
  readonly path: string;
  /** Its name in a bundle. Default: the name of the file. */
  readonly name?: string;
  /** Bytes on disk; 0 if unknown. */
  readonly size: number;
  /** Read each piece before asking for the next. */
  pieces(options: ReadOptions): Iterable<RawLines>;
}

const PIECE_BYTES = 256 * 1024;

/** A segment for a pipe or standard input, which can be read only once. */
export function streamSegment(
  path: string,
  open: () => Chunks = () => createReadStream(path),
): Segment {
  return { path, size: 0, pieces: (options) => [textsOf(counting(open(), options))] };
}

/** A segment for a file from `start` on. The file is opened only when the segment is read. */
export function fileSegment(
  path: string,
  size: number,
  start = 0,
  open = (): OpenFile => new OpenFile(path),
): Segment {
  return {
    path,
    size,
    *pieces(options) {
      const file = open();
      try {
        yield* rangeSegment(path, file, start, file.size()).pieces(options);
      } finally {
        file.close();
      }
    },
  };
}

/** A segment for a byte range of an open file. `start` must be the start of a line. */
export function rangeSegment(path: string, file: OpenFile, start: number, end: number): Segment {
  return {
    path,
    size: end - start,
    *pieces(options) {
      const head = file.head();
      if (!isPlain(head)) {
        yield textsOf(counting(file.chunks(start, end), options));
        return;
      }
      for (let to = end; to > start;) {
        const from = options.fromEnd === true ? file.endOfLastLine(start, to - PIECE_BYTES) : start;
        yield splitLines(toUtf8(counting(file.chunks(from, to), options), encodingOf(head)));
        to = from;
      }
    },
  };
}

/** Whether a file can be read from the start of any line. */
export function isPlain(head: Buffer): boolean {
  return !isGzip(head) && unsupportedCompressionOf(head) === undefined && !isFixedLengthFile(head);
}

/** Returns the first line, or `undefined` if the segment is empty or cannot be read. */
export async function firstLineOf(segment: Segment): Promise<string | undefined> {
  try {
    for (const piece of segment.pieces({})) {
      for await (const [first] of piece) if (first !== undefined) return first;
    }
  } catch {
    // The error is reported later, when the whole segment is read.
  }
  return undefined;
}

async function* textsOf(chunks: Chunks): AsyncGenerator<string[]> {
  const { head, all } = await peek(decode(chunks), 1);
  yield* isFixedLengthFile(head) ? fixedLengthStream(all) : splitLines(all);
}

async function* counting(chunks: Chunks, { onBytes }: ReadOptions): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    onBytes?.(chunk.length);
    yield chunk;
  }
}
