import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { listLogFiles, recover } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { linesOf, messagesOf, readMessages, stateFolder } from './support/files.js';
import * as setup from './support/setup.js';

const { eventually, fillDisk, intercept, numbered, open, systemError, temporaryLog } = setup;
const format = ({ msg }) => msg;

describe.each(['journaled', 'buffered', 'written'])('%s', (durability) => {
  const deletions = [
    ['deleted', (path) => fs.rmSync(path)],
    ['deleted with its folder', (path) => fs.rmSync(dirname(path), { recursive: true })],
  ];
  test.each([
    ['moved', (path) => fs.renameSync(path, `${path}.1`)],
    ['truncated', (path) => fs.truncateSync(path)],
    // On Windows, Node.js 20 cannot take the name from a file that is open.
    ...(process.platform === 'win32' ? [] : deletions),
  ])('goes on at the path after the file is %s', async (_, harm) => {
    const path = temporaryLog('logs/app.log');
    const { log, sink, errors } = open(path, { durability }, { systemReport: true });
    log.error('before');
    harm(path);
    log.error('after');
    expect(messagesOf(path)).toEqual(['system report', 'after']);
    sink.rotate();
    await log.flush();
    expect([listLogFiles(path).length, errors]).toEqual([2, []]);
  });

  test('resumes on a fresh line after a full disk, with the number lost', async () => {
    const path = temporaryLog();
    const { log, errors } = open(path, { durability, format });
    const messages = numbered(6000);
    const makeRoom = fillDisk(path, 12);
    for (const message of messages) log.info(message);
    await log.flush();
    makeRoom();
    log.info('after');
    await log.flush();
    const [first, torn, ...rest] = linesOf(path);
    const kept = [first, ...rest.filter((line) => line.startsWith('record '))];
    const lost = rest.filter((line) => line.includes(' lost: ')).map((line) => parseInt(line));
    expect([torn, errors[0].code]).toEqual(['rec', 'ENOSPC']);
    expect(kept).toEqual(messages.slice(0, kept.length));
    expect(rest).toContain('after');
    expect(lost.reduce((sum, count) => sum + count, kept.length)).toBe(messages.length);
  });
});

test('a journal that could not be emptied at the close is recovered later', async () => {
  const path = temporaryLog();
  const { log, errors } = open(path);
  const makeRoom = fillDisk(path, 0);
  log.info('kept');
  await log.close();
  expect(String(errors)).toContain('the last records wait in');
  makeRoom();
  expect(recover(path)).toMatchObject([{ pid: process.pid, records: 1 }]);
  expect(readMessages(path)[0]).toBe('kept');
});

test.each(['EPERM', 'EBUSY'])(
  'appends through %s, reports once, and rotates later',
  async (code) => {
    const path = temporaryLog();
    const { log, errors } = open(path, { maxSize: 200 });
    const allowRenames = intercept('renameSync', () => {
      throw systemError(code);
    });
    for (const message of numbered(20)) log.error(message);
    await log.flush();
    expect([messagesOf(path), errors]).toMatchObject([numbered(20), [{ code }]]);
    allowRenames();
    const writeAndCount = () => (log.error('more'), listLogFiles(path).length);
    await expect.poll(writeAndCount, eventually).toBe(2);
    expect(errors).toHaveLength(1);
  },
);

test('appends when the lock fails, to an onError that logs', async () => {
  const path = temporaryLog();
  const onError = (error) => log.error(error.code);
  const { log } = open(path, { maxSize: 20, format }, { onError });
  const mendLock = intercept('lstatSync', (stat, file, ...rest) => {
    if (file === join(stateFolder(path), 'lock')) throw systemError('EIO');
    return stat(file, ...rest);
  });
  for (const message of numbered(3)) log.error(message);
  await log.flush();
  mendLock();
  log.error('after');
  expect(listLogFiles(path).map(linesOf)).toEqual([[...numbered(3), 'EIO'], ['after']]);
});

test('appends, and touches no state, once a newer version has taken the log over', async () => {
  const path = temporaryLog();
  const state = join(stateFolder(path), 'state.json');
  const { log, errors } = open(path, { maxSize: 200 });
  fs.writeFileSync(state, '{"version":2}');
  for (const message of numbered(3)) log.error(message);
  await log.close();
  expect([messagesOf(path), errors.length]).toEqual([numbered(3), 1]);
  expect(fs.readFileSync(state, 'utf8')).toBe('{"version":2}');
});

test('starts on a fresh line after a torn one', () => {
  const path = temporaryLog();
  fs.writeFileSync(path, 'torn');
  open(path, { format }).log.error('whole');
  expect(linesOf(path)).toEqual(['torn', 'whole']);
});

test('reopen() lets go of a file that was moved', () => {
  const path = temporaryLog();
  const { log, sink } = open(path);
  log.error('before');
  fs.renameSync(path, `${path}.1`);
  sink.reopen();
  expect([messagesOf(`${path}.1`), messagesOf(path)]).toEqual([['before'], []]);
});

test('rotate() and reopen() after the close create nothing', async () => {
  const path = temporaryLog();
  const { log, sink } = open(path);
  await log.close();
  fs.rmSync(path);
  sink.rotate();
  sink.reopen();
  expect(fs.existsSync(path)).toBe(false);
});
