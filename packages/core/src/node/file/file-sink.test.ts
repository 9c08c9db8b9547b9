import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { messagesOf, readRecords, scratchFolder } from '../../../test/support/program.js';
import { createLogger } from '../../index.js';
import { sinkConformance } from '../../testing/index.js';
import { fileSink } from './file-sink.js';

const messagesIn = (file) => messagesOf(readRecords(file));

function open(name = 'app.log', options = {}, folder = scratchFolder()) {
  const file = path.join(folder, name);
  const errors = [];
  const log = createLogger({
    sinks: [fileSink(file, options)],
    onError: (error) => errors.push(error),
  });
  onTestFinished(() => log.close());
  return { folder, file, log, errors };
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

describe.each([
  { durability: 'written' },
  { durability: 'buffered' },
  { durability: 'synced' },
  { keepOpen: false },
])('with %j it conforms', (options) => {
  const subject = () => {
    const file = path.join(scratchFolder(), 'app.log');
    return { sink: fileSink(file, options), read: () => messagesIn(file) };
  };
  for (const { name, run } of sinkConformance(subject)) test(name, run);
});

test('folders are created, and neither they nor the file are open to the world', () => {
  const { file, log } = open('a/b/app.log');
  log.info('at once');
  expect(messagesIn(file)).toEqual(['at once']);
  if (process.platform !== 'win32')
    expect([file, path.dirname(file)].map((each) => fs.statSync(each).mode & 0o007)).toEqual([
      0, 0,
    ]);
});

test('mode, eol and append: false apply', () => {
  const { folder, file, log } = open('app.log', { mode: 0o600 });
  log.info('earlier run');
  open('app.log', { append: false, eol: '\r\n' }, folder).log.info('new run');
  expect(fs.readFileSync(file, 'utf8')).toMatch(/^[^\n]*"new run"}\r\n$/);
  if (process.platform !== 'win32') expect(fs.statSync(file).mode & 0o777).toBe(0o600);
});

test('a buffered record is written when the loop turns, or at once with an error', async () => {
  const { file, log } = open('app.log', { durability: 'buffered' });
  log.info('one');
  expect(messagesIn(file)).toEqual([]);
  log.error('two');
  log.info('three');
  expect(messagesIn(file)).toEqual(['one', 'two']);
  await new Promise(setImmediate);
  expect(messagesIn(file)).toEqual(['one', 'two', 'three']);
});

test('a synced record waits for the disk', () => {
  const { log } = open('app.log', { durability: 'synced' });
  const sync = vi.spyOn(fs, 'fdatasyncSync');
  log.info('one');
  expect(sync).toHaveBeenCalledOnce();
});

// On Windows, Node.js 20 cannot take the name from a file that is open.
const DELETIONS = [
  ['deleted', ({ file }) => fs.rmSync(file)],
  ['deleted with its folder', ({ file }) => fs.rmSync(path.dirname(file), { recursive: true })],
].filter(() => process.platform !== 'win32');

test.each([
  ['moved', ({ file }) => fs.renameSync(file, `${file}.1`)],
  ...DELETIONS,
  ['truncated', ({ file }) => fs.truncateSync(file)],
])('logging goes on at the path of a file that was %s', async (_, disturb) => {
  const opened = open('logs/app.log');
  opened.log.info('before');
  disturb(opened);
  const afterOneMore = () => (opened.log.info('after'), messagesIn(opened.file));
  await expect.poll(afterOneMore, { timeout: 30_000 }).toEqual(['after']);
  expect(opened.errors).toEqual([]);
});

test('after a torn last line, the next record starts on a fresh one', () => {
  const folder = scratchFolder();
  fs.writeFileSync(path.join(folder, 'app.log'), '{"torn');
  const { file, log } = open('app.log', {}, folder);
  log.info('whole');
  expect(fs.readFileSync(file, 'utf8')).toMatch(/^{"torn\n{"time".*"whole"}\n$/);
});

/** A disk that takes at most three bytes a write, and `room` bytes in all. */
function slowDisk(room) {
  const disk = { room };
  const { writeSync } = fs;
  vi.spyOn(fs, 'writeSync').mockImplementation((descriptor, bytes, offset, length) => {
    if (disk.room === 0) throw Object.assign(new Error('ENOSPC: no space'), { code: 'ENOSPC' });
    const written = writeSync(descriptor, bytes, offset, Math.min(length, 3, disk.room));
    disk.room -= written;
    return written;
  });
  return disk;
}

test('short writes that end inside a character change nothing', () => {
  const { file, log } = open();
  slowDisk(Infinity);
  log.info('🎉日本語🎉');
  expect(messagesIn(file)).toEqual(['🎉日本語🎉']);
});

test.each([
  ['written', ['four', '3 records were lost: ENOSPC: no space']],
  ['buffered', ['one', 'four', '2 records were lost: ENOSPC: no space']],
])('a %s file resumes after a full disk, with the number lost', async (durability, expected) => {
  const { file, log, errors } = open('app.log', { durability });
  const disk = slowDisk(20);
  for (const message of ['one', 'two', 'three']) log.error(message);
  disk.room = Infinity;
  log.error('four');
  await log.flush();
  const [torn, ...whole] = fs.readFileSync(file, 'utf8').trimEnd().split('\n');
  expect(torn).toHaveLength(20);
  expect(whole.map((line) => JSON.parse(line).msg)).toEqual(expected);
  expect(errors[0].code).toBe('ENOSPC');
});

describe('a template', () => {
  test('{date} follows the days of its zone', () => {
    vi.useFakeTimers({ now: new Date('2026-03-28T15:59:59Z'), toFake: ['Date'] });
    const { folder, log } = open('{date}.{pid}.log', { timeZone: 'Asia/Shanghai' });
    log.info('before midnight');
    vi.setSystemTime('2026-03-28T16:00:00Z');
    log.info('after');
    const day = (date) => messagesIn(path.join(folder, `${date}.${process.pid}.log`));
    expect([day('2026-03-28'), day('2026-03-29')]).toEqual([['before midnight'], ['after']]);
  });

  test('{start} names the start of the process', () => {
    const { folder } = open('{start}.log', { timeZone: 'UTC' });
    const start = new Date(performance.timeOrigin).toISOString().slice(0, 19);
    expect(fs.readdirSync(folder)).toEqual([`${start.replaceAll(':', '-')}.log`]);
  });

  test('{logger} cannot leave the folder', () => {
    const { folder, log, errors } = open('logs/{logger}');
    for (const name of ['', 'db.pool', '..', '../../up', '/etc/x', 'a\0\\b'])
      log.getLogger(name).info('m');
    expect(fs.readdirSync(folder)).toEqual(['logs']);
    expect(fs.readdirSync(path.join(folder, 'logs')).sort()).toEqual(
      ['root', 'db.pool', '__', '_._.._up', '_etc_x', 'a__b'].sort(),
    );
    expect(errors).toEqual([]);
  });

  test('a thousand loggers do not take a thousand descriptors', () => {
    const { folder, log } = open('{logger}.log');
    const [opens, closes] = [vi.spyOn(fs, 'openSync'), vi.spyOn(fs, 'closeSync')];
    for (let count = 0; count < 1000; count++) log.getLogger(`${count}`).info('m');
    expect(opens.mock.calls.length - closes.mock.calls.length).toBeLessThanOrEqual(64);
    expect(fs.readdirSync(folder)).toHaveLength(1000);
  });
});

test('a folder that cannot be made below one that exists throws, and is tried once', () => {
  const file = path.join(scratchFolder(), 'a/b/app.log');
  const mkdir = vi.spyOn(fs, 'mkdirSync').mockImplementation(() => {
    throw Object.assign(new Error('ENOENT: not here'), { code: 'ENOENT' });
  });
  expect(() => fileSink(file)).toThrow('ENOENT: not here');
  expect(mkdir.mock.calls).toEqual([[path.resolve(file, '../..'), { mode: 0o750 }]]);
});

test('a wrong path throws at set-up and names the cause', () => {
  const { folder, file } = open();
  expect(() => fileSink(folder)).toThrow(/cannot write to "path": EISDIR/);
  expect(() => fileSink(path.join(file, 'below'))).toThrow(
    process.platform === 'win32' ? /EEXIST/ : /ENOTDIR/,
  );
  expect(() => fileSink('')).toThrow('"path" must be the path of a file');
  expect(() => fileSink(path.join(folder, '{day}.log'))).toThrow('{date}, {start}');
});
