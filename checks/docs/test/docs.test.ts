import { describe, expect, test } from 'vitest';
import { ROOT } from '../../../scripts/workspace.js';
import { brokenLinks } from './links.js';
import { checkSamples } from './samples.js';
import { folderWith } from './temporary-files.js';

test('every sample type-checks against the built packages', { timeout: 300_000 }, () => {
  const { count, errors } = checkSamples(ROOT);
  expect(errors).toEqual([]);
  expect(count).toBeGreaterThan(0);
});

test('every relative link leads to a file, and to a heading in it', { timeout: 300_000 }, () => {
  expect(brokenLinks(ROOT)).toEqual([]);
});

describe('the checks themselves', () => {
  test('find a wrong sample, and lend a declaration to one block only', () => {
    const folder = folderWith({
      'page.md': [
        `<!-- import { configure } from '@log/core'; declare const level: string; -->`,
        '',
        '```ts',
        'configure({ level });',
        'configure({ levle: level });',
        '```',
        '- In a list:',
        '  ```ts',
        `  import '@log/core/absent';`,
        '  level;',
        '  ```',
      ],
    });
    expect(checkSamples(folder).errors).toEqual([
      expect.stringMatching(/^page\.md:5: .*'levle'/),
      expect.stringMatching(/^page\.md:9: .*'@log\/core\/absent'/),
      expect.stringMatching(/^page\.md:10: Cannot find name 'level'/),
    ]);
  });

  test('find a missing file and a missing heading', () => {
    const folder = folderWith({
      'a.md': [
        '# Top',
        '[1](b.md#the-level-option) [2](#top) [3](https://example.com) `[4](code.md)`',
        '[5](c.md)',
        '[6](b.md#top)',
      ],
      'b.md': ['## The `level` option'],
    });
    expect(brokenLinks(folder)).toEqual(['a.md:3: c.md', 'a.md:4: b.md#top']);
  });
});
