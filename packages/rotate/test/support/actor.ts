import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

const PROGRAM = fileURLToPath(new URL('../fixtures/actor.js', import.meta.url));

export const isRoot = process.platform === 'linux' && process.geteuid() === 0;
export const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
export const succeeds = (command, ...args) => spawnSync(command, args, { env }).status === 0;

export const ADDON_OR_NOT = [
  { addon: 'with the addon', flags: [] },
  { addon: 'without the addon', flags: ['--no-addons'] },
];

/**
 * Starts a process that takes the commands of `fixtures/actor.js`, one at a time, until the test
 * ends. `prefix` is a command that runs it, such as `unshare`.
 */
export function startActor(name, path, { flags = [], prefix = [], cwd = tmpdir() } = {}) {
  const [command, ...args] = [...prefix, process.execPath, ...flags, PROGRAM, name, path];
  const child = spawn(command, args, { cwd, env });
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  const ended = once(child, 'close').then(([code, signal]) => signal ?? code);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  child.stdin.on('error', () => {});
  onTestFinished(async () => void (child.kill('SIGKILL'), await ended));

  async function run(...command) {
    child.stdin.write(`${JSON.stringify(command)}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error(`${name} ended with ${await ended} in ${command[0]}. ${stderr}`);
    const { result, error } = JSON.parse(value);
    if (error !== undefined) throw new Error(`${name} failed in ${command[0]}: ${error}`);
    return result;
  }

  /** Runs a command that kills the process. */
  async function runToDeath(...command) {
    child.stdin.write(`${JSON.stringify(command)}\n`);
    if (!(await answers.next()).done) throw new Error(`${name} has survived ${command[0]}`);
    await ended;
  }

  return { run, runToDeath };
}

/** For each actor, the numbers of its records in the order of these lines. Torn lines are skipped. */
export function numbersIn(text) {
  const numbers = {};
  for (const [, name, n] of text.matchAll(/^\{"time"[^{\n]*"name":"(\w+)","n":(\d+)\}$/gm)) {
    (numbers[name] ??= []).push(Number(n));
  }
  return numbers;
}

export const upTo = (count) => Array.from({ length: count }, (_, n) => n);
