import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import vm from 'node:vm';
import { fileLock } from '@log/lock';
import { describe, expect, test } from 'vitest';
import { stateFolder } from '../support/files.js';
import { intercept, temporaryLog } from '../support/setup.js';
import { descriptions, open } from './support.js';

const PROGRAM = join(import.meta.dirname, '../fixtures/interrupted.js');

describe.each(['timeout', 'overflow'])('after calls that are cut off by a %s', (cause) => {
  test.each([[[]], [['--no-addons']]])(
    'each record is there once, and the lock is free %j',
    async (flags) => {
      const path = temporaryLog();
      const options = { maxRecords: 20, archive: `${path}.old` };
      const plan = JSON.stringify({ path, cause, sink: 'fixedLengthFile', options });
      const { stdout } = await promisify(execFile)(process.execPath, [...flags, PROGRAM, plan], {
        timeout: 50_000,
      });
      const { returned, isLocked, hearsErrors } = JSON.parse(stdout);
      const all = [options.archive, path].filter(fs.existsSync).flatMap(descriptions);
      const numbers = all.flatMap((text) => /^record n=(\d+)/.exec(text)?.[1] ?? []).map(Number);
      expect(numbers).toEqual([...new Set(numbers)].sort((a, b) => a - b));
      expect(returned.filter((n) => !numbers.includes(n))).toEqual([]);
      expect(all.filter((text) => text === 'after')).toHaveLength(10);
      expect({ isLocked, hearsErrors }).toEqual({ isLocked: false, hearsErrors: true });
    },
  );
});

// SIGINT stops a script as its timeout does, but at a moment of the test's choice.
test.skipIf(process.platform === 'win32')(
  'a last call that is cut off while it holds all three locks frees them',
  async () => {
    const path = temporaryLog();
    const archive = `${path}.old`;
    const { write } = open(path, { maxRecords: 1, archive });
    write(['a']);
    fs.copyFileSync(path, join(stateFolder(path), 'waiting'));
    const locks = [
      join(stateFolder(path), 'lock'),
      join(stateFolder(path), 'waiting.lock'),
      join(stateFolder(archive), 'lock'),
    ].map((lock) => fileLock(lock));
    const areHeld = () => locks.map((lock) => lock.holder() !== undefined);
    const restore = intercept('ftruncateSync', (original, descriptor, length) => {
      if (length !== 140) return original(descriptor, length);
      process.kill(process.pid, 'SIGINT');
      for (const limit = Date.now() + 50_000; Date.now() < limit;);
    });
    expect(() => vm.runInNewContext('write(["b"])', { write }, { breakOnSigint: true })).toThrow(
      'interrupted',
    );
    restore();
    expect(areHeld()).toEqual([true, true, true]);
    await Promise.resolve();
    expect(areHeld()).toEqual([false, false, false]);
  },
);
