// Starts the process that fails system calls for one kind of sink, and watches it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { SINKS } from './scenarios.js';

const RUNNER = fileURLToPath(new URL('runner.js', import.meta.url));
/** In memory, cases run faster, and a journal is mapped whatever the machine's disk is. */
const PARENT = fs.existsSync('/dev/shm') ? '/dev/shm' : tmpdir();
/** A case takes milliseconds. This only ends one that hangs with no call and no timer. */
const SILENCE_MS = 45_000;

/**
 * Returns how many cases ran, and those that failed. `share` samples the faults by `seed`, and
 * `only` is a part of the scenarios' names.
 */
export async function failSystemCalls(sink, { seed, share, only }) {
  const root = fs.realpathSync(fs.mkdtempSync(join(PARENT, 'log-calls-')));
  const plan = JSON.stringify({ root, sink, seed, share, only });
  const child = spawn(process.execPath, [...(SINKS[sink].flags ?? []), RUNNER, plan], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  const watchdog = setTimeout(() => child.kill('SIGKILL'), SILENCE_MS);
  const failures = [];
  let [cases, current, isDone] = [0, undefined, false];
  for await (const line of createInterface(child.stdout)) {
    watchdog.refresh();
    const message = JSON.parse(line);
    if (message.start) [cases, current] = [cases + 1, message.start];
    if (message.problem) failures.push({ ...current, problem: message.problem });
    isDone ||= message.isDone;
  }
  const [code, signal] = await ended;
  clearTimeout(watchdog);
  if (!isDone) failures.push({ ...current, problem: `it hung or crashed (${signal ?? code})` });
  fs.rmSync(root, { recursive: true });
  return { cases, failures };
}
