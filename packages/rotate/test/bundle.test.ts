import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { listLogFiles, recover } from '@log/rotate';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { readMessages } from './support/files.js';
import { numbered, temporaryLog } from './support/setup.js';

const PROGRAM = `
  import { createLogger } from '@log/core';
  import { rotatingFile } from '@log/rotate';
  const sink = rotatingFile('app.log', { maxSize: '2KB' });
  const log = createLogger({ sinks: [sink] });
  for (let n = 0; n < 100; n++) log.info('record %d', n);
  console.log(sink.durability);
  process.kill(process.pid, 'SIGKILL');`;

test.each([
  ['esm', 'app.mjs'],
  ['cjs', 'app.cjs'],
])('a single %s file with no node_modules rotates, and loses nothing', async (format, name) => {
  const path = temporaryLog();
  const [cwd, outfile] = [dirname(path), join(dirname(path), name)];
  const stdin = { contents: PROGRAM, resolveDir: import.meta.dirname };
  const { warnings } = await build({ stdin, outfile, format, bundle: true, platform: 'node' });
  const { stdout, stderr } = spawnSync(process.execPath, [name], {
    cwd,
    env: {},
    encoding: 'utf8',
  });
  expect([warnings, stdout, stderr]).toEqual([[], 'written\n', '']);
  recover(path);
  expect(readMessages(path)).toEqual([...numbered(100), expect.stringContaining('recovered')]);
  expect(listLogFiles(path).length).toBeGreaterThan(4);
});
