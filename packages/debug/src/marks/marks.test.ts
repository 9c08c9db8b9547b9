import { expect, test, vi } from 'vitest';
import { defaultTree, ownTree } from '../../test/support.js';
import { check } from './check.js';
import { here } from './here.js';
import { milestone } from './milestone.js';

const thisLine = () => Number(/:(\d+):\d+\)?$/.exec(new Error().stack.split('\n')[2])[1]);
const SITE = { file: 'src/stock.ts', line: 7, function: 'take' };
const stamp = (rest = {}) => ({ [Symbol.for('@log/core/call-site')]: SITE, ...rest });

test('check returns whether it held, and logs a failure with its call site', () => {
  const { sink } = defaultTree();
  const lazy = vi.fn(() => ['lazy', { a: 1 }]);
  expect([check(1, lazy), check({}), sink.records, lazy.mock.calls]).toEqual([true, true, [], []]);
  const [held, line] = [check(0, 'stock is %d', -1, { password: 'x' }), thisLine()];
  expect([held, check(null), check('', lazy), check(false, { a: 1 })]).not.toContain(true);
  expect(sink.messages).toEqual(['stock is -1', 'check failed', 'lazy', 'check failed']);
  expect(sink.records[0]).toMatchObject({
    level: 'error',
    fields: { password: '[redacted]' },
    src: { file: import.meta.filename.replaceAll('\\', '/'), line },
  });
});

test('check takes a level and a logger, and other objects as data', () => {
  const { sink } = defaultTree({ level: 'info' });
  const other = ownTree(undefined, { levels: { audit: 45 } });
  check(false, { level: 'warn' }, 'first');
  check(false, 'second', { logger: other.log, level: 'audit' });
  check(false, 'off', { level: 'debug' });
  check(false, 'tank', { level: 3 });
  check(false, 'user', { level: 'debug', name: 'ada' });
  check(false, 'name', { logger: 'db' });
  expect(other.sink.records).toMatchObject([{ level: 'audit', msg: 'second' }]);
  expect(sink.records.map(({ level, fields }) => [level, fields])).toEqual([
    ['warn', {}],
    ['error', { level: 3 }],
    ['error', { level: 'debug', name: 'ada' }],
    ['error', { logger: 'db' }],
  ]);
});

test('a stamp gives the place and the condition', () => {
  const { sink } = defaultTree();
  expect(check(stamp({ condition: 'a' }), true)).toBe(true);
  expect(check(stamp({ condition: 'n %d === 0' }), false, 5)).toBe(false);
  check(stamp({ condition: 'n > 0' }), false, 'no stock');
  here(stamp(), { level: 'debug' });
  expect(sink.records).toMatchObject([
    { msg: 'check failed: n %d === 0 5', src: SITE },
    { msg: 'no stock', fields: { condition: 'n > 0' }, src: SITE },
    { msg: 'here: stock.ts:7', level: 'debug', fields: {}, src: SITE },
  ]);
});

test('no value makes them throw', () => {
  const { sink } = defaultTree();
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  expect([check(proxy), check(false, proxy)]).toEqual([true, false]);
  here(proxy);
  milestone(proxy, proxy);
  expect(sink.records).toHaveLength(3);
});

test('here logs its own place', () => {
  const { sink } = defaultTree();
  const parse = () => (here(), thisLine());
  const line = parse();
  expect(sink.records).toMatchObject([
    { level: 'info', msg: `here: marks.test.ts:${line}`, src: { line, function: 'parse' } },
  ]);
});

test('a milestone has the time since the start and since the one before', () => {
  const { sink } = defaultTree();
  const before = process.uptime() * 1e3;
  milestone('100% loaded', { rows: 3 });
  milestone('ready', { level: 'notice' });
  const [first, second] = sink.records;
  expect(first).toMatchObject({
    msg: 'milestone: 100% loaded',
    fields: { milestone: '100% loaded', rows: 3 },
  });
  expect(second.level).toBe('notice');
  expect(first.fields.sinceStartMs).toBeGreaterThan(before - 0.001);
  expect(second.fields.sinceStartMs).toBeLessThan(process.uptime() * 1e3);
  expect(second.fields.sincePreviousMs).toBeCloseTo(
    second.fields.sinceStartMs - first.fields.sinceStartMs,
    2,
  );
});
