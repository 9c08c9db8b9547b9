import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that lasts as long as the test. `files` holds the lines of each file, by its name. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), 'log-docs-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, lines] of Object.entries(files)) {
    writeFileSync(join(folder, name), lines.join('\n'));
  }
  return folder;
}
