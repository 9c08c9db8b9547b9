import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compareRuntimeExports, readRuntimeExports } from '../src/runtime-exports.js';
import { temporaryFolder } from '../src/temporary-folder.js';

const BOTH = { browser: './missing.mjs', import: './a.mjs', require: './a.cjs' };

function exportsOf({ esm = ['a'], cjs = ['a'], exports = { '.': BOTH, './more': BOTH } } = {}) {
  const [folder, manifest] = [temporaryFolder(), { name: 'p', exports }];
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  writeFileSync(join(folder, 'a.mjs'), esm.map((name) => `export const ${name} = 1;`).join(''));
  writeFileSync(join(folder, 'a.cjs'), cjs.map((name) => `exports.${name} = 1;`).join(''));
  return readRuntimeExports([{ folder, manifest }]);
}

test.for([
  [{ esm: ['b'] }, ['p a: removed from import', 'p/more a: removed from import']],
  [{ cjs: ['b'] }, ['p a: removed from require', 'p/more a: removed from require']],
  [{ exports: { '.': BOTH } }, ['p/more: removed']],
  [{ esm: ['a', 'b'], exports: { '.': BOTH, './more': BOTH, './new': BOTH } }, []],
])('after the change %j', async ([change, problems]) => {
  expect(compareRuntimeExports(await exportsOf(), await exportsOf(change))).toEqual(problems);
});

test('an entry point without CommonJS is refused', async () => {
  await expect(exportsOf({ exports: { '.': './a.mjs' } })).rejects.toThrow(
    /Error: p is not CommonJS/,
  );
});
