import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { readJournals, recover } from '@log/rotate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startBatching } from './support/batching.js';
import { WITHOUT_ADDONS } from './support/random-kills.js';
import { linesOf, readMessages, recordsOf, stateFolder, writersFiles } from './support/files.js';
import * as setup from './support/setup.js';

const { eventually, intercept, newWriterGroup, numbered, open, setClock, temporaryLog } = setup;
const waiting = (path) => readJournals(path).flatMap(({ lines }) => lines.map(messageOf));
const messageOf = (line) => JSON.parse(line).msg;

/** A log whose one writer has died with all its records in its journal. */
async function afterDeath(options = {}, name = undefined) {
  const group = newWriterGroup(options, name);
  const writer = group.start({
    count: 5,
    errorEvery: 5,
    isFlood: true,
    fault: { at: ['before write'] },
  });
  await writer.ended;
  return { group, writer, path: group.path, journal: readJournals(group.path)[0].path };
}

describe('5,050 calls that returned are in the log after', () => {
  const crashes = [
    ['SIGSEGV', 'SIGSEGV', []],
    ['memory', 'SIGABRT', ['--max-old-space-size=32']],
  ];
  test.each([['SIGKILL', 'SIGKILL', []], ...(process.platform === 'win32' ? [] : crashes)])(
    'a death by %s',
    async (end, signal, flags) => {
      const group = newWriterGroup({ maxSize: 200_000 });
      const writer = group.start({ count: 5050, end }, { flags });
      expect(await writer.ended).toBe(signal);
      const [{ records }] = recover(group.path);
      expect(group.audit()).toMatchObject({
        records: 5050,
        notes: [{ level: 'warn', writer: writer.thread, recovered: records }],
      });
      expect(recover(group.path)).toEqual([]);
    },
  );

  test.each([false, true])('a kill in an endless loop (thread: %s)', async (isThread) => {
    const group = newWriterGroup();
    const writer = group.start({ count: 5050, end: 'loop' }, { isThread });
    await writer.waitForMessage('looping');
    expect(recover(group.path)).toEqual([]);
    await writer.kill();
    await open(group.path).log.close();
    expect(group.audit()).toMatchObject({ records: 5050, notes: [{ writer: writer.thread }] });
  });

  test.each(['return', 'exit', 'throw'])('%s, with no journal left behind', async (end) => {
    const group = newWriterGroup();
    await group.start({ count: 5050, end }).ended;
    expect(group.audit()).toMatchObject({ records: 5050, notes: [] });
    expect(writersFiles(group.path)).toEqual([]);
  });
});

describe('a dead writer is recovered', () => {
  test.each(['app.log', 'app-{pid}.log'])('by a sibling on %s that logs nothing', async (name) => {
    const group = newWriterGroup({}, name);
    open(group.path);
    await group.start({ count: 10, end: 'SIGKILL' }).ended;
    await expect.poll(() => readMessages(group.path), eventually).toHaveLength(11);
    group.audit();
  });

  test('into the file of its own run', async () => {
    const { path } = await afterDeath();
    const { log } = open(path, { restarts: 1 });
    log.info('next run');
    await log.close();
    expect(linesOf(path).map(messageOf)).toEqual(['next run']);
    expect(readMessages(path)).toHaveLength(7);
  });

  test('by a program that has no addons', async () => {
    const { group } = await afterDeath();
    await group.start({ isRecovery: true }, WITHOUT_ADDONS).ended;
    expect(group.audit().notes).toMatchObject([{ recovered: 5 }]);
  });

  test('with a note in its own format and line ending', async () => {
    const { path } = await afterDeath({ format: 'text', eol: '\r\n' });
    recover(path);
    expect(linesOf(path).at(-1)).toMatch(/^[^{].*5 records were recovered.*\r$/);
  });

  test('once the log can be written again', async () => {
    const { group, path } = await afterDeath();
    const restore = intercept('writeSync', (write, file, bytes, ...rest) => {
      if (String(bytes).startsWith('{"time"')) throw setup.systemError('EIO');
      return write(file, bytes, ...rest);
    });
    expect(() => recover(path)).toThrow('which is kept: EIO');
    restore();
    recover(path);
    expect(group.audit().notes).toMatchObject([{ recovered: 5 }]);
  });
});

describe('a journal that cannot be trusted', () => {
  test('gives up what is whole, is set aside, and is reported', async () => {
    const { path, journal } = await afterDeath();
    const bytes = fs.readFileSync(journal);
    bytes[bytes.indexOf('"n":2')] ^= 1;
    fs.writeFileSync(journal, bytes);
    expect(readJournals(path)).toMatchObject([{ damaged: true }]);
    const { log, errors } = open(path);
    await log.close();
    const records = linesOf(path).map((line) => JSON.parse(line));
    expect(records.map(({ n }) => n)).toEqual([0, 1, 3, 4, undefined]);
    expect(fs.readFileSync(records[4].damaged).equals(bytes)).toBe(true);
    expect(String(errors)).toContain(`set aside as ${records[4].damaged}`);
  });

  test.each([0, 100, 70_000])('does not stop the start when it is %i zeros', async (length) => {
    const { path, journal } = await afterDeath();
    fs.writeFileSync(journal, Buffer.alloc(length));
    await open(path).log.close();
    expect(readMessages(path)).toEqual([expect.stringContaining('from its damaged journal')]);
  });

  test('is left untouched if a newer version wrote it', async () => {
    const { path, journal } = await afterDeath();
    fs.writeFileSync(journal, '@log/journal 3\nand what follows');
    expect(() => recover(path)).toThrow('journal format 3');
    const { log, errors } = open(path);
    log.info('next');
    await log.close();
    expect([readMessages(path), errors.length]).toEqual([['next'], 1]);
    expect(fs.readFileSync(journal, 'utf8')).toBe('@log/journal 3\nand what follows');
  });
});

test('readJournals gives what the log lacks, and changes nothing', async () => {
  const group = newWriterGroup();
  const writer = group.start({
    count: 5,
    errorEvery: 5,
    isFlood: true,
    fault: { at: ['mid-write'] },
  });
  await writer.ended;
  const contents = () =>
    fs
      .readdirSync(dirname(group.path), { recursive: true })
      .map((name) => [name, fs.statSync(join(dirname(group.path), name)).ctimeMs]);
  const before = contents();
  const [journal] = readJournals(group.path);
  expect(journal).toMatchObject({
    ...writer.thread,
    log: group.path,
    alive: false,
    damaged: false,
  });
  const numbers = [...linesOf(group.path), ...journal.lines].map((line) => JSON.parse(line).n);
  expect(numbers).toEqual([0, 1, 2, 3, 4]);
  expect(contents()).toEqual(before);
});

test('a path that has no log has nothing to recover, and is not created', () => {
  const path = temporaryLog('missing/app.log');
  expect([recover(path), readJournals(path)]).toEqual([[], []]);
  expect(fs.existsSync(dirname(path))).toBe(false);
});

describe('a live writer', () => {
  test('holds redacted records until flushLevel, or for a moment', async () => {
    const path = temporaryLog();
    setClock('2026-03-29');
    const { log } = open(path, { flushLevel: 'warn' });
    await startBatching(log);
    log.info('one', { password: 'hunter2' });
    expect([readMessages(path), waiting(path)]).toEqual([[], ['one']]);
    expect(fs.readFileSync(readJournals(path)[0].path, 'latin1')).not.toContain('hunter2');
    log.warn('two');
    expect([readMessages(path), waiting(path)]).toEqual([['one', 'two'], []]);
    log.info('three');
    await expect.poll(() => readMessages(path), eventually).toHaveLength(3);
  });

  test('moves its batch in time without the event loop, if it goes on logging', async () => {
    const path = temporaryLog();
    setClock('2026-03-29T00:00:00.000Z');
    const { log } = open(path);
    await startBatching(log);
    for (const [index, message] of numbered(8).entries()) {
      expect(readMessages(path)).toEqual([]);
      setClock(Date.UTC(2026, 2, 29) + 4 * index);
      log.info(message);
    }
    expect(readMessages(path)).toEqual(numbered(8));
  });

  test('keeps its journal even if its lock file is deleted', async () => {
    const path = temporaryLog();
    setClock('2026-03-29');
    const { log } = open(path);
    await startBatching(log);
    log.info('mine');
    const lock = writersFiles(path).find((name) => name.endsWith('.lock'));
    fs.rmSync(join(stateFolder(path), lock));
    expect([recover(path), waiting(path)]).toEqual([[], ['mine']]);
  });

  test('keeps order around a record that is larger than the journal', async () => {
    const path = temporaryLog();
    const { log } = open(path);
    const messages = ['short', 'x'.repeat(900_000), 'short again'];
    for (const message of messages) log.info(message);
    await log.flush();
    expect(readMessages(path)).toEqual(messages);
  });

  test('keeps order when the index fills before the bytes do', async () => {
    const path = temporaryLog();
    setClock('2026-03-29');
    const { log } = open(path, { format: ({ msg }) => msg });
    for (const message of numbered(10_000)) log.info(message);
    await log.flush();
    expect(linesOf(path)).toEqual(numbered(10_000));
  });

  // Windows allows neither while the journal is open.
  test.skipIf(process.platform === 'win32').each([
    ['deleted with its folder', (path) => fs.rmSync(stateFolder(path), { recursive: true })],
    ['emptied', (path) => fs.truncateSync(readJournals(path)[0].path)],
  ])('makes a new journal when its own is %s', async (_, harm) => {
    const path = temporaryLog();
    setClock('2026-03-29');
    const { log } = open(path);
    await startBatching(log);
    log.error('before');
    harm(path);
    log.info('after');
    expect([readMessages(path), waiting(path)]).toEqual([['before'], ['after']]);
  });

  test.runIf(process.platform === 'linux')('unmaps when it closes', async () => {
    const path = temporaryLog();
    const isMapped = () => fs.readFileSync('/proc/self/maps', 'utf8').includes(stateFolder(path));
    const { log } = open(path);
    expect(isMapped()).toBe(true);
    await log.close();
    expect(isMapped()).toBe(false);
  });
});

const XFS = 0x58465342;
const fakeDisk = (figures) => (statfs, path) => ({ ...statfs(path), ...figures });

describe.runIf(process.platform === 'linux')('where mapping is unsafe', () => {
  test.each([
    ['remote', 'statfsSync', fakeDisk({ type: 0x6969 })],
    ['copies on write', 'statfsSync', fakeDisk({ type: 0x9123683e })],
    ['copies on write', 'statfsSync', fakeDisk({ type: 0x794c7630, files: 0 })],
    ['short of space', 'statfsSync', fakeDisk({ type: XFS, bsize: 4096, bavail: 20_000 })],
    [
      'not allocated',
      'fstatSync',
      (fstat, ...args) => Object.assign(fstat(...args), { blocks: 0 }),
    ],
  ])('the journal is written, and says why: %s', async (reason, name, fake) => {
    const path = temporaryLog();
    let stderr = '';
    setClock('2026-03-29');
    vi.stubEnv('LOG_DEBUG', '1');
    onTestFinished(() => void vi.unstubAllEnvs());
    intercept('writeSync', (write, file, ...rest) =>
      file === 2 ? (stderr += rest[0]).length : write(file, ...rest),
    );
    intercept(name, fake);
    const { log, sink } = open(path, {}, { systemReport: true });
    await startBatching(log);
    log.info('one');
    const inUse = { durability: 'written', journal: 'written' };
    expect([sink, waiting(path)]).toMatchObject([inUse, ['one']]);
    expect(recordsOf(path)).toMatchObject([{ system: { sinks: [inUse] } }]);
    expect(stderr).toMatch(new RegExp(`is 'written', because .*${reason}`));
  });

  test('a disk that runs short takes the mapping away, and gives it back with room', async () => {
    const path = temporaryLog();
    const disk = { type: XFS, bsize: 4096, bavail: 1e6, files: 1 };
    intercept('statfsSync', fakeDisk(disk));
    setClock('2026-03-29T00:00:00.000Z');
    const { log, sink } = open(path);
    await startBatching(log);
    log.info('mapped');
    const kinds = [sink.journal];
    disk.bavail = 10;
    setClock('2026-03-29T00:00:00.030Z');
    log.info('written');
    expect([...kinds, sink.journal]).toEqual(['mapped', 'written']);
    disk.bavail = 1e6;
    await expect.poll(() => sink.journal, eventually).toBe('mapped');
    expect(readMessages(path)).toEqual(['mapped', 'written']);
  });
});

// Windows lets nobody cut a mapped file short.
test.skipIf(process.platform === 'win32')(
  'a batch whose journal is cut short is counted as lost, with no SIGBUS',
  async () => {
    const path = temporaryLog();
    setClock('2026-03-29');
    const { log } = open(path);
    await startBatching(log);
    for (const message of numbered(3)) log.info(message);
    fs.truncateSync(readJournals(path)[0].path);
    await log.flush();
    log.info('after');
    await log.flush();
    expect(readMessages(path)).toEqual(['after', expect.stringMatching(/^3 records were lost/)]);
  },
);
