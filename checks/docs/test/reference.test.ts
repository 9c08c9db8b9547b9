import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { ROOT } from '../../../scripts/workspace.js';
import { folderWith } from './temporary-files.js';

const SCRIPT = join(import.meta.dirname, '../scripts/write-reference.js');

function readPages(folder) {
  return Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
}

test('docs/api is what `npm run docs:api` writes', { timeout: 300_000 }, async () => {
  const fresh = folderWith({});
  await promisify(execFile)(process.execPath, [SCRIPT, fresh]);
  expect(readPages(join(ROOT, 'docs/api'))).toEqual(readPages(fresh));
});
