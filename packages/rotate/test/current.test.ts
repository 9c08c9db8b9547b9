// When a journaled record reaches the file itself.
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileLock } from '@log/lock';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startBatching } from './support/batching.js';
import { readMessages, stateFolder } from './support/files.js';
import { WITHOUT_ADDONS } from './support/random-kills.js';
import * as setup from './support/setup.js';

const { eventually, newWriterGroup, numbered, open, setClock, temporaryLog } = setup;
const START = Date.UTC(2026, 2, 29);

/** Logs `burst` records every `gap` milliseconds. Gives how many calls returned before the write. */
function countLate({ bursts, burst, gap, level = 'info' }, options) {
  const path = temporaryLog();
  setClock(START);
  const { log } = open(path, { format: ({ msg }) => msg, ...options });
  let late = 0;
  for (let count = 1; count <= bursts * burst; count++) {
    setClock(START + Math.floor((count - 1) / burst) * gap);
    log[level]('');
    if (fs.statSync(path).size < count) late++;
  }
  return late;
}

test.each([
  { bursts: 300, burst: 1, gap: 10 },
  { bursts: 15, burst: 20, gap: 200 },
])('100 records a second are in the file at once, in bursts of $burst', (pace) => {
  expect(countLate(pace)).toBe(0);
});

test.each(['info', 'error'])('a flood at %s is batched', (level) => {
  expect(countLate({ bursts: 100, burst: 10, gap: 1, level })).toBeGreaterThan(900);
});

test('a flushLevel that the user has set holds in a flood too', () => {
  expect(
    countLate({ bursts: 1, burst: 200, gap: 1, level: 'error' }, { flushLevel: 'error' }),
  ).toBe(0);
});

test("'buffered' holds even a single record back", () => {
  expect(countLate({ bursts: 1, burst: 1, gap: 1 }, { durability: 'buffered' })).toBe(1);
});

test('in a flood, the first error is written at once, and after it so is everything', async () => {
  const path = temporaryLog();
  setClock(START);
  const { log } = open(path);
  await startBatching(log);
  log.info('waits');
  expect(readMessages(path)).toEqual([]);
  log.error('failed');
  expect(readMessages(path)).toEqual(['waits', 'failed']);
  setClock(START + 200);
  for (const message of numbered(20)) log.info(message);
  expect(readMessages(path)).toHaveLength(22);
});

test.each([{}, WITHOUT_ADDONS])(
  'ten records and SIGTERM leave ten in the file: %j',
  async (how) => {
    const group = newWriterGroup();
    await group.start({ count: 10, end: 'SIGTERM' }, how).ended;
    expect(group.audit().records).toBe(10);
  },
);

describe('a timed batch that finds the lock taken', () => {
  async function setUp(lockTimeout) {
    const path = temporaryLog();
    setClock(START);
    const opened = open(path, { lockTimeout });
    await startBatching(opened.log);
    const other = fileLock(join(stateFolder(path), 'lock')).lockSync();
    onTestFinished(() => other.close());
    opened.log.info('waits');
    return { path, other, ...opened };
  }

  test('lets the event loop turn, and moves when the lock is free', async () => {
    // If it waited for the lock, this thread could never free that.
    const { path, other, errors } = await setUp(Infinity);
    await setTimeout(100);
    expect(readMessages(path)).toEqual([]);
    other.unlock();
    await expect.poll(() => readMessages(path), eventually).toEqual(['waits']);
    expect(errors).toEqual([]);
  });

  test('goes without the lock after lockTimeout, and says so', async () => {
    const { path, errors } = await setUp(30);
    await expect.poll(() => readMessages(path), eventually).toEqual(['waits']);
    expect(errors).toMatchObject([{ code: 'ELOCKTIMEOUT', holder: { pid: process.pid } }]);
  });
});
