import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { streamSink, withContext } from '@log/core';
import { memorySink, sinkConformance } from '@log/core/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ownTree, runProgram } from '../../test/support.js';
import { withTags } from '../tags.js';
import { flightRecorder } from './flight-recorder.js';

const recording = (options?, treeOptions?) =>
  ownTree((sink) => flightRecorder(sink, options), treeOptions);

describe('with nothing held back', () => {
  const checks = sinkConformance(() => {
    const sink = memorySink();
    return { sink: flightRecorder(sink, { holdBelow: 'trace' }), read: () => sink.messages };
  });
  for (const { name, run } of checks) test(name, run);
});

test('a failing request shows its own trail, once, and a good one none', async () => {
  const { log, sink } = recording();
  const serve = (id, fails) =>
    withContext({ id }, async () => {
      log.trace(`${id} a`);
      await setImmediate();
      withContext({ step: 1 }, () => log.debug(`${id} b`));
      log.warn(`${id} slow`);
      await setImmediate();
      if (fails) withContext({ step: 2 }, () => log.error(`${id} failed`));
      if (fails) log.fatal(`${id} again`);
    });
  log.debug('outside');
  await Promise.all([serve('good', false), serve('bad', true)]);
  await log.close();
  expect(sink.messages).toEqual([
    'good slow',
    'bad slow',
    'bad a',
    'bad b',
    'bad failed',
    'bad again',
  ]);
  expect(sink.records[2].time).toBeLessThan(sink.records[0].time);
});

test('tags neither join contexts nor make one', () => {
  const { log, sink } = recording();
  withTags('worker', () => {
    log.debug('started');
    withContext({ job: 1 }, () => log.debug('one'));
    withContext({ job: 2 }, () => (withTags('db', () => log.debug('two')), log.error('failed')));
  });
  log.error('outside');
  expect(sink.messages).toEqual(['two', 'failed', 'started', 'outside']);
});

test('"by" groups by a field of the call, the child or the context', () => {
  const { log, sink } = recording({ by: 'job' });
  withContext({ worker: 1 }, () => {
    log.debug('call', { job: 1 });
    log.child({ job: 1 }).debug('child');
    withContext({ job: 2 }, () => log.debug('other'));
    log.debug('no job');
    withContext({ job: 1 }, () => log.error('failed'));
  });
  expect(sink.messages).toEqual(['call', 'child', 'failed']);
});

test('held records are redacted, cut, and show values as they were at the call', () => {
  const { log, sink } = recording({}, { limits: { string: 10 } });
  const cart = { items: ['tea'], password: 'hunter2', note: 'x'.repeat(11) };
  log.debug('cart', { cart });
  cart.items.push('pot');
  log.error('failed');
  expect(sink.records[0].fields.cart).toEqual({
    items: ['tea'],
    password: '[redacted]',
    note: 'xxxxxxxxxx…[cut: 1 more characters]',
  });
});

test('a held record gives the line that it would have given at once', () => {
  const name = fc.oneof(fc.string(), fc.constantFrom('msg', 'src', 'tags', 'token', '__proto__'));
  const anything = fc.anything({ withMap: true, withBigInt: true, withUnicodeString: true });
  const fields = fc.dictionary(
    name,
    anything.filter((value) => value !== undefined),
  );
  const [direct, held] = [[], []];
  const into = (lines) =>
    streamSink(new Writable({ write: (line, _, done) => (lines.push(String(line)), done()) }));
  const { log } = ownTree(undefined, {
    sinks: [into(direct), flightRecorder(into(held))],
    callSite: true,
  });
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary' }),
      fields,
      fields,
      fc.array(fc.string()),
      (msg, bound, own, tags) => {
        log.getLogger('db').child(bound, { tags }).debug(own, msg);
        log.error('now');
        const parsed = (lines) => lines.splice(0).map((line) => JSON.parse(line));
        expect(parsed(held)).toEqual(parsed(direct));
      },
    ),
    { seed: 6, numRuns: 200 },
  );
});

test('a context keeps its newest records, and a busy one does not push out another', () => {
  const { log, sink } = recording({ maxRecords: 3, maxBytes: 4096 });
  log.debug('outside');
  withContext({}, () => {
    for (let index = 0; index < 1000; index++) log.debug(`${index}`);
    log.debug('x'.repeat(3000));
    log.error('failed');
  });
  log.error('too');
  expect(sink.messages).toEqual(['997', '998', '999', 'failed', 'outside', 'too']);
});

test('whatever was evicted, a trail is the end of its own context', () => {
  const step = fc.record({
    job: fc.nat(5),
    size: fc.nat(600),
    fails: fc.nat(9).map((n) => n === 0),
  });
  fc.assert(
    fc.property(fc.array(step, { minLength: 100, maxLength: 200 }), (steps) => {
      const { log, sink, errors } = recording({ by: 'job', maxRecords: 4, maxBytes: 2500 });
      const logged = Array.from({ length: 6 }, () => []);
      steps.forEach(({ job, size, fails }, index) => {
        log.debug(String(index), { job, text: 'x'.repeat(size) });
        logged[job].push(String(index));
        if (!fails) return;
        log.error('failed', { job });
        const trail = sink.messages.slice(0, -1);
        expect([1, 2, 3, 4]).toContain(trail.length);
        expect(trail).toEqual(logged[job].splice(0).slice(-trail.length));
        sink.clear();
      });
      expect(errors).toEqual([]);
    }),
    { seed: 6, numRuns: 40 },
  );
});

test('the levels can be chosen, and wrong options throw', () => {
  const { log, sink } = recording({ holdBelow: 'warn', trigger: 'warn' });
  log.notice('held');
  expect(sink.messages).toEqual([]);
  log.warn('now');
  expect(sink.messages).toEqual(['held', 'now']);
  expect(() => flightRecorder(sink, { trigger: 'debug' })).toThrow(
    '"trigger" must be info or above',
  );
  expect(() => flightRecorder(sink, { maxRecords: 0 })).toThrow('"maxRecords" must be');
  expect(() => flightRecorder(undefined)).toThrow('"sink" must be');
});

test('all recorders share one crash listener, which goes with the last', async () => {
  const before = process.listenerCount('uncaughtExceptionMonitor');
  const logs = Array.from({ length: 30 }, () => recording().log);
  for (const log of logs) log.debug('held');
  expect(process.listenerCount('uncaughtExceptionMonitor')).toBe(before + 1);
  await Promise.all(logs.map((log) => log.close()));
  expect(process.listenerCount('uncaughtExceptionMonitor')).toBe(before);
});

const PROGRAM = `
  const sink = core.stdoutSink({ durability: 'buffered' });
  const log = core.configure({ level: 'debug', sinks: [debug.flightRecorder(sink)] });
  log.debug('one');
  core.withContext({}, () => log.debug('two'));
  log.debug('three');`;

test.each([
  ['setTimeout(() => { throw new Error("boom"); })', 1, ['one', 'two', 'three']],
  ['core.captureCrashes(); Promise.reject(1)', 1, ['one', 'two', 'three', 'unhandled rejection']],
  ['', 0, []],
])('at the end of a process: %s', (ending, status, messages) => {
  expect(runProgram(PROGRAM + ending)).toMatchObject({ status, messages });
});

test('all contexts together hold no more than maxBytes, and the newest stay', () => {
  const maxBytes = 64 * 1024;
  const { log, sink } = recording({ by: 'job', maxBytes });
  const jobs = Array.from({ length: 1000 }, (_, job) => job);
  const text = 'x'.repeat(1000);
  for (const job of jobs) log.debug('held', { job, text });
  for (const job of jobs) log.error('failed', { job });
  const held = sink.records.filter(({ msg }) => msg === 'held').map(({ fields }) => fields.job);
  expect(held).toEqual(jobs.slice(-held.length));
  expect(held.length * text.length).toBeGreaterThan(maxBytes / 4);
  expect(held.length * text.length).toBeLessThan(maxBytes);
});

test('a held record keeps neither its context nor its arguments alive', () => {
  const { lines, messages } = runProgram(
    `const log = core.configure({ level: 'debug', sinks: [debug.flightRecorder(core.stdoutSink())] });
    function work(id) {
      const [user, order] = [{ id }, { id }];
      core.withContext({ user }, () => log.debug('held', { order }));
      return [new WeakRef(user), new WeakRef(order)];
    }
    const references = [1, 2, 3].flatMap(work);
    // A cache may remember the latest call.
    work(4);
    await new Promise(setImmediate);
    gc();
    console.log(references.filter((reference) => reference.deref()).length);
    throw new Error('show what is held');`,
    { flags: ['--expose-gc'] },
  );
  expect([lines[0], messages]).toEqual(['0', ['held', 'held', 'held', 'held']]);
});
