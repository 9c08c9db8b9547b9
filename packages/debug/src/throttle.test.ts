import { memorySink, sinkConformance } from '@log/core/testing';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { ownTree, runProgram } from '../test/support.js';
import { throttle } from './throttle.js';

const HOUR = 3_600_000;
const throttled = (options) => ownTree((sink) => throttle(sink, { interval: HOUR, ...options }));

const checks = sinkConformance(() => {
  const sink = memorySink();
  return { sink: throttle(sink), read: () => sink.messages };
});
for (const { name, run } of checks) test(name, run);

test('each level, logger and message has its own limit, and a flush gives the count', async () => {
  const { log, sink } = throttled({ limit: 2 });
  for (let index = 0; index < 5; index++) log.getLogger('db').warn('slow', { index });
  log.warn('slow');
  log.getLogger('db').error('slow');
  await log.flush();
  await log.flush();
  expect(sink.messages).toEqual(['slow', 'slow', 'slow', 'slow', 'left out 3 records like: slow']);
  expect(sink.records[4]).toMatchObject({ level: 'warn', logger: 'db', fields: { leftOut: 3 } });
});

test('it samples beyond the limit', () => {
  const { log, sink } = throttled({ limit: 2, sample: 10 });
  for (let index = 1; index <= 30; index++) log.info('tick', { index });
  expect(sink.records.map(({ fields }) => fields.index)).toEqual([1, 2, 12, 22]);
});

test('the count comes by itself when the interval ends, and records pass again', async () => {
  const { log, sink } = throttled({ limit: 1, interval: 50 });
  let sent = 0;
  while (sink.records.length === sent) log.info('tick', { sent: ++sent });
  await vi.waitFor(() => expect(sink.messages.at(-1)).toBe('left out 1 record like: tick'), 30_000);
  await vi.waitFor(() => (log.info('tick'), expect(sink.messages.at(-1)).toBe('tick')), 30_000);
});

test('a key names the kind, sees no secret, and may throw', () => {
  const { log, sink, errors } = throttled({ limit: 1, key: ({ fields }) => fields.user.token });
  log.info('one', { user: { token: 'a' } });
  log.info('two', { user: { token: 'b' } });
  log.info('three');
  expect([sink.messages, errors.length]).toEqual([['one', 'three'], 1]);
});

test('the count shows the message redacted and short; long messages are told apart', async () => {
  const { log, sink } = ownTree((inner) => throttle(inner, { limit: 1, interval: HOUR }), {
    redact: { patterns: ['email'] },
  });
  for (const end of 'aab') log.info(`ada@example.com ${'x'.repeat(300)}${end}`);
  await log.close();
  expect(sink.messages).toHaveLength(3);
  expect(sink.messages[2]).toMatch(/^left out 1 record like: \[redacted\] x+…\[cut: \d+ more/);
});

test('a flood stays limited among any number of other kinds, whose counts are not lost', async () => {
  const { log, sink } = throttled({ limit: 1 });
  for (let index = 0; index < 10_000; index++)
    for (const msg of ['flood', index, index]) log.info(msg);
  await log.close();
  expect(sink.messages.filter((msg) => msg === 'flood')).toHaveLength(1);
  expect(sink.records.reduce((sum, { fields }) => sum + (fields.leftOut ?? 1), 0)).toBe(30_000);
});

test('an interval too long for a timer does not give the count at once', async () => {
  const { log, sink } = throttled({ limit: 1, interval: 30 * 24 * HOUR });
  log.info('tick');
  log.info('tick');
  await new Promise((resolve) => setTimeout(resolve, 5));
  expect(sink.messages).toEqual(['tick']);
});

test('every record is written or counted', async () => {
  const options = fc.record({
    limit: fc.integer({ min: 1, max: 4 }),
    sample: fc.option(fc.integer({ min: 1, max: 4 }), { nil: undefined }),
  });
  await fc.assert(
    fc.asyncProperty(options, fc.array(fc.nat(3), { size: 'medium' }), async (chosen, steps) => {
      const { log, sink } = throttled(chosen);
      for (const step of steps) await (step === 0 ? log.flush() : log.info(step));
      await log.close();
      const total = sink.records.reduce((sum, { fields }) => sum + (fields.leftOut ?? 1), 0);
      expect(total).toBe(steps.filter(Boolean).length);
    }),
    { seed: 6, numRuns: 50 },
  );
});

test.each(['', 'process.exit()'])('it keeps no process alive, and counts at exit: %s', (ending) => {
  const { status, messages } = runProgram(`
    const sink = core.stdoutSink({ durability: 'buffered' });
    const log = core.configure({ sinks: [debug.throttle(sink, { limit: 1, interval: ${HOUR} })] });
    for (let index = 0; index < 4; index++) log.info('tick');
    ${ending}`);
  expect([status, messages]).toEqual([0, ['tick', 'left out 3 records like: tick']]);
});
