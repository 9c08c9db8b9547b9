import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { createLogger, getContext, json, withContext } from '../../index.js';
import { sinkConformance } from '../../testing/index.js';
import { Backoff } from './backoff.js';
import { networkSink } from './network-sink.js';
import { Queue } from './queue.js';

const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });
const numbered = (count, from = 0) => Array.from({ length: count }, (_, n) => String(from + n));
const never = () => new Promise(() => {});
const down = () => Promise.reject(new Error('down'));

/** `server.answer` decides on each batch. Those that it has nothing against are stored. */
function setUp({ answer, transport, hasFallback = true, logger, ...options } = {}) {
  const server = { answer, stored: [], attempts: [], closes: 0 };
  const fallen = [];
  const errors = [];
  const fallback = hasFallback ? (record) => fallen.push(record) : undefined;
  const sink = networkSink(
    'test',
    { fallback, ...options },
    {
      batchSize: 4096,
      onBreak: (listener) => (server.break = listener),
      async send(batch, signal) {
        const messages = batch.records().map(({ msg }) => msg);
        server.attempts.push({ messages, signal, at: performance.now() });
        const failure = await server.answer?.(messages);
        if (!failure) server.stored.push(...messages);
        return failure;
      },
      close: () => server.closes++,
      ...transport,
    },
  );
  const onError = (error) => errors.push(error);
  const log = createLogger({ sinks: [sink], env: false, onError, ...logger });
  const logAll = (messages) => messages.forEach((message) => log.info(message));
  const fallenMessages = () => fallen.map(({ msg }) => msg);
  const reports = () => errors.map(({ message }) => message);
  return { server, sink, log, logAll, fallen, fallenMessages, errors, reports };
}

describe('conformance', () => {
  const open = () => {
    const stored = [];
    const send = async (batch) => void stored.push(...batch.records().map(({ msg }) => msg));
    const sink = networkSink('test', {}, send);
    return { sink, read: () => stored };
  };
  for (const { name, run } of sinkConformance(open)) test(name, run);
});

test('a log call sends nothing itself; its record follows in a batch, with no flush', async () => {
  const { server, logAll } = setUp();
  logAll(numbered(10));
  expect(server.attempts).toEqual([]);
  await until(() => expect(server.stored).toEqual(numbered(10)));
  expect(server.attempts).toHaveLength(1);
});

test('an outage is reported once, and outlasted', async () => {
  const { server, logAll, reports, fallen } = setUp({ answer: down });
  logAll(numbered(100));
  await until(() => expect(server.attempts.length).toBeGreaterThan(2));
  server.answer = undefined;
  await until(() => expect(server.stored).toEqual(numbered(100)));
  expect(reports()).toEqual(['cannot deliver, and keeps trying: down']);
  expect(fallen).toEqual([]);
});

test('pauses double up to a bound, with jitter', () => {
  const backoff = new Backoff();
  const pauses = Array.from({ length: 2000 }, () => (backoff.fail(), backoff.remaining(false)));
  pauses.slice(0, 6).forEach((pause, index) => expect(pause).toBeLessThanOrEqual(100 << index));
  const late = pauses.slice(10).sort((a, b) => a - b);
  expect(late.at(-1)).toBeLessThanOrEqual(5000);
  expect(late[200]).toBeGreaterThan(2400);
  expect(late.at(-200) - late[200]).toBeGreaterThan(1000);
  backoff.succeed();
  expect(backoff.remaining(false)).toBe(0);
});

test('a flush does not cut short the pause that a server asks for', async () => {
  const answers = [{ kind: 'retry', error: new Error('later'), afterMs: 400 }];
  const { server, log } = setUp({ answer: () => answers.shift() });
  log.info('patient');
  await log.flush();
  expect(server.stored).toEqual(['patient']);
  expect(server.attempts[1].at - server.attempts[0].at).toBeGreaterThan(390);
});

test('what the queue has no room for goes to the fallback at once', async () => {
  const { server, log, logAll, fallenMessages, reports } = setUp({ queueSize: '10KB' });
  logAll(numbered(500));
  const count = fallenMessages().length;
  expect(count).toBeGreaterThan(400);
  await log.close();
  expect([...server.stored, ...fallenMessages()]).toEqual(numbered(500));
  expect(reports()[0]).toBe('the queue of 10000 bytes is full');
  expect(reports().at(-1)).toBe(`the queue had no room for ${count} records`);
});

test('a record that is larger than the queue costs no other', async () => {
  const { server, log, logAll, fallen, reports } = setUp({ queueSize: 1000 });
  logAll(['before', 'x'.repeat(2000), 'after']);
  await log.close();
  expect(server.stored).toEqual(['before', 'after']);
  expect(fallen).toHaveLength(1);
  expect(reports()).toEqual(['a record is larger than the queue of 1000 bytes']);
});

test('at its deadline, a flush gives up what came before it, and no more', async () => {
  const { server, log, logAll, fallenMessages, reports } = setUp({ answer: never, deadline: 50 });
  logAll(numbered(3));
  const flushed = log.flush();
  logAll(['later']);
  await flushed;
  expect(fallenMessages()).toEqual(numbered(3));
  expect(reports()).toEqual(['gave up 3 records: not delivered within 50 ms']);
  expect(server.attempts[0].signal.aborted).toBe(true);
  server.answer = undefined;
  await until(() => expect(server.stored).toEqual(['later']));
});

test('the count of lost records survives the loss of its own announcement', async () => {
  const { server, log, logAll } = setUp({ answer: down, deadline: 20, hasFallback: false });
  logAll(numbered(7));
  await log.flush();
  logAll(numbered(2));
  await log.flush();
  server.answer = undefined;
  logAll(['back']);
  await until(() => expect(server.stored).toHaveLength(2));
  expect(server.stored[1]).toMatch(/^9 records were lost/);
});

test('the fallback gets the record that was logged', async () => {
  const seen = [];
  const { log, fallen } = setUp({
    answer: () => ({ kind: 'refused', error: new Error('no') }),
    filter: (record) => seen.push(record),
    logger: { callSite: true, levels: { audit: 45 } },
  });
  const child = log.getLogger('db').child({ password: 'p', pool: 1 }, { tags: ['slow'] });
  child.log('audit', 'NUL \0 and \ud800', new Error('why'));
  const values = fc.dictionary(fc.string({ unit: 'binary' }), fc.jsonValue());
  for (const value of fc.sample(values, { seed: 8, numRuns: 200 })) log.info('any', { value });
  await log.close();
  expect(fallen.map(json())).toEqual(seen.map(json()));
  expect(fallen[0]).toEqual({ ...seen[0], time: expect.closeTo(seen[0].time, 2) });
});

test('rejected records are found, and given up alone', async () => {
  const bad = ['0', '41', '42', '199'];
  const error = new Error('bad');
  const answer = (messages) =>
    messages.some((message) => bad.includes(message)) ? { kind: 'bad-record', error } : undefined;
  const { server, log, logAll, fallenMessages } = setUp({ answer });
  logAll(numbered(200));
  await log.close();
  expect(fallenMessages()).toEqual(bad);
  expect(server.stored).toEqual(numbered(200).filter((message) => !bad.includes(message)));
});

test('an attempt that hangs is aborted, and followed by a smaller one', async () => {
  const answer = (messages) => (messages.length > 4 ? never() : undefined);
  const { server, log, logAll } = setUp({ answer, timeout: 20 });
  logAll(numbered(8));
  await log.close();
  expect(server.attempts[0].signal.aborted).toBe(true);
  expect(server.stored).toEqual(numbered(8));
});

test('errors carry no credentials', async () => {
  const url = 'postgres://app:hunter2@db/logs';
  const cause = Object.assign(new Error(`cannot reach ${url}`), { code: 'E1', input: url });
  const answer = () => ({ kind: 'refused', error: new AggregateError([cause]) });
  const { log, errors } = setUp({ answer });
  log.info('one');
  await log.close();
  expect(errors[0].message).toContain('cannot reach postgres://app:[redacted]@db/logs');
  expect(process.getBuiltinModule('util').inspect(errors, { depth: 9 })).not.toContain('hunter2');
});

test('delivery runs outside the context of the call', async () => {
  const contexts = [];
  const { log } = setUp({ answer: () => void contexts.push({ ...getContext() }) });
  await withContext({ reqId: 'a' }, () => (log.info('one'), log.flush()));
  expect(contexts).toEqual([{}]);
});

test('a closed sink can be taken up again', async () => {
  const { server, sink, log } = setUp();
  await log.close();
  const next = createLogger({ sinks: [sink], env: false });
  next.info('again');
  await next.close();
  expect(server).toMatchObject({ stored: ['again'], closes: 2 });
});

describe('without acknowledgements', () => {
  test('what was sent just before a break is sent again', async () => {
    const { server, log } = setUp({ transport: { confirm: async () => {} } });
    log.info('unacknowledged');
    await log.flush();
    server.break(new Error('reset'));
    await log.close();
    expect(server.stored).toEqual(['unacknowledged', 'unacknowledged']);
  });

  test('what cannot be confirmed at close is sent again', async () => {
    const confirm = vi.fn().mockImplementationOnce(down);
    const { server, log } = setUp({ transport: { confirm } });
    log.info('unacknowledged');
    await log.close();
    expect(server.stored).toEqual(['unacknowledged', 'unacknowledged']);
    expect(confirm).toHaveBeenCalledTimes(2);
  });

  test('what is still unacknowledged at the deadline goes to the fallback too', async () => {
    const { log, fallenMessages } = setUp({ transport: { confirm: never }, deadline: 50 });
    log.info('unacknowledged');
    await log.close();
    expect(fallenMessages()).toEqual(['unacknowledged']);
  });

  test('once a flush has got through, the pause that it cut short is over', async () => {
    const pauses = vi.spyOn(Backoff.prototype, 'remaining');
    const { server, log } = setUp({ transport: { confirm: async () => {} } });
    server.answer = () => (server.attempts.length < 5 ? down() : undefined);
    log.info('first');
    await log.flush();
    log.info('second');
    expect(pauses).toHaveLastReturnedWith(0);
    pauses.mockRestore();
    await log.close();
  });

  test('a break ends the attempt that is under way', async () => {
    const { server, log } = setUp({ transport: { confirm: async () => {} } });
    server.answer = () => ((server.answer = undefined), server.break(new Error('reset')));
    log.info('unacknowledged');
    await log.close();
    expect(server.attempts.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  });

  test('unacknowledged records are let go with age, and give way to new ones', () => {
    const record = Buffer.from(`[${'1'.repeat(996)}],\n`);
    const queue = new Queue(2000, 4096);
    for (let round = 0; round < 2; round++) {
      expect([queue.add(record), queue.add(record), queue.add(record)]).toEqual([
        true,
        true,
        false,
      ]);
      queue.peek();
      queue.markSent();
    }
    expect([queue.age(), queue.age(), queue.age()]).toEqual([false, false, true]);
    expect(queue.hasUnacknowledged).toBe(false);
  });
});

test('whatever the server does, each record is stored or in the fallback, once', async () => {
  const error = new Error('no');
  const answers = {
    ok: () => undefined,
    down,
    hang: never,
    bad: () => ({ kind: 'bad-record', error }),
    refused: () => ({ kind: 'refused', error }),
  };
  const script = fc.array(fc.constantFrom(...Object.keys(answers)), { maxLength: 8 });
  const bursts = fc.array(fc.tuple(fc.nat(120), fc.boolean()), { minLength: 1, maxLength: 4 });
  const trials = fc.sample(fc.tuple(script, bursts), { seed: 8, numRuns: 60 });
  const run = async ([steps, sizes]) => {
    const answer = () => answers[steps.shift() ?? 'ok']();
    const trial = setUp({ answer, queueSize: '12KB', deadline: 150, timeout: 30 });
    let count = 0;
    for (const [size, isFlushed] of sizes) {
      trial.logAll(numbered(size, count));
      count += size;
      await (isFlushed ? trial.log.flush() : new Promise((resolve) => setTimeout(resolve, 12)));
    }
    await trial.log.close();
    const { stored } = trial.server;
    expect(stored).toEqual(stored.toSorted((a, b) => a - b));
    expect([...stored, ...trial.fallenMessages()].sort((a, b) => a - b)).toEqual(numbered(count));
  };
  await Promise.all(trials.map(run));
});

test.each([
  ['a Response that is not ok', new Response('', { status: 503 }), 2],
  ['an error of an unknown kind', { kind: 'rety', error: new Error('down') }, 2],
  ['an error of no kind', { data: null, error: { code: 7 } }, 2],
  ['a Response that is ok', new Response(''), 1],
  ["a client's result without an error", { kind: 'ack', error: null }, 1],
])('a send that resolves to %s is made the right number of times', async (_, result, attempts) => {
  const results = [result];
  const { server, log, fallen } = setUp({ answer: () => results.shift(), deadline: 50_000 });
  log.info('m');
  await log.close();
  expect([server.attempts.length, fallen]).toEqual([attempts, []]);
});
