import { encodingOf, type TextEncoding } from '@log/core/internal';
import { gunzip, isGzip } from './gunzip.js';

export type Chunks = AsyncIterable<Buffer>;

/** The first bytes of each kind of file that has been mistaken for a log. */
const NOT_TEXT = { 'a zip file': '504b0304', xz: 'fd377a58', Zstandard: '28b52ffd' };

/** The text in a file or stream, as UTF-8. Its first bytes say how it is packed and encoded. */
export async function* decode(chunks: Chunks): AsyncGenerator<Buffer> {
  const { head, all } = await peek(chunks, 4);
  const kind = unsupportedCompressionOf(head);
  if (kind !== undefined) throw new Error(`it is ${kind}: unpack it first`);
  const text = isGzip(head) ? await peek(gunzip(all), 2) : { head, all };
  yield* toUtf8(text.all, encodingOf(text.head));
}

/** How a file is packed, if in a way that cannot be read. */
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

/** At least `count` of the first bytes, if there are as many, and then all of them again. */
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
