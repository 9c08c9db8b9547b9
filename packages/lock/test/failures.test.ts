import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { fileLock } from '@log/lock';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isPosix, run, temporaryFolder } from './helpers.js';

function failing(...names) {
  const spies = names.map((name) =>
    vi.spyOn(fs, name).mockImplementation(() => {
      throw Object.assign(new Error('EIO: i/o error'), { code: 'EIO' });
    }),
  );
  const restore = () => spies.forEach((spy) => spy.mockRestore());
  onTestFinished(restore);
  return restore;
}

test.each([
  {},
  { keepOpen: true, state: true },
  { shared: true, keepOpen: true },
  { kind: 'portable', keepOpen: true, state: true },
])('%j stays exclusive, ends and comes free when any call fails', (options) => {
  const { runs, problems } = run('failures', [temporaryFolder(), JSON.stringify(options)]);
  expect(problems).toEqual([]);
  expect(runs).toBeGreaterThan(100);
});

test.each([
  ['kernel', ['writeSync', 'ftruncateSync']],
  ['portable', ['renameSync', 'unlinkSync']],
])('a %s lock that cannot be released says so, and comes free later', async (kind, calls) => {
  const path = join(temporaryFolder(), 'job.lock');
  const lock = fileLock(path, { kind }).lockSync();
  const restore = failing(...calls);
  expect(() => lock.unlock()).toThrow('EIO');
  restore();
  const other = fileLock(path, { kind: 'portable', timeout: 30_000 });
  expect(other.tryLock()).toBe(false);
  expect(await other.withLock(() => 'free')).toBe('free');
});

test("a late release does not erase the next holder's name", () => {
  const path = join(temporaryFolder(), 'job.lock');
  const first = fileLock(path).lockSync();
  const restore = failing('writeSync', 'ftruncateSync');
  expect(() => first.unlock()).toThrow('EIO');
  restore();
  fileLock(path).withLockSync(() => {
    first.close();
    expect(fileLock(path, { kind: 'portable' }).tryLock()).toBe(false);
  });
  first.close();
});

test('a file that holds part of the prefix is completed', () => {
  const path = join(temporaryFolder(), 'job.lock');
  fs.writeFileSync(path, '@log/');
  fileLock(path, { kind: 'portable' }).withLockSync(() => {});
  expect(fs.readFileSync(path, 'utf8')).toBe('@log/lock 1 ');
});

test.runIf(isPosix)('a FIFO is refused, and does not block', () => {
  const path = join(temporaryFolder(), 'job.lock');
  execFileSync('mkfifo', [path]);
  expect(run('try', [path, '{}'])).toBe('ENOTALOCK');
  expect(() => fileLock(path).holder()).toThrow('not a regular file');
});
