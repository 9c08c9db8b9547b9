import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readPackages, ROOT } from '../../../scripts/workspace.js';
import { publicEntryPoints } from '../src/entry-points.js';
import { checkExamples } from './examples.js';
import { mainNames } from './main-names.js';
import { folderWith } from './temporary-files.js';

test('every @example type-checks against the built packages', { timeout: 300_000 }, () => {
  const folders = readPackages().map(({ folder }) => join(ROOT, folder, 'src'));
  const { count, errors } = checkExamples(ROOT, folders);
  expect(errors).toEqual([]);
  expect(count).toBeGreaterThan(0);
});

test('every exported function and class has an @example', { timeout: 300_000 }, () => {
  const names = mainNames(publicEntryPoints());
  expect(names.filter(({ hasExample }) => !hasExample).map(({ name }) => name)).toEqual([]);
  expect(names.length).toBeGreaterThan(0);
});

describe('the checks themselves', () => {
  test('find a wrong example, and one that is not a ts block', () => {
    const folder = folderWith({
      'a.ts': [
        '/** @example one() */',
        'export function one() {}',
        '/**',
        ' * @example',
        ' * ```ts',
        ` * import { configure } from '@log/core';`,
        ' *',
        ` * configure({ levle: 'info' });`,
        ' * ```',
        ' */',
        'export function two() {}',
      ],
    });
    expect(checkExamples(folder, [folder]).errors).toEqual([
      expect.stringMatching(/^a\.ts:\d+: expected a ts block/),
      expect.stringMatching(/^a\.ts:8: .*'levle'/),
    ]);
  });

  test('find the functions and classes without an example, however they are exported', () => {
    const folder = folderWith({
      'a.d.mts': [
        '/** @example shown() */',
        'export function shown(): void;',
        'export class Bare {}',
        'declare const plugin: () => void;',
        'export { plugin as default };',
        'export const LIMIT: number;',
        'export type Callback = () => void;',
      ],
    });
    const names = mainNames([{ specifier: 'a', file: join(folder, 'a.d.mts') }]);
    expect(Object.fromEntries(names.map(({ name, hasExample }) => [name, hasExample]))).toEqual({
      'a: shown': true,
      'a: Bare': false,
      'a: default': false,
    });
  });
});
