import { describe, expect, test } from 'vitest';
import { messagesOf, parseLines, run } from '../../test/support/program.js';
import { createLogger } from '../index.js';
import { memorySink, sinkConformance } from '../testing/index.js';
import { wrapSink } from './index.js';

function setUp(wrapper, { inner = memorySink(), ...options } = {}) {
  const errors = [];
  const onError = (error, { sink }) => errors.push(`${sink}: ${error.message}`);
  const sinks = [wrapSink('wrapper', inner, wrapper, options)];
  return { log: createLogger({ level: 'trace', sinks, env: false, onError }), inner, errors };
}

function holding() {
  const held = [];
  return {
    write: (record) => void held.push(record),
    flush: (inner) => held.splice(0).forEach((record) => inner.write(record)),
  };
}

describe('a wrapper that holds records back', () => {
  const checks = sinkConformance(() => {
    const inner = memorySink();
    return { sink: wrapSink('hold', inner, holding()), read: () => inner.messages };
  });
  for (const check of checks) test(check.name, check.run);

  test.each(['', 'process.exit();'])('passes them on at the end of a program: %j', async (end) => {
    const { stdout } = await run(`import { wrapSink } from '@log/core/extend';
      const inner = core.stdoutSink({ durability: 'buffered' });
      core.configure({ sinks: [wrapSink('hold', inner, (${holding})())] });
      log.info('one'); log.info('two'); ${end}`);
    expect(messagesOf(parseLines(stdout))).toEqual(['one', 'two']);
  });
});

test('a changed record keeps its time and category, and what was added is redacted', () => {
  let original;
  const { log, inner } = setUp({
    write(record, next) {
      original = record;
      next.write({ ...record, fields: { ...record.fields, region: 'eu', password: 'hunter2' } });
    },
  });
  log.getLogger('db').warn('slow', { ms: 900 });
  expect(inner.records).toEqual([
    { ...original, fields: { ms: 900, region: 'eu', password: '[redacted]' } },
  ]);
});

test("the inner sink's level and filter still apply, and a wrapper can ask for the level", () => {
  const accepted = [];
  const taken = [];
  const inner = {
    level: 'warn',
    filter: ({ msg }) => msg !== 'hide',
    write: ({ msg }) => taken.push(msg),
  };
  const write = (record, next) => {
    accepted.push(next.accepts(record.levelValue));
    next.write(record);
  };
  const { log } = setUp({ write }, { inner });
  log.info('low');
  log.warn('hide');
  log.warn('show');
  expect([accepted, taken]).toEqual([[false, true, true], ['show']]);
});

test('a failure is reported under the name of the sink that failed', async () => {
  const fallback = memorySink();
  const inner = { name: 'inner', write: () => Promise.reject(new Error('down')) };
  const write = (record, next) => {
    if (record.msg === 'own') throw new Error('bug');
    next.write(record);
  };
  const { log, errors } = setUp({ write }, { inner, fallback });
  log.info('own');
  log.info('passed');
  await log.flush();
  expect([errors, fallback.messages]).toEqual([['wrapper: bug', 'inner: down'], ['own']]);
});

test('passing on what is no record is reported, and not thrown', () => {
  const { log, errors } = setUp({ write: (_record, inner) => inner.write(undefined) });
  log.info('m');
  expect(errors).toEqual([expect.stringMatching(/^wrapper: /)]);
});

test('the inner sink closes last, also when the wrapper fails to', async () => {
  const events = [];
  const inner = { write() {}, close: () => events.push('inner closed') };
  const wrapper = {
    write() {},
    flush: async () => events.push('flushed'),
    close() {
      events.push('closed');
      throw new Error('bug');
    },
  };
  const { log, errors } = setUp(wrapper, { inner });
  await log.close();
  expect(events.slice(-3)).toEqual(['flushed', 'closed', 'inner closed']);
  expect(errors).toEqual(['wrapper: bug']);
});

test('wrong arguments throw at set-up', () => {
  expect(() => wrapSink('mine', 'stdout', holding())).toThrow('mine: "sink" must be');
  expect(() => wrapSink('mine', memorySink(), () => {})).toThrow('mine: "wrapper" must be');
  expect(() => wrapSink('mine', memorySink(), holding(), { filter: 1 })).toThrow('mine: "filter"');
});
