import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

/** Runs a program that has `core`, `rotate` and `path`, and logs to `path` through `log`. */
export function startWriter(path: string, body: string, sinkOptions: object = {}) {
  const source = `
    import * as core from '@log/core';
    import * as rotate from '@log/rotate';
    const [, path, options] = process.argv;
    core.configure({ systemReport: true, sinks: [rotate.rotatingFile(path, JSON.parse(options))] });
    const { log } = core;
    ${body}`;
  const child = spawn(
    process.execPath,
    ['--input-type=module', '--eval', source, path, JSON.stringify(sinkOptions)],
    { cwd: fileURLToPath(new URL('.', import.meta.url)) },
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, ended: once(child, 'close') };
}

/** Makes the sink batch what follows: it stops the clock, and logs a flood that no file gets. */
export const START_BATCHING = `{
  const { default: fs } = await import('node:fs');
  const [{ writeSync }, now] = [fs, Date.now()];
  Date.now = () => now;
  fs.writeSync = (file, bytes, offset, length, position) =>
    position === undefined ? length : writeSync(file, bytes, offset, length, position);
  for (let count = 0; count < 50; count++) log.info('flood');
  await log.flush();
  fs.writeSync = writeSync;
}`;

/** Leaves `last 1` and `last 2` in a dead writer's journal. Returns its pid. */
export async function killedWriter(path: string) {
  const { child, ended } = startWriter(
    path,
    `log.info('flushed'); ${START_BATCHING}
     log.info('last 1'); log.info('last 2'); process.kill(process.pid, 'SIGKILL');`,
  );
  await ended;
  return child.pid;
}
