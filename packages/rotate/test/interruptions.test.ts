// The timeout of `vm` stops a log call at any step and runs no `finally`. A stack overflow throws
// at any step, also inside one.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { listLogFiles } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { linesOf } from './support/files.js';
import { temporaryLog } from './support/setup.js';

const PROGRAM = fileURLToPath(new URL('fixtures/interrupted.js', import.meta.url));

describe.each(['timeout', 'overflow'])('after calls that are cut off by a %s', (cause) => {
  test.each([
    ['rotatingFile', { flushLevel: 'error', maxSize: '50KB', keep: {} }, []],
    ['rotatingFile', { maxSize: '50KB', keep: {} }, ['--no-addons']],
    ['rotatingFile', { durability: 'written', maxSize: '50KB', keep: {} }, []],
    ['rotatingFile', { durability: 'buffered', maxSize: '50KB', keep: {} }, []],
    ['fileSink', { durability: 'buffered' }, []],
    ['fileSink', {}, []],
  ])(
    '%s %j %j doubles nothing, frees its lock, and lets the process end',
    async (sink, options, flags) => {
      const path = temporaryLog();
      const plan = JSON.stringify({ path, cause, sink, options });
      const { stdout } = await promisify(execFile)(process.execPath, [...flags, PROGRAM, plan], {
        timeout: 50_000,
      });
      const { returned, ...after } = JSON.parse(stdout);
      const records = listLogFiles(path)
        .flatMap(linesOf)
        .map((line) => JSON.parse(line));
      const numbers = records.filter(({ msg }) => msg === 'record').map(({ n }) => n);
      expect(numbers.length).toBeGreaterThan(0);
      expect(numbers).toEqual([...new Set(numbers)].sort((a, b) => a - b));
      const written = new Set(numbers);
      expect(returned.filter((n) => !written.has(n))).toEqual([]);
      expect(records.filter(({ msg }) => msg === 'after')).toHaveLength(10);
      expect(after).toEqual({
        isLocked: false,
        stack: 'string',
        stackTraceLimit: 10,
        hearsErrors: true,
      });
    },
  );
});
