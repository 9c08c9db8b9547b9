import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { STORED_PACKAGES } from './stored-packages.js';
import { temporaryFolder } from './temporary-folder.js';

const KOFFI = join(import.meta.dirname, '../../../packages/lock/node_modules/koffi');

/**
 * Unpacks the `@log/core` of a release, and gives the package's folder: `node_modules/@log/core` in
 * a temporary folder. Call it within a test, at whose end that is removed.
 */
export function unpackReleasedCore(release = '98ad27b') {
  return unpack(release, 'core', temporaryFolder());
}

/** As `unpackReleasedCore`, with lock, rotate and the addon. Gives the folder of `node_modules`. */
export function unpackRelease(release) {
  const project = temporaryFolder();
  for (const name of STORED_PACKAGES) unpack(release, name, project);
  symlinkSync(realpathSync(KOFFI), join(project, 'node_modules/koffi'), 'junction');
  return project;
}

function unpack(release, name, project) {
  const folder = join(project, 'node_modules/@log', name);
  mkdirSync(folder, { recursive: true });
  const archive = join(import.meta.dirname, '../stored', release, `${name}.tgz`);
  // Git's tar for Windows takes a drive letter for the name of a host, so it is given no path.
  execFileSync('tar', ['-xzf', '-'], { cwd: folder, input: readFileSync(archive) });
  return folder;
}
