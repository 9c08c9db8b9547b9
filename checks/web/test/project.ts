import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { FIXTURES } from '../scripts/bundle.js';

export const { resolve } = createRequire(import.meta.url);

/**
 * A folder with the fixtures and a copy of the built core, since tools treat a linked package as
 * source. It is inside this workspace, whose other packages it finds, and goes when the suite ends.
 */
export function createProject() {
  const parent = join(import.meta.dirname, '..', '.generated');
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'project-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  cpSync(FIXTURES, folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const core = dirname(resolve('@log/core/package.json'));
  for (const name of ['package.json', 'dist']) {
    cpSync(join(core, name), join(folder, 'node_modules/@log/core', name), { recursive: true });
  }
  return folder;
}
