import fs from 'node:fs';
import { join } from 'node:path';
import { fileLock } from '@log/lock';
import { expect, onTestFinished, test, vi } from 'vitest';
import { temporaryFolder } from './helpers.js';

/** Numbers the files from 2^60 on, as NTFS may. As Numbers, they are then all the same. */
function useLargeIds() {
  const ids = [];
  for (const name of ['statSync', 'fstatSync']) {
    const original = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      const stats = original(...args);
      if (stats === undefined) return stats;
      if (!ids.includes(String(stats.ino))) ids.push(String(stats.ino));
      const id = 2n ** 60n + BigInt(ids.indexOf(String(stats.ino)));
      return Object.assign(stats, { ino: typeof stats.ino === 'bigint' ? id : Number(id) });
    });
  }
  onTestFinished(() => void vi.restoreAllMocks());
}

test('a lock file that was replaced is noticed where file ids pass 2^53', () => {
  const path = join(temporaryFolder(), 'job.lock');
  useLargeIds();
  const [first, second] = [fileLock(path, { keepOpen: true }), fileLock(path)];
  onTestFinished(() => [first, second].forEach((lock) => lock.close()));
  first.withLockSync(() => {});
  fs.renameSync(path, `${path}.old`);
  second.lockSync();
  expect(first.tryLock()).toBe(false);
});
