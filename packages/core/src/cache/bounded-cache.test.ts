import { expect, test } from 'vitest';
import { BoundedCache } from './bounded-cache.js';

test('a new key empties a full cache, and a known one does not', () => {
  const cache = new BoundedCache(2).set('a', 1).set('b', 2).set('b', 3);
  expect(Object.fromEntries(cache)).toEqual({ a: 1, b: 3 });
  expect(Object.fromEntries(cache.set('c', 4))).toEqual({ c: 4 });
});
