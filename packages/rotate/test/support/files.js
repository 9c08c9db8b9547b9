// Reads a log back. The tests and the scripts share it.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { listLogFiles } from '@log/rotate';
import { FILLER } from './batching.js';

export function readText(file) {
  const bytes = fs.readFileSync(file);
  return String(file.endsWith('.gz') ? gunzipSync(bytes) : bytes);
}

export const linesOf = (file) =>
  readText(file)
    .split('\n')
    .slice(0, -1)
    .filter((line) => !line.includes(FILLER));
export const recordsOf = (file) => linesOf(file).map((line) => JSON.parse(line));
export const messagesOf = (file) => recordsOf(file).map(({ msg }) => msg);
export const readMessages = (path) => listLogFiles(path).flatMap(messagesOf);
export const fileNames = (path) => listLogFiles(path).map((file) => basename(file));

export const stateFolder = (path) => join(dirname(path), `.${basename(path)}.state`);

/** The names in the state folder that belong to one writer or another. */
export const writersFiles = (path) =>
  fs.readdirSync(stateFolder(path)).filter((name) => /^\d/.test(name));
