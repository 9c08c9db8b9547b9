import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { bundle, WORKERD } from '../scripts/bundle.js';
import { startCollector } from './collector.js';
import { needsNode, ON_NODE } from './expected.js';
import { start, until } from './programs.js';

const { default: program, compatibilityDate } = createRequire(import.meta.url)('workerd');

const SET_UPS = [
  { name: 'with nodejs_compat', date: '2025-04-01', flags: ['nodejs_compat'], hasNode: true },
  { name: 'without nodejs_compat', date: '2025-04-01', flags: [], hasNode: false },
  { name: 'with its newest defaults', date: compatibilityDate, flags: [], hasNode: true },
];

let folder;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'log-workerd-'));
  writeFileSync(join(folder, 'worker.js'), (await bundle('workerd.js', WORKERD)).code);
  return () => rmSync(folder, { recursive: true });
});

/** Every `fetch` of the worker goes to the collector, whatever its URL. */
async function startWorkerd({ date, flags }, collector) {
  const config = `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
      services = [
        (name = "collector", external = (address = "${collector.address}", http = ())),
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${date}",
          compatibilityFlags = ${JSON.stringify(flags)},
          bindings = [(name = "LOG_LEVEL", text = "debug")],
          globalOutbound = "collector",
        )),
      ],
    );`;
  writeFileSync(join(folder, 'config.capnp'), config);
  const stdio = ['ignore', 'pipe', 'pipe', 'pipe'];
  const workerd = start(program, ['serve', 'config.capnp', '--control-fd=3'], {
    cwd: folder,
    stdio,
  });
  const [listening] = await Promise.race([
    once(workerd.child.stdio[3], 'data'),
    workerd.closed.then(() => Promise.reject(new Error(workerd.output()))),
  ]);
  const origin = `http://127.0.0.1:${JSON.parse(listening).port}`;
  return { ...workerd, get: async (path) => (await fetch(origin + path)).json() };
}

describe.each(SET_UPS)('workerd $name', (setUp) => {
  let workerd, collector;
  const messages = () => workerd.records().map(({ msg }) => msg);
  const printed = (message) => until(() => expect(messages()).toContain(message));
  const arrived = (count) => until(() => expect(collector.batches).toHaveLength(count));

  beforeEach(async () => {
    collector = await startCollector();
    workerd = await startWorkerd(setUp, collector);
    return () => workerd.stop().then(collector.stop);
  });

  test('the shared calls give the records and lines that they give on Node.js', async () => {
    expect(await workerd.get('/calls')).toEqual(ON_NODE);
  });

  test('the default sink prints JSON, at the top level and in a request', async () => {
    const before = Date.now();
    await workerd.get('/warn?id=asked');
    await printed('asked');
    const [first, second] = workerd.records();
    expect(first).toMatchObject({ msg: 'top level', phase: 'start', password: '[redacted]' });
    expect(second).toMatchObject({ level: 'warn', pid: 0, tid: 0, hostname: 'unknown' });
    expect(Date.parse(second.time)).toBeGreaterThanOrEqual(before - 1);
    expect(Date.parse(second.time)).toBeLessThanOrEqual(Date.now() + 2);
  });

  test('LOG_LEVEL counts where there is a process.env', async () => {
    expect(await workerd.get('/level')).toBe(setUp.hasNode ? 'debug' : 'info');
  });

  test('a name that needs Node.js throws when it is called', async () => {
    expect(await workerd.get('/file')).toBe(needsNode('fileSink()'));
  });

  test("overlapping requests never get each other's context", async () => {
    collector.answer = () => arrived(2).then(() => 200);
    const ids = ['a', 'b'];
    expect(await Promise.all(ids.map((id) => workerd.get(`/context?id=${id}`)))).toEqual(
      ids.map((id) => ({ before: { id }, after: setUp.hasNode ? { id } : {} })),
    );
  });

  describe('a network sink that is flushed with waitUntil', () => {
    async function send(id, sink = 'patient') {
      await workerd.get(`/send?id=${id}&sink=${sink}`);
      await printed(`flushed ${id}`);
    }

    test('delivers for one request after another, and tries again', async () => {
      collector.answer = () => (collector.batches.length === 2 ? 503 : 200);
      for (const id of ['a', 'b', 'c']) await send(id);
      expect(collector.batches).toEqual([['a'], ['b'], ['b'], ['c']]);
    });

    test('delivers what was logged at the top level', async () => {
      await send('a', 'early');
      expect(collector.batches).toEqual([['top level', 'a']]);
      expect(messages()).toEqual(['top level', 'flushed a']);
    });

    test('goes on with a request after the one that was sending has ended', async () => {
      const second = arrived(1).then(() => workerd.get('/send?id=b'));
      collector.answer = async ([id]) => void (await (id === 'a' ? second : printed('flushed a')));
      await send('a');
      await printed('flushed b');
      expect(collector.batches).toEqual([['a'], ['b']]);
      expect(messages()).toEqual(['top level', 'flushed a', 'flushed b']);
    });

    test('delivers each record of many overlapping requests once', async () => {
      const ids = Array.from({ length: 100 }, (_, index) => `r${index}`);
      await Promise.all(ids.map((id) => send(id)));
      expect(collector.batches.flat().sort()).toEqual(ids.sort());
      expect(workerd.output().trim().split('\n')).toHaveLength(1 + ids.length);
    });

    test('keeps the records of a request that did not flush for the next one', async () => {
      await workerd.get('/forget?id=a');
      await send('b');
      expect(collector.batches).toEqual([['a', 'b']]);
    });

    test('gives up to its fallback when the server does not answer', async () => {
      collector.answer = () => new Promise(() => {});
      await Promise.all(['a', 'b'].map((id) => send(id, 'hasty')));
      await send('c', 'hasty');
      const fallen = () => messages().filter((message) => message.startsWith('fell back'));
      await until(() =>
        expect(fallen().sort()).toEqual(['a', 'b', 'c'].map((id) => `fell back: ${id}`)),
      );
    });
  });
});
