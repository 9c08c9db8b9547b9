import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { configure, createLogger, log, type LoggerOptions } from '@log/core';
import { debugFlag, setFlag } from '@log/debug';
import { describe, expect, onTestFinished, test } from 'vitest';
import { enableControl } from '../src/index.js';
import { sendToAll, listEndpoints, type Request } from '../src/internal.js';
import { startProgram } from './support/programs.js';
import { scratch, setVariables, until } from './support/scratch.js';

// Windows' named pipes lie in no folder, so tests could not keep their programs apart.
const hasPipes = process.platform === 'win32';
const OWN_FOLDER = `log-control-${process.geteuid?.()}`;
const AN_HOUR = 3_600_000;

/** Puts this thread under control, in a folder of the test's own. */
function controlled(prepare?: (disk: ReturnType<typeof scratch>) => void) {
  const disk = scratch();
  const errors: string[] = [];
  prepare?.(disk);
  setVariables({ LOG_CONTROL_DIR: disk.folder });
  configure({ sinks: [], onError: ({ message }) => errors.push(message) });
  const control = enableControl({ app: '@acme/shop' });
  onTestFinished(() => control.close());
  const send = async (request: Request) => (await sendToAll(listEndpoints(), request, 50_000))[0];
  const level = (category: string, level: string | null, milliseconds?: number) =>
    send({ command: 'level', category, level, until: milliseconds && Date.now() + milliseconds });
  const hasEnded = async (change: string) =>
    (await send({ command: 'status' })).reply.temporary.every((one) => one.change !== change);
  return { ...disk, errors, control, send, level, hasEnded };
}

function tree(options: LoggerOptions<string> = {}) {
  const root = createLogger({ sinks: [], ...options });
  onTestFinished(() => root.close());
  return root;
}

describe.skipIf(hasPipes)('a change', () => {
  test('reaches every tree, and a custom level those that know it', async () => {
    const { level } = controlled();
    const roots = [log, tree(), tree({ levels: { audit: 45 } })];
    expect(await level('db', 'trace')).toMatchObject({ app: '@acme/shop', pid: process.pid });
    expect(roots.map((root) => root.getLogger('db.pool').level)).toEqual([
      'trace',
      'trace',
      'trace',
    ]);
    await level('db', 'audit');
    expect(roots.map((root) => root.getLogger('db.pool').level)).toEqual([
      'trace',
      'trace',
      'audit',
    ]);
  });

  test('that ends gives way to the change before it', async () => {
    const { level, hasEnded } = controlled();
    const logger = tree().getLogger('a');
    logger.level = 'warn';
    await level('a', 'debug', AN_HOUR);
    expect((await level('a', 'trace', 50)).reply.trees).toContainEqual({
      level: 'trace',
      unheard: 'trace',
    });
    await until(() => hasEnded('a=trace'));
    expect(logger.level).toBe('debug');
  });

  test("that ends leaves later changes in force, also the program's own", async () => {
    const { level, hasEnded } = controlled();
    const root = tree();
    await level('b', 'trace', 300);
    await level('c', 'trace', 300);
    await level('b', '~warn');
    root.getLogger('c').level = 'error';
    await until(() => hasEnded('c=trace'));
    await until(() => hasEnded('b=trace'));
    const [b, c] = [root.getLogger('b'), root.getLogger('c')];
    expect([b.level, b.isLevelEnabled('warn'), c.level]).toEqual(['info', false, 'error']);
  });

  test('that a lasting one has replaced is no longer pending', async () => {
    const { level, hasEnded } = controlled();
    await level('d', 'debug', AN_HOUR);
    await level('d', '~info');
    expect(await hasEnded('d=debug')).toBe(false);
    await level('d', null);
    expect(await hasEnded('d=debug')).toBe(true);
  });

  test('of flags that ends brings back what its pattern covered', async () => {
    const { send, hasEnded } = controlled();
    const flags = ['db.sql', 'db.pool'].map((name) => debugFlag(name));
    setFlag('db.sql', true);
    const { reply } = await send({
      command: 'flag',
      name: 'db.*',
      on: false,
      until: Date.now() + 50,
    });
    expect(reply.flags).toMatchObject([{ on: false }, { on: false }]);
    await until(() => hasEnded('flag db.*=off'));
    expect(flags.map(({ on }) => on)).toEqual([true, false]);
  });
});

describe.skipIf(hasPipes)('the socket', () => {
  test('is there only while control is on, in a folder closed to others', () => {
    const { control, path } = controlled();
    expect(enableControl({ app: '@acme/shop' })).toBe(control);
    expect([listEndpoints().length, statSync(path(OWN_FOLDER)).mode & 0o777]).toEqual([1, 0o700]);
    control.close();
    expect(readdirSync(path(OWN_FOLDER))).toEqual([]);
  });

  test('comes back after a cleaner has taken its folder', async () => {
    const { path, send } = controlled();
    rmSync(path(OWN_FOLDER), { recursive: true });
    expect(await until(() => send({ command: 'status' }))).toHaveProperty('reply');
  });

  test.runIf(process.platform === 'linux')('reports a folder under /proc at once', () => {
    const errors: string[] = [];
    setVariables({ LOG_CONTROL_DIR: '/proc/missing' });
    configure({ sinks: [], onError: ({ message }) => errors.push(message) });
    enableControl({ app: 'shop' }).close();
    expect(errors).toEqual([expect.stringContaining('/proc/missing')]);
  });

  test.each(['open to others', 'a link'])('is not made in a folder that is %s', (fault) => {
    const { errors, path } = controlled(({ path }) => {
      mkdirSync(path(fault === 'a link' ? 'elsewhere' : OWN_FOLDER), { mode: 0o700 });
      if (fault === 'a link') symlinkSync('elsewhere', path(OWN_FOLDER));
      else chmodSync(path(OWN_FOLDER), 0o777);
    });
    expect(errors).toEqual([
      expect.stringContaining('belongs to this user and is closed to others'),
    ]);
    expect(readdirSync(path(OWN_FOLDER))).toEqual([]);
  });

  test.each([
    ['not JSON', 'JSON'],
    ['null', 'speaks version 1'],
    ['{"version":2,"command":"status"}', 'speaks version 1 of the protocol, not 2'],
    ['{"version":1,"command":"dance"}', 'does not understand'],
    [
      '{"version":1,"command":"level","category":"","level":"trace","until":-1e99}',
      'does not understand',
    ],
  ])('answers %s with an error, and goes on', async (line, error) => {
    const { send } = controlled();
    const socket = connect(listEndpoints()[0].address);
    socket.write(`${line}\n`);
    expect(JSON.parse(await text(socket)).error).toContain(error);
    expect([log.level, await send({ command: 'status' })]).toMatchObject(['info', { reply: {} }]);
  });

  test('a reply of the wrong shape counts as no confirmation', async () => {
    const address = scratch().path('other');
    const server = createServer((socket) => socket.resume().end('{"reply":{"trees":7}}\n')).listen(
      address,
    );
    onTestFinished(() => void server.close());
    const outcomes = await sendToAll(
      [{ app: 'a', pid: 1, tid: 0, address }],
      { command: 'status' },
      50_000,
    );
    expect(outcomes).toMatchObject([{ error: 'its answer is not one that this logctl can read' }]);
  });

  test('wrong options throw', () => {
    setVariables({ LOG_CONTROL_DIR: scratch().folder });
    expect(() => enableControl({})).toThrow('"app" must be a name');
    expect(() => enableControl({ app: '../up' })).toThrow('"app" must be a name');
  });
});

describe.skipIf(hasPipes)('a process', () => {
  async function service(cwd: string, mode = 'plain') {
    const program = startProgram('service.cjs', { cwd, args: [mode] });
    await until(() => program.output.stdout);
    return program;
  }

  test('is kept alive neither by the watch nor by a connection or a change, and leaves nothing', async () => {
    const { folder, path } = scratch({ 'log.yaml': 'level: error' });
    const { child, ended } = await service(folder);
    const endpoints = listEndpoints(folder);
    const idle = connect(endpoints[0].address).on('error', () => {});
    await sendToAll(
      endpoints,
      { command: 'level', category: '', level: 'warn', until: Date.now() + AN_HOUR },
      50_000,
    );
    child.stdin.end();
    expect(await ended).toEqual({ code: 0, stdout: 'ready\n', stderr: '' });
    expect(readdirSync(path(OWN_FOLDER))).toEqual([]);
    idle.destroy();
  });

  test('of a cluster answers for itself', async () => {
    const { folder } = scratch();
    const { child } = await service(folder, 'cluster');
    const outcomes = await sendToAll(listEndpoints(folder), { command: 'status' }, 50_000);
    expect(outcomes.map(({ pid, error }) => [pid === child.pid, error]).sort()).toEqual([
      [false, undefined],
      [true, undefined],
    ]);
  });

  test('clears away the socket of a run that was killed', async () => {
    const { folder } = scratch();
    const killed = await service(folder);
    killed.child.kill('SIGKILL');
    await once(killed.child, 'close');
    const { child } = await service(folder);
    await until(() => listEndpoints(folder).length === 1);
    expect(listEndpoints(folder)).toMatchObject([{ pid: child.pid }]);
  });
});
