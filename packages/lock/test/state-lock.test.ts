import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileLock } from '@log/lock';
import { lockStatus, stateLock } from '@log/lock/internal';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { interceptor } from './fixtures/intercept.mjs';
import { hold, isPosix, kill, temporaryFolder } from './helpers.js';

let folder, path;
beforeEach(() => {
  folder = temporaryFolder();
  path = join(folder, 'lock');
});

function open(options?) {
  const lock = stateLock(path, { createFolder() {}, ...options });
  onTestFinished(() => lock.close());
  return lock;
}

describe.each(['kernel', 'portable'])('a %s state lock', (kind) => {
  test('leaves it to its caller to create the folder', () => {
    path = join(folder, 'state', 'lock');
    expect(() => open({ kind }).tryLock()).toThrow('ENOENT');
    const createFolder = vi.fn(() => fs.mkdirSync(dirname(path)));
    expect(open({ kind, createFolder }).tryLock()).toBe(true);
    expect(createFolder).toHaveBeenCalledOnce();
  });

  test.runIf(isPosix)('replaces links, and leaves their targets alone', () => {
    const targets = temporaryFolder();
    fs.writeFileSync(join(targets, 'file'), '');
    fs.symlinkSync(join(targets, 'file'), path);
    fs.symlinkSync(targets, `${path}.claims`);
    expect(lockStatus(path)).toBe('missing');
    open({ kind }).lockSync();
    expect(open().tryLock()).toBe(false);
    expect(fs.lstatSync(path).isFile()).toBe(true);
    expect(fs.readdirSync(targets)).toEqual(['file']);
    expect(fs.readFileSync(join(targets, 'file'), 'utf8')).toBe('');
  });

  test.runIf(isPosix).each([
    ['a FIFO', () => execFileSync('mkfifo', [path, `${path}.claims`])],
    ['a folder', () => fs.mkdirSync(join(path, 'inner'), { recursive: true })],
  ])('replaces %s', (_, obstruct) => {
    obstruct();
    expect(open({ kind }).tryLock()).toBe(true);
    expect(fs.lstatSync(path).isFile()).toBe(true);
  });

  test('has a status that follows its holder', async () => {
    expect(lockStatus(path)).toBe('missing');
    open({ kind, keepOpen: true }).withLockSync(() => {});
    expect(lockStatus(path)).toBe('free');
    const child = await hold(path, { kind });
    expect(lockStatus(path)).toBe('held');
    await kill(child);
    expect(lockStatus(path)).toBe('abandoned');
  });
});

test.runIf(isPosix)("the folder's group may use every file, whatever the umask", () => {
  const umask = process.umask(0o077);
  onTestFinished(() => void process.umask(umask));
  fs.chmodSync(folder, 0o770);
  open({ kind: 'portable' }).lockSync();
  const names = fs.readdirSync(folder, { recursive: true });
  const closed = names.filter((name) => (fs.statSync(join(folder, name)).mode & 0o060) !== 0o060);
  expect(closed).toEqual([]);
  expect(fs.statSync(`${path}.claims`).mode & 0o777).toBe(0o770);
});

test.runIf(isPosix)('fileLock follows a link', () => {
  fs.symlinkSync(join(folder, 'target'), path);
  expect(fileLock(path).withLockSync(() => fileLock(join(folder, 'target')).tryLock())).toBe(false);
});

describe('the quick lock', () => {
  function callsOf(work) {
    const names = [];
    interceptor.around = (name, call) => (names.push(name), call());
    work();
    interceptor.around = undefined;
    return names;
  }

  test('takes one call each way, and a full hold six', () => {
    const lock = open({ keepOpen: true });
    lock.withLockSync(() => {});
    expect(callsOf(() => lock.withLockSync(() => {}))).toHaveLength(6);
    expect(callsOf(() => lock.tryQuickLock())).toEqual(['lock']);
    expect(open().tryLock()).toBe(false);
    expect(callsOf(() => lock.quickUnlock())).toEqual(['lock']);
    expect(open().tryLock()).toBe(true);
    expect(lock.tryQuickLock()).toBe(false);
  });

  test('needs a full hold that found no portable handle', () => {
    const [lock, portable] = [open({ keepOpen: true }), open({ kind: 'portable', keepOpen: true })];
    expect(lock.tryQuickLock()).toBe(false);
    portable.withLockSync(() => {});
    lock.withLockSync(() => {});
    expect(lock.tryQuickLock()).toBe(false);
    portable.close();
    expect(lock.withLockSync(() => lock.tryQuickLock())).toBe(false);
    expect(lock.tryQuickLock()).toBe(true);
  });
});
