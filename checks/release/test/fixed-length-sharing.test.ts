import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { fixedLengthReader } from '@log/rotate';
import { expect, test } from 'vitest';
import { unpackRelease } from '../src/released-core.js';
import { runNode } from '../src/run-node.js';
import { RELEASES } from './stored.js';

const WRITER = join(import.meta.dirname, '../../../packages/rotate/test/fixed-length/writer.mjs');

test.for(RELEASES)('writers of %s share a fixed-length file with current ones', async (release) => {
  const project = unpackRelease(release);
  const [path, archive, released] = ['app.log', 'old.log', 'writer.mjs'].map((name) =>
    join(project, name),
  );
  copyFileSync(WRITER, released);
  const writers = [
    ['a', released],
    ['b', '--no-addons', released],
    ['c', WRITER],
    ['d', '--no-addons', WRITER],
  ];
  const options = { maxRecords: 25, archive };
  await Promise.all(
    writers.map(([name, ...args]) =>
      runNode([...args, JSON.stringify({ path, options, name, count: 300 })]),
    ),
  );
  // One more start moves the records that a busy machine has left waiting.
  await runNode([WRITER, JSON.stringify({ path, options, count: 0 })]);
  const all = [archive, path].flatMap((file) => [...fixedLengthReader(file).records()]);
  for (const [name] of writers) {
    expect(all.map(({ description }) => description).filter((text) => text[0] === name)).toEqual(
      Array.from({ length: 300 }, (_, index) => `${name} ${index}`),
    );
  }
});
