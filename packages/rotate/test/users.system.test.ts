import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { listLogFiles } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { ADDON_OR_NOT, isRoot, numbersIn, startActor, upTo } from './support/actor.js';
import { readText } from './support/files.js';
import { temporaryLog } from './support/setup.js';

const LOGCTL = fileURLToPath(new URL('../../cli/bin/logctl.js', import.meta.url));
const A_DAY = 86_400_000;
const ROOT = { uid: 0, gid: 0 };
const SERVICE = { uid: 60_001, gid: 60_001 };
const TEAM = 60_010;

function logIn({ uid, gid, mode = 0o750 }, name = 'app.log') {
  const folder = dirname(temporaryLog());
  fs.chownSync(folder, uid, gid);
  fs.chmodSync(folder, mode);
  return join(folder, name);
}

const numbersOf = (path) => numbersIn(listLogFiles(path).map(readText).join(''));

describe.runIf(isRoot).for(ADDON_OR_NOT)('$addon', ({ flags }) => {
  async function startAs(user, name, path, options) {
    const actor = startActor(name, path, { flags });
    await actor.run('become', user);
    if (options) await actor.run('open', options);
    return actor;
  }

  async function close(actor) {
    await actor.run('close');
    expect(await actor.run('errors')).toEqual([]);
  }

  /** The service, which is running, must be able to write, rotate, be recovered and start again. */
  async function expectServiceToGoOn(service, user, path, options, clockShift = 0) {
    await service.run('shiftClock', clockShift);
    const count = await service.run('write', 5);
    await service.run('flush');
    const files = listLogFiles(path).length;
    await service.run('rotate');
    await service.run('flush');
    expect(await service.run('errors')).toEqual([]);
    expect(listLogFiles(path)).toHaveLength(files + 1);
    await service.runToDeath('dieWithBatch', 5);

    const next = await startAs(user, 'next', path);
    await next.run('shiftClock', clockShift);
    expect(await next.run('recover')).toMatchObject([{ records: 5 }]);
    await next.run('open', options);
    await next.run('write', 5);
    await close(next);
    expect(numbersIn(await next.run('readLog'))).toMatchObject({
      service: upTo(count + 5),
      next: upTo(5),
    });
  }

  const rotate = (root) => root.run('rotate');
  const BY_GROUP = { ...SERVICE, groups: [TEAM] };

  test.for([
    { route: 'size', options: { maxSize: '20KB' }, act: (root) => root.run('write', 400) },
    { route: 'period', options: { every: '1d' }, clockShift: A_DAY },
    { route: 'rotate()', act: rotate },
    { route: 'gzip', options: { compress: true }, act: rotate },
    { route: '{date}', name: '{date}/app.log', clockShift: A_DAY },
    { route: 'umask 077', umask: 0o077, options: { compress: true }, act: rotate },
    { route: '{date} and umask 077', umask: 0o077, name: '{date}/app.log', clockShift: A_DAY },
    { route: "a group's folder", folder: { uid: 0, gid: TEAM, mode: 0o770 }, act: rotate },
    {
      route: "{date} in a group's folder",
      folder: { uid: 0, gid: TEAM, mode: 0o770 },
      name: '{date}/app.log',
      clockShift: A_DAY,
    },
  ])('root rotates beside a service: $route', async (plan) => {
    const { folder = SERVICE, name, options = {}, umask, clockShift = 0, act } = plan;
    const path = logIn(folder, name);
    const service = await startAs(BY_GROUP, 'service', path, options);
    await service.run('write', 5);
    const root = await startAs({ ...ROOT, umask }, 'root', path, options);
    await root.run('shiftClock', clockShift);
    await act?.(root);
    const count = await root.run('write', 5);
    await close(root);
    expect(listLogFiles(path).length).toBeGreaterThan(1);
    await expectServiceToGoOn(service, BY_GROUP, path, options, clockShift);
    expect(numbersOf(path).root).toEqual(upTo(count));
  });

  test.for([
    { where: "the service's folder", folder: SERVICE },
    { where: 'a new subfolder, with umask 077', folder: SERVICE, name: 'a/app.log', umask: 0o077 },
    { where: "a group's folder", folder: { uid: 0, gid: TEAM, mode: 0o770 } },
    { where: "a group's setgid folder", folder: { uid: 0, gid: TEAM, mode: 0o2775 }, umask: 0o077 },
  ])('root starts first, and rotates by restarts, in $where', async ({ folder, name, umask }) => {
    const path = logIn(folder, name);
    const root = await startAs({ ...ROOT, umask }, 'root', path);
    for (let run = 0; run < 2; run++) {
      await root.run('open', { restarts: 1 });
      await root.run('write', 5);
      await close(root);
    }
    expect(listLogFiles(path)).toHaveLength(2);
    await expectServiceToGoOn(await startAs(BY_GROUP, 'service', path, {}), BY_GROUP, path, {});
  });

  const logctl = (...args) => execFileSync(process.execPath, [...flags, LOGCTL, ...args]);

  test.for([
    ['recover()', async (path) => (await startAs(ROOT, 'root', path)).run('recover')],
    ['logctl recover', (path) => logctl('recover', path)],
    ['logctl mark', (path) => logctl('mark', path, 'here')],
  ])("root uses %s on a dead service's log", async ([route, act]) => {
    const [path, options] = [logIn(SERVICE), { maxSize: '20KB' }];
    await (await startAs(SERVICE, 'dead', path, options)).runToDeath('dieWithBatch', 300);
    await act(path);
    if (route === 'logctl mark') expect(readText(path)).toContain('milestone: here');
    else expect(listLogFiles(path).length).toBeGreaterThan(1);
    await expectServiceToGoOn(await startAs(SERVICE, 'service', path, {}), SERVICE, path, {});
    expect(numbersOf(path).dead).toEqual(upTo(300));
  });

  test("root's death leaves the service able to go on, and root recovers later", async () => {
    const [path, options] = [logIn(SERVICE), { compress: true }];
    const service = await startAs(SERVICE, 'service', path, options);
    await (await startAs(ROOT, 'root', path, options)).runToDeath('dieWithBatch', 5, 'after write');
    await expectServiceToGoOn(service, SERVICE, path, options);
    await (await startAs(ROOT, 'root', path)).run('recover');
    expect(numbersOf(path).root).toEqual(upTo(5));
  });

  test.for([
    { where: "the service's folder", folder: SERVICE },
    { where: "a group's folder", folder: { uid: 0, gid: TEAM, mode: 0o770 } },
  ])('setuid after set-up, in $where', async ({ folder }) => {
    const [path, options] = [logIn(folder), { maxSize: '20KB', compress: true }];
    const service = await startAs(ROOT, 'service', path, options);
    await service.run('become', BY_GROUP);
    await service.run('write', 400);
    await service.run('flush');
    expect(await service.run('errors')).toEqual([]);
    expect(listLogFiles(path).length).toBeGreaterThan(2);
    await expectServiceToGoOn(service, BY_GROUP, path, options);
    expect(listLogFiles(path).join()).not.toContain('.1970-');
  });

  // Nothing tells root who is to come, and a state folder that is open to all would show the journal.
  test('setuid after set-up, in a folder that is open to all, reports and loses nothing', async () => {
    const [path, options] = [logIn({ ...ROOT, mode: 0o777 }), { maxSize: '20KB', compress: true }];
    const service = await startAs(ROOT, 'service', path, options);
    await service.run('become', SERVICE);
    await service.run('write', 400);
    await service.run('flush');
    expect(await service.run('errors')).toContainEqual(expect.objectContaining({ code: 'EACCES' }));
    // The kernel's lock works through a descriptor that is open already.
    if (flags.length === 0) expect(listLogFiles(path).length).toBeGreaterThan(2);
    await service.runToDeath('dieWithBatch', 5);

    const next = await startAs(ROOT, 'next', path, options);
    await next.run('write', 5);
    await close(next);
    expect(numbersOf(path)).toEqual({ service: upTo(405), next: upTo(5) });
    expect(listLogFiles(path).join()).not.toContain('.1970-');
  });

  test.runIf(flags.length === 0)('old archives are deleted without the state folder', async () => {
    const path = logIn({ ...ROOT, mode: 0o777 });
    const options = { maxSize: '10KB', compress: true, keep: { files: 2 } };
    const service = await startAs(ROOT, 'service', path, options);
    await service.run('become', SERVICE);
    await service.run('write', 400);
    await service.run('close');
    expect(listLogFiles(path)).toHaveLength(3);
    expect(JSON.stringify(await service.run('errors'))).not.toContain('could not delete');
  });

  test.for([
    { groups: 'one primary group', gids: [TEAM, TEAM], mode: 0o770 },
    { groups: 'their own primary groups, with setgid', gids: [60_001, 60_002], mode: 0o2770 },
    { groups: 'their own primary groups', gids: [60_001, 60_002], mode: 0o770 },
  ])('two users of $groups share a log through a kill and gzip', async ({ gids, mode }) => {
    const [path, options] = [logIn({ uid: 0, gid: TEAM, mode }), { mode: 0o660, compress: true }];
    const [ann, bob] = gids.map((gid, n) => ({ uid: 60_001 + n, gid, groups: [TEAM], umask: 2 }));
    await (await startAs(ann, 'ann', path, options)).runToDeath('dieWithBatch', 20, 'after write');
    const other = await startAs(bob, 'bob', path, options);
    await other.run('write', 5);
    await other.run('rotate');
    await other.run('flush');
    expect(listLogFiles(path)[0]).toMatch(/\.gz$/);

    const again = await startAs(ann, 'again', path, options);
    await again.run('write', 5);
    await again.run('rotate');
    await close(again);
    await other.run('write', 5);
    await other.run('close');
    const expected = { ann: upTo(20), bob: upTo(10), again: upTo(5) };
    for (const user of [other, again])
      expect(numbersIn(await user.run('readLog'))).toEqual(expected);
  });
});
