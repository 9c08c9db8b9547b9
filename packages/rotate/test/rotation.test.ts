import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sinkConformance } from '@log/core/testing';
import { listLogFiles, rotatingFile } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import * as files from './support/files.js';
import {
  eventually,
  intercept,
  numbered,
  open,
  setClock,
  systemError,
  temporaryLog,
} from './support/setup.js';

const { fileNames, messagesOf, readMessages, stateFolder, writersFiles } = files;
const byFile = (path) => listLogFiles(path).map(messagesOf);
const sizes = (path) => listLogFiles(path).map((file) => fs.statSync(file).size);

async function run(path, options, messages, loggerOptions = {}) {
  const { log, errors } = open(path, options, loggerOptions);
  for (const message of messages) log.info(message);
  await log.close();
  expect(errors).toEqual([]);
}

describe.each(['journaled', 'buffered', 'written', 'synced'])('%s', (durability) => {
  const subject = () => {
    const path = temporaryLog();
    const sink = rotatingFile(path, { durability, maxSize: '20KB' });
    expect(sink.durability).toBe(durability);
    return { sink, read: () => readMessages(path) };
  };
  for (const check of sinkConformance(subject)) test(check.name, check.run);

  test('fills each file to its size in bytes, and no further', async () => {
    const path = temporaryLog();
    const format = ({ msg }) => msg;
    await run(path, { durability, format, maxSize: 21 }, Array(7).fill('日本'));
    expect(sizes(path)).toEqual([21, 21, 7]);
    expect(writersFiles(path)).toEqual([]);
  });

  test('splits a batch at midnight in the named zone', async () => {
    const path = temporaryLog();
    setClock('2026-03-29T15:59:59.990Z');
    const { log } = open(path, { durability, every: '1d', timeZone: 'Asia/Shanghai' });
    log.info('before');
    setClock('2026-03-29T16:00:00Z');
    log.info('after');
    await log.flush();
    expect(fileNames(path)).toEqual(['app.2026-03-29.000001.log', 'app.log']);
    expect(byFile(path)).toEqual([['before'], ['after']]);
  });
});

test('gives a record above the limit a file, and keeps its descriptors through 200 rotations', async () => {
  const path = temporaryLog();
  const { log } = open(path, { maxSize: 200 });
  const descriptors = () => (process.platform === 'win32' ? 0 : fs.readdirSync('/dev/fd').length);
  const messages = ['small', 'x'.repeat(5000), ...numbered(200)];
  const before = descriptors();
  for (const message of messages) log.info(message);
  await log.flush();
  expect(byFile(path)).toEqual(messages.map((message) => [message]));
  expect(descriptors()).toBeLessThanOrEqual(before);
});

test('numbers on from the disk, compressed files included, without its state', async () => {
  const path = temporaryLog();
  setClock('2026-03-29T12:00Z');
  const options = { maxSize: 200, timeZone: 'UTC' };
  await run(path, { ...options, compress: true }, numbered(3));
  fs.rmSync(stateFolder(path), { recursive: true });
  fs.rmSync(listLogFiles(path)[0]);
  fs.utimesSync(path, new Date(), new Date());
  await run(path, options, ['again']);
  expect(fileNames(path)).toEqual([
    'app.2026-03-29.000002.log.gz',
    'app.2026-03-29.000003.log',
    'app.log',
  ]);
});

test('names stay in order when the clock is put back', async () => {
  const path = temporaryLog();
  const { log } = open(path, { every: '1d', timeZone: 'UTC', durability: 'written' });
  const days = ['2030-01-01', '2030-01-02', '2026-03-29', '2026-03-30'];
  for (const day of days) {
    setClock(day);
    log.info(day);
  }
  expect(byFile(path)).toEqual([[days[0]], [days[1], days[2]], [days[3]]]);
});

test('archives a period that has ended, though nothing more is logged', async () => {
  const path = temporaryLog();
  setClock('2026-03-29T14:30Z');
  const { log } = open(path, { every: '1h', timeZone: 'UTC' });
  log.info('only');
  await log.flush();
  setClock('2026-03-29T15:00:02Z');
  await expect
    .poll(() => fileNames(path), eventually)
    .toEqual(['app.2026-03-29T14.000001.log', 'app.log']);
});

describe('restarts', () => {
  test('puts that many runs in a file', async () => {
    const path = temporaryLog();
    for (const message of 'abcde') await run(path, { restarts: 2 }, [message]);
    expect(byFile(path)).toEqual([['a', 'b'], ['c', 'd'], ['e']]);
  });

  test('do not count while a sibling has the log open', async () => {
    const path = temporaryLog();
    open(path, { restarts: 1 });
    for (const message of 'abc') await run(path, { restarts: 1 }, [message]);
    expect(byFile(path)).toEqual([['a', 'b', 'c']]);
  });

  test('clear the file when no archive is kept', async () => {
    const path = temporaryLog();
    for (const message of 'ab') await run(path, { restarts: 1, keep: { files: 0 } }, [message]);
    expect(byFile(path)).toEqual([['b']]);
  });

  test('of a crash loop push out no history, and fill no file with reports', async () => {
    const path = temporaryLog();
    const options = { restarts: 1, keep: { files: 1 }, maxSize: '5KB' };
    await run(path, options, ['useful']);
    for (let loop = 0; loop < 20; loop++) await run(path, options, [], { systemReport: true });
    const [history, live, ...others] = byFile(path);
    expect([history, [...new Set(live)], others]).toEqual([['useful'], ['system report'], []]);
    expect(fs.statSync(path).size).toBeLessThanOrEqual(5000);
  });
});

test('starts every file with one system report', async () => {
  const path = temporaryLog();
  await run(path, { maxSize: '4KB' }, numbered(100), { systemReport: true });
  const contents = byFile(path);
  expect(contents.length).toBeGreaterThan(2);
  expect(contents.map(([first]) => first)).toEqual(contents.map(() => 'system report'));
  expect(contents.flatMap((messages) => messages.slice(1))).toEqual(numbered(100));
  expect(Math.max(...sizes(path))).toBeLessThanOrEqual(4000);
});

test('rotate() archives what was logged, but never an empty file, and onRotate may log', async () => {
  const path = temporaryLog();
  const events = [];
  const onRotate = (event) => events.push(event) && log.info(basename(event.archive));
  const { log, sink } = open(path, { compress: true, onRotate });
  log.info('one');
  sink.rotate();
  sink.rotate();
  await log.flush();
  await log.flush();
  const [archive] = listLogFiles(path);
  expect(archive).toMatch(/\.log\.gz$/);
  expect(events).toEqual([{ path, archive, reason: 'manual' }]);
  expect(byFile(path)).toEqual([['one'], [basename(archive)]]);
});

test('reports an onRotate that fails', async () => {
  const { log, sink, errors } = open(temporaryLog(), { onRotate: async () => JSON.parse('') });
  log.info('one');
  sink.rotate();
  await expect.poll(() => String(errors), eventually).toContain('onRotate failed');
});

// On Windows, it takes a privilege to make a link.
test.skipIf(process.platform === 'win32')(
  'rotates the file behind a link, and takes a URL',
  async () => {
    const path = temporaryLog();
    const link = join(dirname(path), 'current');
    fs.writeFileSync(path, '');
    fs.symlinkSync(path, link);
    await run(pathToFileURL(link), { maxSize: 100 }, ['one', 'two']);
    expect(fs.readlinkSync(link)).toBe(path);
    expect(byFile(link)).toEqual([['one'], ['two']]);
  },
);

// Windows has no modes.
test.skipIf(process.platform === 'win32')(
  'leaves nothing that the world can read, and a journal that only its owner can',
  async () => {
    const path = temporaryLog();
    const { log, sink } = open(path, { compress: true });
    log.info('one');
    sink.rotate();
    await log.flush();
    const modeOf = (file) => fs.statSync(file).mode & 0o777;
    const journal = writersFiles(path).find((name) => name.endsWith('.journal'));
    expect(modeOf(join(stateFolder(path), journal))).toBe(0o600);
    for (const file of [...listLogFiles(path), stateFolder(path)]) expect(modeOf(file) & 7).toBe(0);
  },
);

describe('set-up', () => {
  test.each([
    [{ maxSize: '10M' }, '"maxSize" must be'],
    [{ maxSize: 0 }, '"maxSize" must be'],
    [{ every: 'daily' }, '"every" must be'],
    [{ timeZone: 'Mars/Olympus' }, '"timeZone" must be'],
    [{ restarts: 0 }, '"restarts" must be'],
    [{ keep: 5 }, '"keep" must be'],
    [{ keep: { days: '7d' } }, '"keep.days" must be'],
    [{ keep: { count: 1 } }, 'unknown option "keep.count"'],
    [{ durability: 'mapped' }, '"durability" must be'],
  ])('refuses %j before it touches the disk', (options, message) => {
    const path = temporaryLog();
    expect(() => rotatingFile(path, options)).toThrow(message);
    expect(fs.readdirSync(dirname(path))).toEqual([]);
  });

  test('names what is wrong with a path', () => {
    const path = temporaryLog();
    fs.writeFileSync(path, '');
    expect(() => rotatingFile(dirname(path))).toThrow('EISDIR');
    expect(() => rotatingFile(join(path, 'app.log'))).toThrow(
      process.platform === 'win32' ? 'EEXIST' : 'ENOTDIR',
    );
    if (process.platform !== 'win32')
      expect(() => rotatingFile('/dev/null')).toThrow('not a regular file');
    expect(() => rotatingFile(`${path}.gz`)).toThrow('"compress" adds .gz');
  });

  test.each(['openSync', 'mkdirSync'])('names a lack of permission in %s', (name) => {
    const path = temporaryLog();
    intercept(name, () => {
      throw systemError('EACCES');
    });
    expect(() => rotatingFile(path)).toThrow('cannot write to "path": EACCES');
  });

  test('refuses the state of a newer version, and leaves it untouched', () => {
    const path = temporaryLog();
    const state = join(stateFolder(path), 'state.json');
    fs.mkdirSync(stateFolder(path));
    fs.writeFileSync(state, '{"version":2}');
    expect(() => rotatingFile(path)).toThrow('has format 2');
    expect(fs.readFileSync(state, 'utf8')).toBe('{"version":2}');
    expect(fs.readdirSync(dirname(path), { recursive: true })).toHaveLength(2);
  });

  test.each(['', '\0'.repeat(4096), 'null', '{"version":1,"last":{"stamp":"../../x"}}'])(
    'replaces a damaged state (%#)',
    async (text) => {
      const path = temporaryLog();
      await run(path, { maxSize: 100 }, ['one', 'two']);
      fs.writeFileSync(join(stateFolder(path), 'state.json'), text);
      await run(path, { maxSize: 100 }, ['three']);
      expect(byFile(path)).toEqual([['one'], ['two'], ['three']]);
    },
  );
});
