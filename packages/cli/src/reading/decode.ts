import { encodingOf } from '@log/core/internal';
import { gunzip, isGzip } from './gunzip.js';

export type TextEncoding = ReturnType<typeof encodingOf>;

export type Chunks = AsyncIterable<Buffer>;

/** The magic numbers of compressed formats that cannot be read, and that get a clear error. */
const NOT_TEXT = { 'a zip file': '504b0304', xz: 'fd377a58', Zstandard: '28b52ffd' };

/** Decompresses a file or stream and converts it to UTF-8. The first bytes decide how. */
export async function* decode(chunks: Chunks): AsyncGenerator<Buffer> {
  const { head, all } = await peek(chunks, 4);
  const kind = unsupportedCompressionOf(head);
  if (kind !== undefined) throw new Error(`it is ${kind}: unpack it first`);
  const text = isGzip(head) ? await peek(gunzip(all), 2) : { head, all };
  yield* toUtf8(text.all, encodingOf(text.head));
}

/** Names the file's compression format, if it is one that cannot be read. */
export function unsupportedCompressionOf(head: Buffer): string | undefined {
  return Object.entries(NOT_TEXT).find(([, magic]) => head.toString('hex', 0, 4) === magic)?.[0];
}

export function toUtf8(chunks: Chunks, encoding: TextEncoding): Chunks {
  return encoding === 'utf-8' ? chunks : transcode(chunks, encoding);
}

async function* transcode(chunks: Chunks, encoding: TextEncoding): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/**
 * Reads ahead. `head` has at least `count` bytes unless the input is shorter. `all` is the whole
 * input, including `head`.
 */
export async function peek(chunks: Chunks, count: number): Promise<{ head: Buffer; all: Chunks }> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < count) {
    const next = await iterator.next();
    if (next.done === true) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, all: all() };
}
