// Needs root, `unshare` and a C compiler.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileLock } from '@log/lock';
import { beforeEach, describe, expect, test } from 'vitest';
import { editClaim, fixture, hold, isLinux, kill, run, temporaryFolder } from './helpers.js';

const PORTABLE = { kind: 'portable' };
const isRoot = isLinux && process.getuid() === 0;

let folder, path;
beforeEach(() => {
  folder = temporaryFolder();
  path = join(folder, 'job.lock');
});

const attempt = (settings, times = 1) =>
  run('try', [path, JSON.stringify(PORTABLE), String(times)], settings);

/** A command that runs `setUp` in new namespaces, and then its arguments. */
const unshare = (flags, setUp) => [
  'unshare',
  '-m',
  ...flags,
  'sh',
  '-c',
  `${setUp} && exec "$@"`,
  '-',
];

describe.runIf(isRoot)('a container with a boot id of its own', () => {
  function container(flags) {
    const file = join(folder, 'boot');
    fs.writeFileSync(file, `${crypto.randomUUID()}\n`);
    return { wrapper: unshare(flags, `mount --bind '${file}' /proc/sys/kernel/random/boot_id`) };
  }
  const PIDS = ['-pf', '--mount-proc', '--kill-child'];

  test.each([
    ['kernel', []],
    ['kernel', PIDS],
    ['portable', []],
    ['portable', PIDS],
  ])('leaves a %s holder its lock (%j)', (kind, flags) => {
    expect(fileLock(path, { kind }).withLockSync(() => attempt(container(flags)))).toBe(false);
  });

  test.each([[[]], [PIDS]])('holds the lock until it dies (%j)', async (flags) => {
    const child = await hold(path, PORTABLE, [], container(flags));
    const lock = fileLock(path, { ...PORTABLE, timeout: 30_000 });
    expect(lock.tryLock()).toBe(false);
    await kill(child);
    expect(await lock.withLock(() => 'free')).toBe('free');
  });
});

test.runIf(isRoot)('a read-only disk gives an error', () => {
  const wrapper = unshare([], `mount --bind -o ro '${folder}' '${folder}'`);
  expect(attempt({ wrapper })).toBe('EROFS');
});

describe.runIf(isLinux)('on a mock of macOS', () => {
  let env;
  const flags = ['--import', fixture('darwin')];
  beforeEach(() => {
    env = { LD_PRELOAD: join(folder, 'bsd.so') };
    const source = fileURLToPath(new URL('fixtures/bsd.c', import.meta.url));
    execFileSync('cc', ['-shared', '-fPIC', '-o', env.LD_PRELOAD, source]);
  });

  test("a waiter does not fill a suspended holder's backlog", async () => {
    const child = await hold(path, PORTABLE, [], { env });
    editClaim(path, { namespace: '1-1' });
    child.kill('SIGSTOP');
    expect(attempt({ env }, 100)).toBe(false);
  });

  test("the claim's flock decides when the pid is in use", async () => {
    const child = await hold(path, PORTABLE, flags, { env });
    editClaim(path, { pid: process.pid });
    expect(attempt({ env, flags })).toBe(false);
    await kill(child);
    expect(attempt({ env, flags })).toBe(true);
  });

  test('a claim that was never locked is judged by its pid alone', async () => {
    const child = await hold(path, PORTABLE);
    editClaim(path, { boot: '', namespace: '', task: '', started: '' });
    expect(attempt({ env, flags })).toBe(false);
    await kill(child);
    expect(attempt({ env, flags })).toBe(true);
  });
});

describe.runIf(isRoot)('a state lock that root has used', () => {
  test.each([
    ['owner', 65534, 0, 0o700],
    ['group', 0, 65534, 0o770],
    ['other users', 0, 0, 0o777],
  ])("works for the folder's %s", (_, uid, gid, mode) => {
    fs.chownSync(folder, uid, gid);
    fs.chmodSync(folder, mode);
    expect(run('users', [path, 'new handle', JSON.stringify(PORTABLE)])).toEqual([true, true]);
  });

  test.each([
    [{}, 0o700],
    [{ shared: true }, 0o700],
    [{ shared: true }, 0o755],
  ])('goes on with its descriptor after setuid (%j, %i)', (options, mode) => {
    fs.chmodSync(folder, mode);
    expect(run('users', [path, 'same handle', JSON.stringify(options)])).toEqual([true, true]);
  });
});
