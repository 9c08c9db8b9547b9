import fs from 'node:fs';
import { decodeText, invalidOption } from '@log/core/extend';
import { EOL, MAX_RECORD_BYTES, type ColumnName, type FixedLengthColumns } from './columns.js';
import { Header } from './header.js';
import { MAX_READS, readHead, Ring, storageOf, type Storage } from './ring.js';

/** A file's path, or its bytes. */
type PathOrBytes = string | URL | Uint8Array;

/** One record of a fixed-length file: the text of each column, without its padding. */
export type FixedLengthRecord = { readonly [Name in ColumnName]?: string } & {
  /**
   * The record's sequence number, from 1. It starts again when the file is emptied or rewritten.
   */
  readonly number: number;
};

/**
 * Reads a fixed-length file. Each call sees the file's current contents. The reader takes no lock,
 * changes nothing and needs no closing.
 */
export interface FixedLengthReader {
  /** The columns that the file's header lists, each with its width in bytes. */
  readonly columns: FixedLengthColumns;
  /** The bytes in a record, with its line ending. */
  readonly recordSize: number;
  /** Returns the number of records, not counting the header. */
  count(): number;
  /** One record, in constant time. As in an array, 0 is the oldest and -1 the newest. */
  at(index: number): FixedLengthRecord | undefined;
  /** The records, oldest first: all of them, or those with a `number` above `after`. */
  records(after?: number): Generator<FixedLengthRecord, void, undefined>;
}

/**
 * Returns whether a file starts with the header of a fixed-length file. `source` is the file's path
 * or its bytes, of which the first 8 KiB are enough.
 *
 * @example
 * ```ts
 * import { isFixedLengthFile } from '@log/rotate';
 *
 * if (isFixedLengthFile('logs/app.log')) console.log('The log has fixed-length records');
 * ```
 */
export function isFixedLengthFile(source: PathOrBytes): boolean {
  return using(
    source,
    (storage) => Header.parse(decodeHead(storage), nameOf(source)) !== undefined,
  );
}

/**
 * Returns a reader for a file that `fixedLengthFile` has written, or is still writing. `source` is
 * the file's path or its bytes. The columns come from the header, and a file without one throws.
 *
 * @example
 * ```ts
 * import { fixedLengthReader } from '@log/rotate';
 *
 * const reader = fixedLengthReader('logs/app.log');
 * console.log('The newest record:', reader.at(-1));
 * for (const { time, description } of reader.records()) console.log(time, description);
 * ```
 */
export function fixedLengthReader(source: PathOrBytes): FixedLengthReader {
  const name = nameOf(source);
  const [header, readable] = using(source, (storage) => {
    const found = Header.parse(decodeHead(storage), name);
    if (found === undefined) throw new Error(`${name} has no header of a fixed-length file`);
    const state = found.stateIn(readHead(storage, found.size));
    const isAsWritten = state !== undefined && new Ring(storage, found, state).isRegular();
    return [found, isAsWritten ? source : restore(storage, found)] as const;
  });
  const { size, columns } = header;

  function ringIn(storage: Storage): Ring {
    const state = header.stateIn(readHead(storage, size));
    if (state !== undefined) return new Ring(storage, header, state);
    throw new Error(`${name} no longer has the columns ${header.toString()}`);
  }

  function parse(bytes: Buffer, number: number): FixedLengthRecord {
    // Power loss can leave zeros where a record was to go.
    if (bytes.includes(0)) bytes = Buffer.from(EOL.padStart(size));
    if (bytes.indexOf(EOL) !== size - EOL.length) {
      throw new Error(`record ${number} of ${name} is not ${size} bytes long`);
    }
    const cells = columns.map(({ name, start, width }) => {
      let end = start + width;
      while (end > start && bytes[end - 1] === 0x20) end--;
      return [name, bytes.toString('utf8', start, end)];
    });
    return { number, ...Object.fromEntries(cells) } as FixedLengthRecord;
  }

  return {
    columns: Object.fromEntries(columns.map(({ name, width }) => [name, width])),
    recordSize: size,
    count: () => using(readable, (storage) => ringIn(storage).count),

    at(index) {
      if (!Number.isInteger(index)) throw invalidOption('at', 'index', 'a whole number', index);
      return using(readable, (storage) => {
        for (let reads = 0; reads < MAX_READS; reads++) {
          const ring = ringIn(storage);
          const number = index < 0 ? ring.last + 1 + index : ring.first + index;
          if (number < ring.first || number > ring.last) return undefined;
          const bytes = ring.read(number, 1);
          if (bytes.length > 0 && number >= ringIn(storage).first) return parse(bytes, number);
        }
        throw new Error(`${name} changes faster than its record ${index} can be read`);
      });
    },

    *records(after = 0) {
      const storage = open(readable);
      try {
        for (const { number, bytes } of ringIn(storage).chunks(after + 1)) {
          // A writer updates the header before it overwrites a record. Reading the header again
          // therefore shows which records of this chunk may have been overwritten.
          const overwritten = Math.max(ringIn(storage).first - number, 0);
          for (let index = overwritten; index * size < bytes.length; index++) {
            yield parse(bytes.subarray(index * size, (index + 1) * size), number + index);
          }
        }
      } finally {
        storage.close();
      }
    },
  };
}

function nameOf(source: PathOrBytes): string {
  return source instanceof Uint8Array ? 'the data' : String(source);
}

function open(source: PathOrBytes): Storage & { close(): void } {
  if (source instanceof Uint8Array) {
    const bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
    return {
      size: () => bytes.length,
      read: (position, length) => bytes.subarray(position, position + length),
      close() {},
    };
  }
  if (typeof source !== 'string' && !(source instanceof URL)) {
    throw invalidOption('fixedLengthReader', 'source', 'the path of a file, or its bytes', source);
  }
  const descriptor = fs.openSync(source, 'r');
  return { ...storageOf(descriptor), close: () => fs.closeSync(descriptor) };
}

function using<Result>(source: PathOrBytes, work: (storage: Storage) => Result): Result {
  const storage = open(source);
  try {
    return work(storage);
  } finally {
    storage.close();
  }
}

/** The first line, whatever encoding and line ending an editor has saved it with. */
function decodeHead(storage: Storage): string {
  const head = Buffer.from(readHead(storage, 2 * MAX_RECORD_BYTES + 2), 'latin1');
  return `${decodeText(head).split(/[\r\n]/, 1)[0]}${EOL}`;
}

/** Undoes the changes of an editor or a mail program: encoding, line endings and trimmed spaces. */
function restore(storage: Storage, { size }: Header): Buffer {
  const lines = decodeText(storage.read(0, storage.size())).split(/\r\n?|\n/);
  const width = size - EOL.length;
  const records = lines
    .filter((line) => line.trim() !== '' || line.length === width)
    .map((line) => line + ' '.repeat(Math.max(width - Buffer.byteLength(line), 0)) + EOL);
  return Buffer.from(records.join(''));
}
