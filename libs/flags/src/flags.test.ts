import { afterEach, expect, test, vi } from 'vitest';
import { declareFlag, listFlags, setFlag } from './flags.js';

afterEach(() => {
  delete globalThis[Symbol.for('@log/flags/1')];
  vi.unstubAllEnvs();
});

test('a live change beats LOG_FLAGS, which beats the default', () => {
  vi.stubEnv('LOG_FLAGS', ' db.*, -db.pool,,~cache ');
  const flags = [declareFlag('db.sql'), declareFlag('db.pool'), declareFlag('cache', true)];
  const states = () => flags.map(({ on }) => on);
  expect(states()).toEqual([true, false, false]);
  setFlag('*', true);
  setFlag('db.sql', false);
  expect(states()).toEqual([false, true, true]);
  setFlag('*', undefined);
  expect(states()).toEqual([true, false, false]);
});

test('a flag can be switched before it is declared, and is listed with its source', () => {
  setFlag('late', true);
  declareFlag('early', true);
  expect(listFlags()).toEqual([
    { name: 'early', on: true, source: 'default' },
    { name: 'late', on: true, source: 'live' },
  ]);
  expect(declareFlag('late').on).toBe(true);
});

test.each([
  ['a*a', 'a', false],
  ['a*a', 'aa', true],
  ['*b*d', 'abcd', true],
  ['a.b', 'aXb', false],
  ['db.*', 'db', false],
])('the pattern %s on %s gives %s', (pattern, name, on) => {
  setFlag(pattern, true);
  expect(declareFlag(name).on).toBe(on);
});

test('a wrong argument is named', () => {
  expect(() => setFlag('a b', true)).toThrow('setFlag: "name" must be a name');
  expect(() => setFlag('a', 'yes' as never)).toThrow('"on" must be true, false or undefined');
});
