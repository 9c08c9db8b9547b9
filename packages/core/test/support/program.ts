import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const CORE = fileURLToPath(new URL('../..', import.meta.url));

/** A folder that goes when the test ends. */
export function scratchFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'log-core-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A folder in which the built `@log/core` is installed. */
export function projectFolder() {
  const folder = scratchFolder();
  fs.mkdirSync(path.join(folder, 'node_modules/@log'), { recursive: true });
  fs.symlinkSync(CORE, path.join(folder, 'node_modules/@log/core'), 'junction');
  return folder;
}

/** Starts `source` as a module in a process of its own, with all of core as `core`. */
export function start(source, { folder = projectFolder(), args = [], node = [], env } = {}) {
  const file = path.join(folder, 'main.mjs');
  fs.writeFileSync(file, `import * as core from '@log/core'; const { log } = core;\n${source}`);
  const child = spawn(process.execPath, [...node, file, ...args], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  return Object.assign(child, { folder, closed: once(child, 'close') });
}

/** As `start`, to the end. */
export async function run(source, options) {
  const child = start(source, options);
  const [stdout, stderr] = await Promise.all([textOf(child.stdout), textOf(child.stderr)]);
  const [code, signal] = await child.closed;
  const file = (name) => readRecords(path.join(child.folder, name));
  return { code, signal, stdout, stderr, folder: child.folder, file };
}

export async function textOf(stream) {
  return Buffer.concat(await stream.toArray()).toString();
}

export function parseLines(text) {
  return text.split('\n').filter(Boolean).map(parse);
}

export function readRecords(file) {
  return parseLines(fs.readFileSync(file, 'utf8'));
}

export function messagesOf(records) {
  return records.map(({ msg }) => msg);
}

function parse(line) {
  return JSON.parse(line);
}
