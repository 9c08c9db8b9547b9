import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { entryPointsOf, readPackages } from '../src/packages.js';
import { temporaryFolder } from '../src/temporary-folder.js';
import { compareTypes } from '../src/types/compare.js';
import { reportTypes } from '../src/types/report.js';
import { BREAKS, HARMLESS } from './type-examples.js';

/** The entry points of a package `p` with these files. Those in `chunks/` are no entry points. */
function packageOf(files) {
  const parent = temporaryFolder();
  const exports = {};
  for (const [name, text] of Object.entries(files)) {
    const path = join(parent, 'p', `${name}.d.mts`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    const conditions = { browser: './missing.mjs', import: { types: `./${name}.d.mts` } };
    if (!name.startsWith('chunks/')) exports[`./${name}`] = conditions;
  }
  writeFileSync(join(parent, 'p/package.json'), JSON.stringify({ name: 'p', exports }));
  return entryPointsOf(readPackages(parent));
}

/** Compares the two sides of each example. One program holds them all, as making one is slow. */
function problemsOf(examples) {
  const side = (group) =>
    packageOf({ ...examples.map((text) => text.replace(/«(.*?)¦(.*?)»/gs, group)) });
  const reports = reportTypes(side('$1'));
  return Object.values(compareTypes(reports, side('$2'), { extensible: ['Logger'] }));
}

test('each kind of break is found', () => {
  const problems = problemsOf(Object.values(BREAKS).map(([example]) => example));
  Object.entries(BREAKS).forEach(([name, [, expected]], index) => {
    expect.soft(problems[index].join('\n'), name).toContain(expected);
  });
});

test('harmless changes pass', () => {
  const problems = problemsOf(Object.values(HARMLESS));
  Object.keys(HARMLESS).forEach((name, index) => expect.soft(problems[index], name).toEqual([]));
});

test('a removed entry point is found, and an added one passes', () => {
  const reports = reportTypes(packageOf({ a: 'export type A = 1;', b: 'export type B = 1;' }));
  const current = packageOf({ a: 'export type A = 1;', c: 'export type B = 1;' });
  expect(compareTypes(reports, current)).toEqual({
    'p/a': [],
    'p/b': ['removed, or without declarations'],
  });
});

test('a report holds what the public exports reach, whatever file declares it', () => {
  const files = (chunk) => ({
    [`chunks/${chunk}`]: `
      import { Writable } from 'node:stream';
      /** A comment. */
      interface Inner { stream?: Writable }
      declare class Unused {}
      declare class Public { private secret; #private; constructor(options: Inner); }
      export { Inner as i, Public as p, Unused as u };`,
    a: `export { p as Public } from './chunks/${chunk}.mjs';`,
    b: `export declare function f(): import('./chunks/${chunk}.mjs').p;`,
    internal: `export { u as Unused } from './chunks/${chunk}.mjs';`,
  });
  const reports = reportTypes(packageOf(files('one')));
  expect(Object.keys(reports)).toEqual(['p/a', 'p/b']);
  expect(reports['p/a']).toContain('interface Inner');
  expect(reports['p/a']).not.toMatch(/comment|Unused|secret|private|chunks/);
  expect(reports['p/b']).toContain('import { Public } from "p/a"');
  expect(compareTypes(reports, packageOf(files('two')))).toEqual({ 'p/a': [], 'p/b': [] });
});
