import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './temporary-folder.js';

/**
 * Unpacks the `@log/core` of a release, and gives the package's folder: `node_modules/@log/core` in
 * a temporary folder. Call it within a test, at whose end that is removed.
 */
export function unpackReleasedCore(release = '98ad27b') {
  const folder = join(temporaryFolder(), 'node_modules/@log/core');
  mkdirSync(folder, { recursive: true });
  const archive = join(import.meta.dirname, '../stored', release, 'core.tgz');
  execFileSync('tar', ['-xzf', archive, '-C', folder]);
  return folder;
}
