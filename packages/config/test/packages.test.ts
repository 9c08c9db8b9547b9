import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, realpathSync, symlinkSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer, type Server } from 'node:net';
import { json } from 'node:stream/consumers';
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createConfigSchema } from '../src/schema/config-schema.js';
import { argumentsFor } from '../src/schema/built-in-type.js';
import { functionOf } from '../src/sinks/packages.js';
import { load, refusalOf, scratch, setVariables, until } from './support/scratch.js';

async function portOf(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

test("core's console sink", () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { log } = load({
    'log.yaml': `sinks: [{ type: console, format: { type: pattern, template: '{level} {msg}' } }]`,
  });
  log.warn('hello');
  expect(warn.mock.calls).toEqual([['warn hello']]);
});

describe("the other packages' sinks", () => {
  test('rotatingFile', async () => {
    const { log, folder } = load({
      'log.yaml': `
        sinks:
          main: { type: rotatingFile, path: '@@/app.log', maxSize: 1KB, every: 1d, keep: { files: 2, days: 0.5 }, compress: yes }
          whole: { type: rotatingFile, path: '@@/whole.log', maxSize: none }
      `,
    });
    for (let count = 0; count < 50; count++) log.info('a record');
    await log.close();
    expect(readdirSync(folder).filter((name) => /^(?:app|whole)/.test(name))).toEqual([
      expect.stringMatching(/\.log\.gz$/),
      expect.stringMatching(/\.log\.gz$/),
      'app.log',
      'whole.log',
    ]);
  });

  test('fixedLengthFile', async () => {
    const { log, lines } = load({
      'log.yaml': `sinks: [{ type: fixedLengthFile, path: '@@/a.log', maxRecords: 5, columns: { level: 7, description: 60 } }]`,
    });
    log.warn('hello');
    await log.close();
    expect(lines('a.log')[1]).toMatch(/^warn {3}hello {55}\r$/i);
  });

  test('syslog, and the systemd format', async () => {
    let received = '';
    const port = await portOf(
      createServer((socket) => socket.on('data', (data) => (received += data))),
    );
    const { log, lines } = load({
      'log.yaml': `
        sinks:
          - { type: syslogSink, url: 'tcp://127.0.0.1:${port}', facility: LOCAL0, appName: shop }
          - { type: file, path: '@@/a.log', format: { type: systemd, format: { type: pattern, template: '{msg}' } } }
      `,
    });
    log.warn('hello');
    await until(() => received.includes('hello'));
    expect(received).toMatch(/^\d+ <132>1 \S+ \S+ shop /);
    expect(lines('a.log')).toEqual(['<4>hello']);
  });

  test('otel', async () => {
    const requests = [];
    const port = await portOf(
      createHttpServer(async (request, response) => {
        requests.push({ key: request.headers['x-key'], body: await json(request) });
        response.end();
      }),
    );
    setVariables({ KEY: 'k1' });
    const { log } = load({
      'log.yaml': `sinks: [{ type: otel, url: 'http://127.0.0.1:${port}', protocol: http/json, headers: { x-key: '\${KEY}' }, deadline: 50000 }]`,
    });
    log.info('hello');
    await log.close();
    const logRecords = [{ body: { stringValue: 'hello' } }];
    expect(requests).toMatchObject([
      { key: 'k1', body: { resourceLogs: [{ scopeLogs: [{ logRecords }] }] } },
    ]);
  });

  test('postgres connects to its URL, and a named fallback gets what it cannot deliver', async () => {
    let greeting = '';
    const hangUp = (socket) =>
      socket.once('data', (data) => {
        greeting = String(data);
        socket.destroy();
      });
    setVariables({
      DATABASE: `postgres://ops:hunter2@127.0.0.1:${await portOf(createServer(hangUp))}/shop`,
    });
    const { log, messages, errors } = load({
      'log.yaml': `
        sinks:
          database: { type: postgres, url: '\${DATABASE}', deadline: 50, keep: { days: 7 }, fallback: spare }
          spare: { type: rotatingFile, path: '@@/spare.log' }
      `,
    });
    log.info('hello');
    await until(() => greeting);
    await log.close();
    expect(greeting).toContain('user\0ops\0database\0shop\0');
    expect(messages('spare.log')).toEqual(['hello']);
    expect(errors.join()).not.toContain('hunter2');
  });

  test('flightRecorder and throttle stand in front of a sink, also across a reload', () => {
    const text = (limit: number) => `
      level: debug
      sinks:
        file: { type: file, path: '@@/a.log' }
        recorder: { type: flightRecorder, sink: { type: throttle, limit: ${limit}, interval: 3600000, sink: file } }
    `;
    const { log, messages, write, config } = load({ 'log.yaml': text(5) });
    write('log.yaml', text(1));
    config.reload();
    log.debug('trail');
    expect(messages('a.log')).toEqual([]);
    log.error('failed');
    log.error('failed');
    expect(messages('a.log')).toEqual(['trail', 'failed']);
  });
});

test('a value that only its sink can check does not matter while no category reaches it', () => {
  const text = (sink: string) => `
    sinks:
      database: { type: postgres, url: 'postgres://127.0.0.1:1/logs', table: not a name }
      file: { type: file, path: '@@/a.log' }
    categories: { default: { sinks: [${sink}] } }
  `;
  expect(load({ 'log.yaml': text('file') }).config.files).toHaveLength(1);
  expect(refusalOf(text('database'))).toContain('"table" must be a name');
});

test('without the package, all else works and the error says what to install', async () => {
  const { path, write, folder } = scratch({
    'log.yaml': 'sinks: [stdout]',
    'more.yaml': 'sinks: [{ type: rotatingFile, path: a.log }]',
    'wrong.yaml': 'sinks: [{ type: otel, protocol: grpc }]',
  });
  const own = (name: string) => realpathSync(fileURLToPath(new URL(`../${name}`, import.meta.url)));
  mkdirSync(path('node_modules/@log'), { recursive: true });
  for (const name of ['dist', 'package.json'])
    cpSync(own(name), path(`node_modules/@log/config/${name}`), { recursive: true });
  for (const name of ['@log/core', 'damerau-levenshtein', 'yaml', 'zod'])
    symlinkSync(own(`node_modules/${name}`), path(`node_modules/${name}`), 'junction');
  write(
    'main.mjs',
    `import { loadConfig } from '@log/config';
     loadConfig('log.yaml');
     for (const file of ['more.yaml', 'wrong.yaml'])
       try { loadConfig(file); } catch (error) { console.log(error.problems[0].message); }`,
  );
  const { stdout } = await promisify(execFile)(process.execPath, ['main.mjs'], {
    cwd: folder,
    env: {},
  });
  expect(stdout).toBe(
    'cannot make the sink "rotatingFile": it needs the package @log/rotate; install that, or pass rotatingFile to loadConfig\n' +
      '"sinks[0].protocol" must be one of http/protobuf, http/json; got "grpc"\n',
  );
});

describe('a file has every option that the function has, but for those that take code', () => {
  const { sinks, formats } = createConfigSchema();
  const builtInTypes = [...new Set([...sinks.values(), ...formats.values()])].filter(
    ({ from }) => from[1] !== 'logfmt',
  );
  const firsts = { path: '', template: '{msg}', url: 'tcp://127.0.0.1:1', sink: () => {} };

  test.each(builtInTypes.map((builtInType) => [builtInType.from[1], builtInType] as const))(
    '%s',
    (_, builtInType) => {
      const first = builtInType.first && { [builtInType.first[0]]: firsts[builtInType.first[0]] };
      let listed: string[] = [];
      try {
        functionOf(builtInType)(...argumentsFor(builtInType, { ...first, unheardOf: true }));
      } catch (error) {
        listed = error.message.split('the options are ')[1].split(', ');
      }
      const plain = listed.filter(
        (name) => !['filter', 'onRotate', 'key', 'provider'].includes(name),
      );
      expect(Object.keys(builtInType.options).sort()).toEqual(plain.sort());
    },
  );
});
