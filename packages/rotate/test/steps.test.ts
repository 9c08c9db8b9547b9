// Kills a writer at each of its steps in turn, until it gets through alive.
import fs from 'node:fs';
import { listLogFiles, recover } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { WITHOUT_ADDONS } from './support/random-kills.js';
import { writersFiles } from './support/files.js';
import { newWriterGroup, open } from './support/setup.js';

const SLOW = { timeout: 300_000 };

/** `trial` gives the writer that it has set to die at the step. Gives the names of the steps. */
async function atEveryStep(trial) {
  const names = new Set();
  for (let at = 1; ; at++) {
    const { messages } = await trial(at).catch((cause) => {
      throw new Error(`after a death at step ${at}`, { cause });
    });
    const [, name] = /^stopped: (.*)/.exec(messages.at(-1)) ?? [];
    if (name === undefined) return [...names];
    names.add(name);
  }
}

describe.each([
  ['mapped', {}],
  ['written', WITHOUT_ADDONS],
])('with a %s journal', (_, how) => {
  test.each([
    ['set-up and single records', { count: 2, maxPadding: 1 }, 250],
    ['batches', { count: 6, errorEvery: 3, isFlood: true }, 1000],
  ])('%s and a rotation, beside a sibling that goes on', SLOW, async (_, plan, maxSize) => {
    const steps = await atEveryStep(async (at) => {
      const group = newWriterGroup({ maxSize });
      const { log, errors } = open(group.path, group.options);
      const victim = group.start({ ...plan, fault: { at } }, how);
      await victim.ended;
      for (let index = 0; index < 12; index++) log.error('sibling');
      await log.close();
      recover(group.path);
      expect([group.audit().others.length, errors, writersFiles(group.path)]).toEqual([12, [], []]);
      return victim;
    });
    expect(steps).toEqual(expect.arrayContaining(['mid-write', 'after write', 'rename log']));
  });
});

test('a rotation and its gzip, which the next open repairs', SLOW, async () => {
  const steps = await atEveryStep(async (at) => {
    const group = newWriterGroup({ maxSize: 1000, compress: true });
    fs.writeFileSync(group.path, `${JSON.stringify({ msg: 'x'.repeat(950) })}\n`);
    const victim = group.start({ count: 1, fault: { at } });
    await victim.ended;
    const { log, errors } = open(group.path, group.options);
    await log.close();
    group.audit();
    const plain = listLogFiles(group.path).filter((file) => !file.endsWith('.gz'));
    expect([plain, errors, writersFiles(group.path)]).toEqual([[group.path], [], []]);
    return victim;
  });
  expect(steps).toEqual(expect.arrayContaining(['rename log', 'rename', 'unlink']));
});

test('a recovery that completes a line and rotates', SLOW, async () => {
  const steps = await atEveryStep(async (at) => {
    const group = newWriterGroup({ maxSize: 1000 });
    const dead = group.start({
      count: 8,
      errorEvery: 8,
      isFlood: true,
      fault: { at: ['mid-write'] },
    });
    await dead.ended;
    const recoverer = group.start({ isRecovery: true, fault: { at } });
    await recoverer.ended;
    recover(group.path);
    expect(group.audit().notes).toMatchObject([{ writer: dead.thread }]);
    expect(writersFiles(group.path)).toEqual([]);
    return recoverer;
  });
  expect(steps).toEqual(expect.arrayContaining(['mid-write', 'rename log', 'unlink']));
});

test('a sibling whose lines are the very same is not taken for the dead writer', async () => {
  const group = newWriterGroup();
  const { log } = open(group.path, { format: ({ msg }) => msg });
  await group.start({
    count: 3,
    errorEvery: 3,
    isPlain: true,
    isFlood: true,
    fault: { at: ['before write'] },
  }).ended;
  for (let index = 0; index < 3; index++) log.error('record');
  await log.close();
  recover(group.path);
  expect(fs.readFileSync(group.path, 'utf8').match(/^record$/gm)).toHaveLength(6);
});
