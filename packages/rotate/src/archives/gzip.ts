import fs from 'node:fs';
import { lutimes, open, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { retryWhileHeld, syncFolder } from '@log/core/internal';
import { isMissing } from '@log/lock/internal';
import { GZIP } from '../log-files/archive-names.js';
import { remove } from '../util/fs.js';

const CHUNK = 256 * 1024;
const MAX_MEMBERS = 10;

/**
 * Replaces `archive` with a `.gz` file, which is first written to `tempFile`. The source is deleted
 * only after the copy is complete, synced and renamed. If another writer removes either file
 * meanwhile, it returns without an error.
 */
export async function gzipArchive(archive: string, tempFile: string): Promise<void> {
  let source: FileHandle | undefined;
  let target: FileHandle | undefined;
  try {
    const { O_RDONLY, O_NOFOLLOW = 0, O_NONBLOCK = 0 } = fs.constants;
    source = await open(archive, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
    const { mode, mtime, uid, gid } = await source.stat();
    remove(tempFile);
    // On Windows, the name is free only once a scanner has closed the file.
    retryWhileHeld(() => fs.lstatSync(tempFile, { throwIfNoEntry: false }));
    target = await open(tempFile, 'wx', 0o600);
    // Some file systems have no modes or owners, and only root may give a file away.
    await target.chmod(mode & 0o777).catch(() => {});
    await target.chown(process.geteuid?.() === 0 ? uid : -1, gid).catch(() => {});

    // If the source grows meanwhile, the rest becomes another member: gzip reads them as one.
    let done = 0;
    for (let members = 0; members === 0 || fs.statSync(archive).size > done; members++) {
      if (members === MAX_MEMBERS) throw new Error('another program goes on writing to it');
      done = await appendMember(source, done, target);
      await lutimes(tempFile, mtime, mtime);
      await target.sync().catch(unlessForbidden);
    }
    retryWhileHeld(() => fs.renameSync(tempFile, archive + GZIP));
    syncFolder(dirname(archive));
    // If the source has grown again, it is kept, and a later pass compresses it anew.
    if (fs.statSync(archive).size <= done) remove(archive);
  } catch (error) {
    if (!isMissing(error)) throw error;
  } finally {
    // The copy is synced or given up by now, so a failure to close loses nothing.
    await Promise.allSettled([source?.close(), target?.close()]);
  }
}

/** Node's permission model forbids `fsync`, whatever it allows for the file. */
function unlessForbidden(error: NodeJS.ErrnoException): void {
  if (error.code !== 'ERR_ACCESS_DENIED') throw error;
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
