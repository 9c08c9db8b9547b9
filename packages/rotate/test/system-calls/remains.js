// What a killed writer leaves on disk. It is made once, by a real process, and copied for each run.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stateFolder } from '../support/files.js';

const WRITER = fileURLToPath(new URL('dead-writer.js', import.meta.url));

/** Returns a function that puts the remains at a log's path. */
export function killWriter(folder, { journal, ...plan }) {
  const original = join(fs.mkdtempSync(join(folder, 'dead-')), 'app.log');
  const flags = journal === 'written' ? ['--no-addons'] : [];
  const argument = JSON.stringify({ path: original, ...plan });
  const { signal, stderr } = spawnSync(process.execPath, [...flags, WRITER, argument]);
  assert.equal(signal, 'SIGKILL', String(stderr));
  const bytes = fs.readFileSync(original);
  return (path) => {
    // A journal knows its log by the inode, so that is used again.
    fs.writeFileSync(original, bytes);
    fs.linkSync(original, path);
    copy(stateFolder(original), stateFolder(path));
  };
}

function copy(from, to) {
  fs.mkdirSync(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const step = entry.isDirectory() ? copy : entry.isFile() ? fs.copyFileSync : fs.linkSync;
    step(join(from, entry.name), join(to, entry.name));
  }
}
