import fs from 'node:fs';
import { listLogFiles, recover } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { killAtRandom, randomNumbers, WITHOUT_ADDONS } from './support/random-kills.js';
import { recordsOf, writersFiles } from './support/files.js';
import { eventually, newWriterGroup, open, temporaryLog } from './support/setup.js';

describe.each([
  ['mapped', {}],
  ['written', WITHOUT_ADDONS],
])('writers with a %s journal', (kind, how) => {
  test('share one log among eight, with gzip and a short period', async () => {
    const group = newWriterGroup({ maxSize: 30_000, every: '1s', compress: true });
    const plan = { count: 500, pauseEvery: 25, errorEvery: 40, systemReport: true };
    for (let index = 0; index < 6; index++) group.start(plan, how);
    group.start(plan, { isThread: true });
    group.start({ ...plan, options: { durability: 'buffered' } }, { isThread: true });
    await group.ended();
    expect(group.writers[0].messages).toEqual([kind]);
    expect(group.writers.map(({ errors }) => errors).join('')).toBe('');
    expect(group.audit().records).toBe(4000);
    const files = listLogFiles(group.path);
    expect(files.filter((file) => !file.endsWith('.gz'))).toEqual([group.path]);
    for (const file of files) expect(recordsOf(file)[0].msg).toBe('system report');
    expect(writersFiles(group.path)).toEqual([]);
  });

  test('lose nothing when they are killed at random', async () => {
    const kinds = [how, how, { isThread: true }];
    const plan = { kills: 12, random: randomNumbers(7), kinds, maxRecords: 500 };
    expect((await killAtRandom(temporaryLog(), plan)).records).toBeGreaterThan(0);
  });

  // Windows has no signal that suspends a process.
  test.skipIf(process.platform === 'win32').each([
    ['before write', 'resumed'],
    ['before write', 'killed'],
    ['rename log', 'resumed'],
    ['create log', 'resumed'],
  ])('go on while the holder is suspended at "%s", and after it is %s', async (step, fate) => {
    const group = newWriterGroup({ maxSize: 2000, compress: true, lockTimeout: 50 });
    const fault = { at: [step, 2], signal: 'SIGSTOP' };
    const holder = group.start({ count: 50, errorEvery: 5, fault }, how);
    await holder.waitForMessage('stopped');
    const other = group.start({ count: 100, errorEvery: 5, options: { compress: false } }, how);
    await other.ended;
    expect(other.errors).toContain(`pid ${holder.thread.pid}, thread 0`);
    if (fate === 'killed') await holder.kill();
    else await resume(holder);
    await group.start({ count: 50 }, how).ended;
    expect(group.audit({ maxSize: Infinity }).records).toBeGreaterThanOrEqual(150);
    expect(fs.statSync(group.path).size).toBeLessThanOrEqual(2000);
  });

  // Windows has no signal that suspends a process.
  test.skipIf(process.platform === 'win32')(
    'keep an archive plain for as long as a writer without the lock has it open',
    async () => {
      const group = newWriterGroup();
      const suspend = (options) =>
        group.start(
          { count: 1, errorEvery: 1, options, fault: { at: ['before write'], signal: 'SIGSTOP' } },
          how,
        );
      const holder = suspend({});
      await holder.waitForMessage('stopped');
      const unlocked = suspend({ lockTimeout: 10 });
      await unlocked.waitForMessage('stopped');
      await resume(holder);

      const { log, sink, errors } = open(group.path, { compress: true });
      sink.rotate();
      await log.close();
      expect(String(errors)).toContain('may still have it open');
      await resume(unlocked);
      await open(group.path, { compress: true }).log.close();
      expect(listLogFiles(group.path)[0]).toMatch(/\.gz$/);
      expect(group.audit().records).toBe(2);
    },
  );
});

// Windows has no signal that suspends a process.
test.skipIf(process.platform === 'win32')(
  'a batch that was written behind others, by a holder that then died, is found',
  async () => {
    const group = newWriterGroup({ lockTimeout: 50 });
    const fault = { at: ['before write'], signal: 'SIGSTOP', thenAt: ['after write'] };
    const holder = group.start({ count: 5, errorEvery: 5, isFlood: true, fault });
    await holder.waitForMessage('stopped');
    await group.start({ count: 10_000 }).ended;
    await resume(holder);
    expect(recover(group.path)).toEqual([{ ...holder.thread, records: 0 }]);
    group.audit();
  },
);

// Windows has no signal that suspends a process.
test.skipIf(process.platform === 'win32')(
  'a batch that was written without the lock is found after its file has rotated',
  async () => {
    const group = newWriterGroup({ maxSize: 500, lockTimeout: 50 });
    const stop = { at: ['rename log'], signal: 'SIGSTOP' };
    const holder = group.start({ count: 10, errorEvery: 1, fault: stop });
    await holder.waitForMessage('stopped');
    const unlocked = group.start({ count: 5, errorEvery: 5, fault: { at: ['after write'] } });
    await unlocked.ended;
    await resume(holder);
    recover(group.path);
    expect(group.audit({ maxSize: Infinity }).notes).toMatchObject([{ recovered: 0 }]);
  },
);

/** A writer reports that it has stopped just before it does, so the signal is sent repeatedly. */
async function resume(writer) {
  await expect.poll(() => writer.runner.kill('SIGCONT'), eventually).toBe(false);
  await writer.ended;
}
