import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { capture } from '../../test/support/capture.js';
import { addContext, getContext, withContext } from '../index.js';
import {
  categoryOf,
  checkLevel,
  configureTree,
  customLevelsOf,
  logCall,
  newContext,
  reportError,
} from './index.js';

test('any logger tells its category and the levels of its tree', () => {
  const { log } = capture({ levels: { audit: 45 } });
  const child = log.getLogger('db').getLogger('pool').child({ id: 1 });
  expect([categoryOf(log), categoryOf(child)]).toEqual(['', 'db.pool']);
  expect(customLevelsOf(child)).toEqual({ audit: 45 });
  checkLevel('mine', 'level', 'audit', child);
  expect(() => checkLevel('mine', 'level', 'loud', child)).toThrow(/^mine: "level".*"loud"/);
});

test('a tree is configured through any of its loggers, or stays as it was', () => {
  const { log } = capture();
  const db = log.getLogger('db');
  expect(() => configureTree('mine', db, { levle: 'warn' })).toThrow('mine: unknown option');
  expect(log.level).toBe('trace');
  configureTree('mine', db, { level: 'warn', env: false });
  expect(log.level).toBe('warn');
});

test("an adapter's failure reaches onError", () => {
  const { log, errors, lines } = capture();
  reportError(log.child({}), new Error('no hooks'));
  expect([errors, lines]).toEqual([['no hooks'], []]);
});

test("a call on someone's behalf has their call site, and obeys the level", () => {
  const { log, records } = capture({ callSite: true, level: 'info' });
  const audit = (level, ...args) => logCall(log, level, args, audit);
  function checkOut() {
    audit('debug', 'left out');
    audit('notice', 'paid %d', 5, { password: 'hunter2' });
  }
  checkOut();
  expect(records()).toMatchObject([
    { level: 'notice', msg: 'paid 5', password: '[redacted]', src: { function: 'checkOut' } },
  ]);
});

test('a new context inherits nothing, and keeps what is added across entries', async () => {
  const inJob = withContext({ socket: 1 }, () => newContext({ job: 7 }));
  await inJob(async () => {
    await nextTurn();
    addContext({ step: 2 });
  });
  expect(withContext({ socket: 2 }, () => inJob(getContext))).toEqual({ job: 7, step: 2 });
  expect(getContext()).toEqual({});
});
