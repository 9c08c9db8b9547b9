import fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { createLogger } from '@log/core';
import { logctlOf, readPackages } from '../src/packages.js';
import { runNode } from '../src/run-node.js';
import { temporaryFolder } from '../src/temporary-folder.js';

const STORED = join(import.meta.dirname, '../stored');
const LOGCTL = logctlOf(readPackages());

export const RELEASES = fs.readdirSync(STORED);

/** A temporary copy of what a release wrote, in which programs import the current packages. */
export function copyStored(release, name) {
  const folder = temporaryFolder();
  fs.cpSync(join(STORED, release, name), folder, { recursive: true });
  for (const file of fs.readdirSync(folder, { recursive: true })) {
    const path = join(folder, file);
    if (!path.endsWith('.journal.gz')) continue;
    fs.writeFileSync(path.slice(0, -'.gz'.length), readBytes(path), { mode: 0o600 });
    fs.rmSync(path);
  }
  fs.writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  fs.symlinkSync(
    join(import.meta.dirname, '../node_modules'),
    join(folder, 'node_modules'),
    'junction',
  );
  return folder;
}

/** Stored JSON, with the folder in which it was written replaced by that of the copy. */
export function readMoved(folder, file) {
  const text = fs.readFileSync(join(folder, file), 'utf8');
  return JSON.parse(text.replace(/\/tmp\/app\/[\w-]+/g, folder));
}

export function logctl(args, options) {
  return runNode([LOGCTL, ...args], options);
}

export async function view(...paths) {
  return parseLines((await logctl(['view', ...paths, '--format', 'json'])).stdout);
}

/** The JSON lines of these files, read without the packages. */
export function recordsIn(...paths) {
  return paths.flatMap((path) => parseLines(readBytes(path).toString()));
}

export function parseLines(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Logs the messages and closes the sink. Rejects if the sink reports anything. */
export async function logTo(sink, ...messages) {
  const errors = [];
  const log = createLogger({ sinks: [sink], env: false, onError: (error) => errors.push(error) });
  for (const message of messages) log.info(message);
  await log.close();
  if (errors.length > 0) throw errors[0];
}

function readBytes(path) {
  const bytes = fs.readFileSync(path);
  return path.endsWith('.gz') ? gunzipSync(bytes) : bytes;
}
