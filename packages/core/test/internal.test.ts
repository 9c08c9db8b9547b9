import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('the internal entry point lists its names one by one, and has 70 at most', () => {
  const source = readFileSync(new URL('../src/internal.ts', import.meta.url), 'utf8');
  const lists = Array.from(source.matchAll(/^export \{([^}]*)\}/gm), ([, list]) => list);
  expect(source.match(/^export /gm)).toHaveLength(lists.length);
  expect(lists.join().match(/\w+(?=\s*(?:,|$))/g).length).toBeLessThanOrEqual(70);
});
