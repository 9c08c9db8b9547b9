import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLogger, fileSink } from '@log/core';
import { fileLock, lockedSink, LockTimeoutError } from '@log/lock';
import { beforeEach, expect, test, vi } from 'vitest';

let folder, path;
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'log-lock-'));
  path = join(folder, 'sink.lock');
  return () => fs.rmSync(folder, { recursive: true, force: true });
});

const isLocked = () => fileLock(path).holder() !== undefined;

test('holds the lock while the sink writes, and no longer', () => {
  const seen = [];
  const log = createLogger({
    sinks: [lockedSink(({ msg }) => seen.push([msg, isLocked()]), path)],
  });
  log.info('one');
  expect(seen).toEqual([['one', true]]);
  expect(isLocked()).toBe(false);
});

test('empties a buffering sink before it unlocks', async () => {
  const file = join(folder, 'app.log');
  const log = createLogger({
    sinks: [lockedSink(fileSink(file, { durability: 'buffered' }), path)],
  });
  log.info('one');
  expect(fs.readFileSync(file, 'utf8')).toContain('"one"');
  await log.close();
});

test('holds the lock until the last asynchronous write has settled', async () => {
  const seen = [];
  const slow = () => new Promise(setImmediate).then(() => seen.push(isLocked()));
  const log = createLogger({ sinks: [lockedSink(slow, path)] });
  log.info('one');
  log.info('two');
  await log.flush();
  expect(seen).toEqual([true, true]);
  await expect.poll(isLocked).toBe(false);
});

test('unlocks after a sink that throws', () => {
  const onError = vi.fn();
  const broken = () => JSON.parse('');
  createLogger({ sinks: [lockedSink(broken, path)], onError }).info('one');
  expect(onError).toHaveBeenCalledOnce();
  expect(isLocked()).toBe(false);
});

test('waits once for a stuck holder, says so once, and loses nothing', () => {
  const [sink, onError] = [vi.fn(), vi.fn()];
  const lock = fileLock(path, { timeout: 10 });
  const log = createLogger({ sinks: [lockedSink((record) => sink(record), lock)], onError });
  const waits = vi.spyOn(lock, 'lockSync');
  fileLock(path).withLockSync(() => ['one', 'two', 'three'].forEach((msg) => log.info(msg)));
  expect(sink).toHaveBeenCalledTimes(3);
  expect(waits).toHaveBeenCalledOnce();
  expect(onError.mock.calls).toEqual([[expect.any(LockTimeoutError), expect.anything()]]);
});

test('lets a program log inside the lock that it shares with the sink', () => {
  const [messages, lock] = [[], fileLock(path)];
  const log = createLogger({ sinks: [lockedSink(({ msg }) => messages.push(msg), lock)] });
  lock.withLockSync(() => {
    log.info('inside');
    expect(lock.held).toBe(true);
  });
  expect(messages).toEqual(['inside']);
});

test('names what is wrong at set-up', () => {
  expect(() => lockedSink(() => {}, {})).toThrow('"lock" must be a fileLock');
  expect(() => lockedSink(7, path)).toThrow('"sink" must be');
  expect(() => lockedSink(() => {}, folder)).toThrow(/EISDIR|not a regular file/);
});
