import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { posixLock, posixMap } from '../src/system/addon/posix.js';
import { isLocal } from '../src/system/file-system.js';

const folder = fs.mkdtempSync(join(tmpdir(), 'log-native-'));
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
const newPath = () => join(folder, crypto.randomUUID());
const fixture = (name) => join(import.meta.dirname, 'fixtures', name);

async function node(...args) {
  const options = { cwd: import.meta.dirname };
  return (await promisify(execFile)(process.execPath, args, options)).stdout.trim();
}

test('the addon locks and maps', async () => {
  expect(await node(fixture('native-contract.mjs'), newPath())).toBe('kept');
});

test('the addon loads where Error is frozen', async () => {
  const program = [fixture('native-contract.mjs'), newPath()];
  expect(await node('--frozen-intrinsics', ...program)).toBe('kept');
});

test.each([
  ['a vm timeout', 'for (;;);', 1000],
  ['a stack overflow', '(function again() { again(); })();', 50_000],
])('the addon loads after %s has ended the first attempt', async (_, interruption, timeout) => {
  const program = `
    const { loadNative } = require('@log/lock/internal');
    const loaders = require.extensions;
    const original = loaders['.node'];
    loaders['.node'] = () => { ${interruption} };
    try { vm.runInThisContext('loadNative()', { timeout: ${timeout} }); } catch {}
    loaders['.node'] = original;
    typeof loadNative()`;
  expect(await node('--print', program)).toBe('object');
});

describe('in a worker', () => {
  const inWorker = (expression) => {
    const source = `
      const { fileLock } = require('@log/lock');
      const { loadNative } = require('@log/lock/internal');
      const hasAddon = () => Object.keys(require.cache).some((name) => name.endsWith('.node'));
      console.log(JSON.stringify(${expression}));`;
    const program = 'new worker_threads.Worker(process.argv[1], { eval: true, execArgv: [] })';
    return node('--eval', program, source).then(JSON.parse);
  };

  test('the addon is not loaded by default', async () => {
    expect(await inWorker(`[fileLock('a').kind, loadNative(), hasAddon()]`)).toEqual([
      'portable',
      expect.stringContaining('worker thread'),
      false,
    ]);
  });

  test("kind: 'kernel' loads it, for locks alone", async () => {
    const expression = `[fileLock('a').kind, fileLock('a', { kind: 'kernel' }).kind,
      hasAddon(), fileLock('a').kind, loadNative().whyCannotMap]`;
    expect(await inWorker(expression)).toEqual([
      'portable',
      'kernel',
      true,
      'kernel',
      expect.stringContaining('worker thread'),
    ]);
  });

  test.each(['default', 'default main', 'kernel', 'kernel main'])(
    'termination does not end the process: %s',
    async (flags) => {
      const program = fixture('terminate-workers.mjs');
      expect(await node(program, newPath(), '20', ...flags.split(' '))).toBe('20');
    },
  );
});

describe('with another koffi', () => {
  const withKoffi = (changes, expression) =>
    node(
      '--print',
      `let views = 0;
      Object.assign(require('koffi'), ${changes});
      const { loadNative } = require('@log/lock/internal');
      ${expression}`,
    );

  test('a runtime without external buffers is tried once', async () => {
    const changes = `{ view() { views++; throw new Error('no'); } }`;
    const expression = `try { loadNative().map(0, 1) } catch {}
      [loadNative().whyCannotMap, views].join()`;
    expect(await withKoffi(changes, expression)).toBe(
      'this runtime does not support external buffers,1',
    );
  });

  test('Electron is not tried', async () => {
    const expression = `process.versions.electron = '30.0.0';
      [loadNative().whyCannotMap, views].join()`;
    expect(await withKoffi('{ view() { views++; } }', expression)).toMatch(/external buffers,0$/);
  });

  test('another major version is refused', async () => {
    expect(await withKoffi(`{ version: '2.9.0' }`, 'loadNative()')).toContain('2.9.0');
  });
});

describe.runIf(process.platform === 'linux')('the POSIX calls', () => {
  const [EINTR, EIO, EWOULDBLOCK, ENOLCK] = [4, 5, 11, 37];

  /** Gives the outcome of a lock whose calls of flock fail with `errors`, and then succeed. */
  function lockAfter(...errors) {
    const flock = () => (errors.length > 0 ? -1 : 0);
    const koffi = { load: () => ({ func: () => flock }), errno: () => errors.shift() };
    return posixLock(koffi)(3, 'exclusive');
  }

  test('only EWOULDBLOCK means busy', () => {
    expect(lockAfter(EWOULDBLOCK)).toBe('busy');
    expect(lockAfter(ENOLCK)).toBe('unsupported');
    expect(() => lockAfter(EIO, EIO, EIO)).toThrow(expect.objectContaining({ code: 'EIO' }));
  });

  test('a failure that does not repeat is not thrown', () => {
    expect(lockAfter(EINTR)).toBe('done');
    expect(lockAfter(0, EWOULDBLOCK)).toBe('busy');
  });

  test.each(['mmap64', 'mmap'])('a 32-bit system with %s tells success from failure', (name) => {
    const addresses = [0xf7000000n, 0xffffffffn];
    const func = (declaration) => {
      if (declaration.includes('munmap')) return () => 0;
      if (!declaration.includes(`*${name}(`)) throw new Error('no such function');
      return () => addresses.shift();
    };
    const view = vi.fn(() => new ArrayBuffer(8));
    const map = posixMap({ load: () => ({ func }), sizeof: () => 4, errno: () => EIO, view });
    map(3, 8);
    expect(() => map(3, 8)).toThrow(expect.objectContaining({ code: 'EIO' }));
    expect(view.mock.calls).toEqual([[0xf7000000n, 8]]);
  });
});

describe('on Windows', () => {
  afterEach(() => vi.restoreAllMocks());

  test.each([
    ['C:\\logs', true],
    ['\\\\server\\share\\logs', false],
  ])('a folder whose real path is %s is local: %s', (realPath, expected) => {
    vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
    vi.spyOn(fs.realpathSync, 'native').mockReturnValue(realPath);
    expect(isLocal(folder)).toBe(expected);
  });
});
