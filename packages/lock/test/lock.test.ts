import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { fileLock, LockTimeoutError } from '@log/lock';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { fixture, hold, kill, temporaryFolder } from './helpers.js';

let folder, path;
beforeEach(() => {
  folder = temporaryFolder();
  path = join(folder, 'data', 'job.lock');
});

const holdInProcess = (options, flags?) => hold(path, options, flags);

describe.each([
  ['kernel', 'kernel'],
  ['portable', 'portable'],
  ['kernel', 'portable'],
  ['portable', 'kernel'],
])('a %s lock beside a %s one', (kind, otherKind) => {
  const mine = (options?) => fileLock(path, { kind, ...options });
  const theirs = (options?) => fileLock(path, { kind: otherKind, ...options });

  test('excludes another handle in the same thread until it is disposed', () => {
    const held = theirs().lockSync();
    expect(mine().tryLock()).toBe(false);
    expect(mine({ shared: true }).tryLock()).toBe(false);
    held[Symbol.dispose]();
    expect(mine().withLockSync(() => theirs().tryLock())).toBe(false);
    expect(mine().holder()).toBeUndefined();
  });

  test('admits readers together, and a writer only after the last', () => {
    const readers = [mine({ shared: true }).lockSync(), theirs({ shared: true }).lockSync()];
    for (const reader of readers) {
      expect(mine().tryLock()).toBe(false);
      expect(mine().holder()).toMatchObject({ pid: process.pid });
      reader.unlock();
    }
    expect(mine().withLockSync(() => 'written')).toBe('written');
  });

  test('stays with a suspended holder, names it, and comes free when it is killed', async () => {
    const before = Date.now();
    const child = await holdInProcess({ kind: otherKind });
    if (process.platform !== 'win32') child.kill('SIGSTOP');
    const lock = mine({ timeout: 30 });
    expect(() => lock.lockSync()).toThrow(`pid ${child.pid}, thread 0`);
    await expect(lock.lock()).rejects.toThrow(LockTimeoutError);
    expect(lock.holder()).toMatchObject({ pid: child.pid, tid: 0, hostname: hostname() });
    expect(lock.holder().since).toBeGreaterThanOrEqual(before);
    await kill(child);
    expect(lock.holder()).toBeUndefined();
    expect(lock.tryLock()).toBe(true);
    lock.unlock();
    expect(fs.readdirSync(dirname(path))).toEqual(['job.lock']);
  });

  // Without /proc, nothing proves to a portable lock that a worker with the kernel's lock is dead.
  test
    .runIf(process.platform === 'linux' || kind === 'kernel' || otherKind === 'portable')
    .each([false, true])('comes free when a worker is terminated (shared: %s)', async (shared) => {
    const argv = [path, JSON.stringify({ kind: otherKind, shared })];
    const worker = new Worker(fixture('holder'), { argv });
    await once(worker, 'message');
    expect(() => mine({ timeout: 0 }).lockSync()).toThrow(`thread ${worker.threadId}`);
    await worker.terminate();
    expect(await mine().withLock(() => 'free')).toBe('free');
  });

  test('has one holder at a time among processes and threads, after a dead one', async () => {
    await kill(await holdInProcess({ kind: otherKind }));
    const counter = join(folder, 'counter');
    fs.writeFileSync(counter, '0');
    const argv = (options) => [path, JSON.stringify(options), counter, '100'];
    const run = (options) =>
      spawn(process.execPath, [fixture('counter'), ...argv(options)], { stdio: 'inherit' });
    const runners = [
      run({ kind }),
      run({ kind: otherKind, keepOpen: true }),
      new Worker(fixture('counter'), { argv: argv({ kind, keepOpen: true }) }),
      new Worker(fixture('counter'), { argv: argv({ kind: otherKind }) }),
    ];
    await Promise.all(runners.map((runner) => once(runner, 'exit')));
    expect(fs.readFileSync(counter, 'utf8')).toBe('400');
  });

  test.runIf(process.platform !== 'win32')(
    'excludes again after its folder was deleted between holds',
    () => {
      const lock = mine({ keepOpen: true });
      lock.withLockSync(() => {});
      fs.rmSync(dirname(path), { recursive: true });
      expect(theirs().withLockSync(() => lock.tryLock())).toBe(false);
      expect(lock.withLockSync(() => theirs().tryLock())).toBe(false);
      lock.close();
    },
  );
});

describe.each(['kernel', 'portable'])('a handle on a %s lock', (kind) => {
  test('makes concurrent calls take turns, and unlocks after a failure', async () => {
    const lock = fileLock(pathToFileURL(path), { kind });
    let inside = 0;
    const work = async (index) => {
      const seen = ++inside;
      await new Promise(setImmediate);
      inside--;
      if (index === 3) throw new Error('failed');
      return seen;
    };
    const calls = Array.from({ length: 20 }, (_, index) => lock.withLock(() => work(index)));
    const results = await Promise.all(calls.map((call) => call.catch((error) => error.message)));
    expect(results).toEqual(Array(20).fill(1).with(3, 'failed'));
    expect(lock.held).toBe(false);
  });

  test('counts shared holds', () => {
    const reader = fileLock(path, { kind, shared: true }).lockSync().lockSync();
    reader.unlock();
    expect(fileLock(path).tryLock()).toBe(false);
    reader.unlock();
    expect(fileLock(path).holder()).toBeUndefined();
  });

  test('refuses what would deadlock or unlock too early', () => {
    const lock = fileLock(path, { kind });
    expect(() => lock.withLockSync(() => lock.lockSync())).toThrow('already holds');
    expect(() => lock.withLockSync(async () => {})).toThrow('use withLock');
    expect(lock.held).toBe(false);
  });

  test('gives up in time under a frozen clock', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const waiter = fileLock(path, { kind, timeout: 5 });
    expect(() => fileLock(path).withLockSync(() => waiter.lockSync())).toThrow(LockTimeoutError);
  });

  test.runIf(process.platform === 'linux')('keeps no descriptor between holds', () => {
    const open = () => fs.readdirSync('/proc/self/fd').length;
    fileLock(path, { kind }).withLockSync(() => {});
    const before = open();
    for (let i = 0; i < 50; i++) fileLock(path, { kind }).withLockSync(() => {});
    expect(open()).toBeLessThanOrEqual(before);
  });

  test.each([
    ['{"orders":[]}', 'holds other data'],
    ['@log/lock 2 anything', 'lock format 2'],
  ])('leaves a file that holds %s untouched', (content, message) => {
    fs.mkdirSync(dirname(path));
    fs.writeFileSync(path, content);
    expect(() => fileLock(path, { kind }).tryLock()).toThrow(message);
    expect(fs.readFileSync(path, 'utf8')).toBe(content);
  });

  test('works on a full disk', () => {
    const spy = vi.spyOn(fs, 'writeSync').mockImplementation(() => {
      throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
    });
    onTestFinished(() => spy.mockRestore());
    const other = fileLock(path, { kind: 'portable' });
    expect(fileLock(path, { kind }).withLockSync(() => other.tryLock())).toBe(false);
  });
});

describe("the lock's folders", () => {
  test.runIf(process.platform !== 'win32')('get every permission that the umask allows', () => {
    const umask = process.umask(0o002);
    onTestFinished(() => void process.umask(umask));
    path = join(folder, 'a', 'b', 'job.lock');
    const modes = fileLock(path, { kind: 'portable' }).withLockSync(() =>
      [join(folder, 'a'), dirname(path), `${path}.claims`].map(
        (name) => fs.statSync(name).mode & 0o777,
      ),
    );
    expect(modes).toEqual([0o775, 0o775, 0o775]);
  });

  // In a child process with a time limit, because a hang would block this thread.
  test.runIf(process.platform === 'linux').each([
    ["the lock file's folder", '/proc/self/missing/job.lock'],
    ['the folder of claims', '/proc/self/fd/3'],
  ])('throw, and do not hang, if %s would be in /proc', (_, lockPath) => {
    const file = fs.openSync(join(folder, 'job.lock'), 'w+');
    onTestFinished(() => fs.closeSync(file));
    const args = [fixture('holder'), lockPath, '{"kind":"portable"}'];
    const { status, stderr } = spawnSync(process.execPath, args, {
      stdio: ['ignore', 'ignore', 'pipe', file],
      timeout: 20_000,
      killSignal: 'SIGKILL',
    });
    expect([status, String(stderr)]).toEqual([1, expect.stringMatching(/ENOENT.*mkdir/)]);
  });

  test('are created again if another handle removes the folder of claims meanwhile', () => {
    fs.mkdirSync(dirname(path));
    const spy = vi.spyOn(fs, 'mkdirSync').mockImplementationOnce(() => {
      throw Object.assign(new Error('file already exists'), { code: 'EEXIST' });
    });
    onTestFinished(() => spy.mockRestore());
    expect(fileLock(path, { kind: 'portable' }).withLockSync(() => 'held')).toBe('held');
    expect(spy).toHaveBeenCalledTimes(2);
  });

  test('do not replace a file that is in the way', () => {
    fs.mkdirSync(dirname(path));
    fs.writeFileSync(`${path}.claims`, 'data');
    expect(() => fileLock(path, { kind: 'portable' }).tryLock()).toThrow('EEXIST');
  });
});

test('the portable lock takes over where addons cannot load', async () => {
  expect(fileLock(path).kind).toBe('kernel');
  expect((await holdInProcess({}, ['--no-addons'])).kind).toBe('portable');
});

test.each([
  ['', {}, 'path'],
  ['a.lock', { timeout: -1 }, 'timeout'],
  ['a.lock', { timeout: NaN }, 'timeout'],
  ['a.lock', { shared: 'yes' }, 'shared'],
  ['a.lock', { kind: 'flock' }, 'kind'],
  ['a.lock', { timeOut: 1 }, 'timeOut'],
])('fileLock(%j, %j) throws and names %s', (file, options, name) => {
  expect(() => fileLock(file, options)).toThrow(name);
});
