import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';

export interface ZipEntry {
  readonly name: string;
  read(): Iterable<Buffer> | AsyncIterable<Buffer>;
}

/**
 * Writes a zip file and returns its size. Only its owner can read it, as logs hold personal data.
 */
export async function writeZip(path: string, entries: readonly ZipEntry[]): Promise<number> {
  const zip = new ZipFile();
  const file = createWriteStream(path, { flags: 'wx', mode: 0o600 });
  const fail = (error: Error): void => void file.destroy(error);
  zip.on('error', fail);
  for (const entry of entries) {
    zip.addReadStreamLazy(entry.name, { mode: 0o100640 }, (give) =>
      give(null, Readable.from(entry.read(), { objectMode: false }).on('error', fail)),
    );
  }
  zip.end();
  await pipeline(zip.outputStream, file);
  return file.bytesWritten;
}
