import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { fileLock } from '@log/lock';
import { formatHolder, holderStatus, lockStatus } from '@log/lock/internal';
import { beforeEach, describe, expect, test } from 'vitest';
import { editClaim, fixture, hold, isLinux, kill, run, temporaryFolder } from './helpers.js';

const PORTABLE = { kind: 'portable' };

let folder, path;
beforeEach(() => {
  folder = temporaryFolder();
  path = join(folder, 'job.lock');
});

const isFree = () => fileLock(path, PORTABLE).holder() === undefined;
const becomesFree = () => expect.poll(isFree, { timeout: 30_000 }).toBe(true);
const inClaims = (ending) =>
  join(
    `${path}.claims`,
    fs.readdirSync(`${path}.claims`).find((name) => name.includes(ending)),
  );

describe.runIf(isLinux)('a holder of the portable lock', () => {
  test('is dead when its pid now belongs to another process', async () => {
    await kill(await hold(path, PORTABLE));
    editClaim(path, { pid: process.pid, task: process.pid, socket: '' });
    expect(isFree()).toBe(true);
  });

  test.each([
    ['/proc', { socket: '' }],
    ['its socket', { namespace: '1-1' }],
  ])('with another boot id is judged by %s', async (_, changes) => {
    const child = await hold(path, PORTABLE);
    editClaim(path, { boot: '0', ...changes });
    expect(isFree()).toBe(false);
    await kill(child);
    await becomesFree();
  });

  test('from before a restart is dead, even if its ids and start time recur', async () => {
    await kill(await hold(path, PORTABLE));
    const [, pid, , , , , task, started] = formatHolder(0).split(',');
    editClaim(path, { boot: '0', pid, task, started });
    await becomesFree();
  });

  test.each([1, 150])('is judged by its socket in a folder of %i letters', async (depth) => {
    path = join(folder, 'x'.repeat(depth), 'job.lock');
    const child = await hold(path, PORTABLE);
    editClaim(path, { namespace: '1-1' });
    child.kill('SIGSTOP');
    expect(isFree()).toBe(false);
    await kill(child);
    await becomesFree();
  });

  test('is not dead because its socket is missing, or is no socket', async () => {
    await hold(path, PORTABLE);
    editClaim(path, { namespace: '1-1' });
    const socket = inClaims('.socket');
    fs.rmSync(socket);
    expect(isFree()).toBe(false);
    fs.writeFileSync(socket, '');
    expect(isFree()).toBe(false);
  });

  test('leaves its socket as proof when its thread ends in good order', async () => {
    const worker = new Worker(fixture('holder'), { argv: [path, JSON.stringify(PORTABLE)] });
    await once(worker, 'message');
    await worker.terminate();
    editClaim(path, { namespace: '1-1' });
    await becomesFree();
  });

  test('that died without a claim leaves no socket for good', async () => {
    await kill(await hold(path, PORTABLE));
    fs.rmSync(inClaims('exclusive'));
    fs.utimesSync(inClaims('.socket'), 0, 0);
    const tidy = () => fileLock(path).withLockSync(() => fs.readdirSync(folder));
    await expect.poll(tidy, { timeout: 30_000 }).toEqual(['job.lock']);
  });
});

test.runIf(isLinux)('a flock that outlives its worker keeps nobody out', async () => {
  const worker = new Worker(fixture('holder'), { argv: [path, '{}'], trackUnmanagedFds: false });
  await once(worker, 'message');
  expect(fileLock(path).tryLock()).toBe(false);
  await worker.terminate();
  await expect.poll(() => lockStatus(path), { timeout: 30_000 }).toBe('abandoned');
  expect(fileLock(path).holder()).toBeUndefined();
  expect(fileLock(path).withLockSync(() => run('try', [path, '{}']))).toBe(false);
  expect(run('try', [path, '{}'])).toBe(true);
});

test.runIf(isLinux).each([
  ['this thread', {}, 'running'],
  ['another start time', { 7: '1' }, 'dead'],
  ['another boot id', { 4: '0' }, 'unknown'],
  ['another namespace', { 5: '1-1' }, 'unknown'],
  ['another boot id and namespace', { 4: '0', 5: '1-1' }, 'unknown'],
  ['no pid', { 1: '' }, 'unknown'],
])('holderStatus of %s', (_, changes, status) => {
  const text = Object.assign(formatHolder(0).split(','), changes).join();
  expect(holderStatus(text, folder)).toBe(status);
});

test('holderStatus knows nothing of another machine in a folder that it cannot examine', () => {
  expect(holderStatus('0,1,0,elsewhere,0,1-1,1,1,', join(folder, 'missing'))).toBe('unknown');
});
