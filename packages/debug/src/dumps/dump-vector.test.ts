import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defaultTree, temporaryFolder } from '../../test/support.js';
import { dumpVector } from './dump-vector.js';

test('a name is replaced, the others stay, and the file is private', () => {
  const folder = join(temporaryFolder(), 'new');
  const file = join(folder, 'signals.txt');
  dumpVector(file, 'x', [9]);
  dumpVector(file, 'xs', [{ re: 1, im: -2 }]);
  expect(dumpVector(file, 'x', new Float64Array([0.5, -Infinity]))).toBe(true);
  expect(readFileSync(file, 'utf8')).toBe(
    '# Created by @log/debug, format 1\n' +
      '# name: xs\n# type: complex matrix\n# rows: 1\n# columns: 1\n (1,-2)\n\n\n' +
      '# name: x\n# type: matrix\n# rows: 2\n# columns: 1\n 0.5\n -Inf\n\n\n',
  );
  expect(readdirSync(folder)).toEqual(['signals.txt']);
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o007).toBe(0);
});

test.each([
  ['x\n# name: y', [1], '"name" must be a letter'],
  ['password', [1], 'take for a secret'],
  ['x', [1, '2'], '"data[1]" must be a number'],
  ['x', [[1, 2, 3]], '"data[0]" must be a number'],
  ['x', [null], '"data[0]" must be a number'],
  ['x', { re: [1], im: [] }, 'arrays of one length'],
  ['x', undefined, '"data" must be'],
])('%j with %j is reported, and writes nothing', (name, data, reason) => {
  const { errors } = defaultTree();
  const folder = temporaryFolder();
  expect(dumpVector(join(folder, 'a.txt'), name, data)).toBe(false);
  expect([errors, readdirSync(folder)]).toEqual([[expect.stringContaining(reason)], []]);
});

test('other data is not overwritten', () => {
  const { errors } = defaultTree();
  const folder = temporaryFolder();
  const file = join(folder, 'script.m');
  writeFileSync(file, 'plot(x)\n');
  expect([dumpVector(file, 'x', [1]), dumpVector(folder, 'x', [1])]).toEqual([false, false]);
  expect(errors).toEqual(
    [file, folder].map((path) => `${path} holds other data, and stays as it is`),
  );
  expect(readFileSync(file, 'utf8')).toBe('plot(x)\n');
});
