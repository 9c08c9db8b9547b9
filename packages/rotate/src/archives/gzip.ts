import fs from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { errorCode } from '@log/core/extend';
import { syncFolder } from '@log/core/internal';
import { GZIP } from '../log-files/archive-names.js';

const CHUNK = 256 * 1024;

/**
 * Replaces `archive` with a `.gz` file, which is first written to `tempFile`. The source is deleted
 * only after the copy is complete, synced and renamed. If another writer removes either file
 * meanwhile, it returns without an error.
 */
export async function gzipArchive(archive: string, tempFile: string): Promise<void> {
  let source: FileHandle | undefined;
  let target: FileHandle | undefined;
  try {
    source = await open(archive, 'r');
    const { mode, mtime } = await source.stat();
    target = await open(tempFile, 'w', 0o600);
    await target.chmod(mode & 0o777).catch(() => {}); // Some file systems have no modes.

    // If the source grows meanwhile, the rest becomes another member: gzip reads them as one.
    let done = await appendMember(source, 0, target);
    for (;;) {
      await target.utimes(mtime, mtime);
      await target.sync();
      if (fs.statSync(archive).size <= done) break;
      done = await appendMember(source, done, target);
    }
    fs.renameSync(tempFile, archive + GZIP);
    syncFolder(dirname(archive));
    // If the source has grown again, it is kept, and a later pass compresses it anew.
    if (fs.statSync(archive).size <= done) fs.unlinkSync(archive);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  } finally {
    await Promise.all([source?.close(), target?.close()]);
  }
}

/** Compresses from `start` to the end of the source, and gives that end. */
async function appendMember(
  source: FileHandle,
  start: number,
  target: FileHandle,
): Promise<number> {
  const { createGzip } = process.getBuiltinModule('node:zlib');
  const { pipeline } = process.getBuiltinModule('node:stream/promises');
  let position = start;
  async function* read(): AsyncGenerator<Buffer> {
    for (;;) {
      const { buffer, bytesRead } = await source.read(
        Buffer.allocUnsafe(CHUNK),
        0,
        CHUNK,
        position,
      );
      if (bytesRead === 0) return;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }
  await pipeline(read, createGzip({ chunkSize: CHUNK }), async (chunks: AsyncIterable<Buffer>) => {
    for await (const chunk of chunks) await target.writeFile(chunk);
  });
  return position;
}
