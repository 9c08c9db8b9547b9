import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const isLinux = process.platform === 'linux';
export const isPosix = process.platform !== 'win32';

export const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}.mjs`, import.meta.url));

export function temporaryFolder() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'log-lock-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a process that holds the lock. `wrapper` is a command that runs its arguments. */
export async function hold(path, options, flags = [], { wrapper = [], env = {} } = {}) {
  const node = [process.execPath, ...flags, fixture('holder'), path, JSON.stringify(options)];
  const [command, ...args] = [...wrapper, ...node];
  const child = spawn(command, args, {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [kind] = await once(child.stdout, 'data');
  return Object.assign(child, { kind: String(kind).trim() });
}

export async function kill(child) {
  child.kill('SIGKILL');
  await once(child, 'close');
}

/** Runs a fixture to its end, and returns the JSON that it prints. */
export function run(name, args, { wrapper = [], flags = [], env = {} } = {}) {
  const [command, ...rest] = [...wrapper, process.execPath, ...flags, fixture(name), ...args];
  const { status, stdout, stderr } = spawnSync(command, rest, {
    encoding: 'utf8',
    env: { ...process.env, ...env },
    timeout: 50_000,
    killSignal: 'SIGKILL',
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const FIELDS = 'intent id since pid tid hostname boot namespace task started socket'.split(' ');

/** Rewrites fields of the exclusive claim on a lock, to make it look like another holder's. */
export function editClaim(path, changes) {
  const claims = `${path}.claims`;
  const name = fs.readdirSync(claims).find((entry) => entry.startsWith('exclusive'));
  const edited = name.split(',').map((value, index) => changes[FIELDS[index]] ?? value);
  fs.renameSync(join(claims, name), join(claims, edited.join()));
}
