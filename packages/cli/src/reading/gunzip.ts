import { createGunzip } from 'node:zlib';

/** Deflate can expand data a thousandfold, so small slices keep the memory use bounded. */
const SLICE_BYTES = 16 * 1024;

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** Decompresses gzip. Unlike `pipeline`, it yields all the data before any damage, then throws. */
export async function* gunzip(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const stream = createGunzip({ chunkSize: 64 * 1024 });
  const output: Buffer[] = [];
  let failure: Error | undefined;
  let wake = (): void => undefined;
  stream.on('data', (chunk: Buffer) => output.push(chunk));
  stream.on('error', (error) => (failure = error));
  stream.on('close', () => wake());

  async function* step(start: () => void): AsyncGenerator<Buffer> {
    if (!stream.closed) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        start();
      });
    }
    yield* output.splice(0);
    if (failure) throw new Error(`its gzip data is damaged (${failure.message})`);
  }

  try {
    for await (const chunk of chunks) {
      for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
        yield* step(() => stream.write(chunk.subarray(start, start + SLICE_BYTES), () => wake()));
      }
    }
    yield* step(() => stream.end());
  } finally {
    stream.destroy();
  }
}
