import fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { listLogFiles } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { fileNames, readMessages, readText, stateFolder } from './support/files.js';
import * as setup from './support/setup.js';

const { eventually, intercept, numbered, open, setClock, systemError, temporaryLog } = setup;
const namesBeside = (path) => fs.readdirSync(dirname(path)).sort();

function create(path, names) {
  for (const name of names) fs.writeFileSync(join(dirname(path), name), 'old\n');
}

test('deletes the archives of earlier runs at the start, and nothing else', () => {
  const path = temporaryLog('app[1].log');
  const others = [
    'app1.2026-03-29.000001.log',
    'my-app[1].2026-03-29.000001.log',
    'app[1].error.2026-03-29.000001.log',
    'app[1].2026-03-29.000001.log.bak',
    'app[1].2026-03-29.000001.txt',
    'app[1].2026-03-29.0000001.log',
    'app[1].2026-03-29.1.log',
    'app[1].log.1',
  ];
  const ours = ['app[1].2026-03-29.000002.log', 'app[1].2026-03-29T14.1000000.log.gz'];
  create(path, [...others, ...ours, `${ours[0]}.gz`]);
  expect(fileNames(path)).toEqual(ours);
  others.push('app[1].2026-03-29.000003.log');
  fs.mkdirSync(join(dirname(path), others.at(-1)));
  open(path, { keep: { files: 0 } });
  expect(namesBeside(path)).toEqual(['.app[1].log.state', ...others, 'app[1].log'].sort());
});

test('keeps a gigabyte by default, and all under a limit of your own', async () => {
  const path = temporaryLog();
  const archives = [1, 2, 3].map((number) => `app.2026-03-29.00000${number}.log`);
  create(path, archives);
  for (const name of archives) fs.truncateSync(join(dirname(path), name), 400e6);
  await open(path, { keep: { files: 5 } }).log.close();
  expect(fileNames(path)).toEqual([...archives, 'app.log']);
  open(path);
  expect(fileNames(path)).toEqual([...archives.slice(1), 'app.log']);
});

test('counts days by age, which gzip does not reset', async () => {
  const path = temporaryLog();
  setClock('2026-03-01');
  const options = { maxSize: 200, keep: { days: 7 }, compress: true };
  const { log } = open(path, options);
  for (const message of numbered(21)) log.info(message);
  await log.close();
  setClock('2026-03-07');
  await open(path, options).log.close();
  expect(listLogFiles(path)).toHaveLength(21);
  setClock('2026-03-09');
  open(path, options);
  expect(listLogFiles(path)).toEqual([path]);
});

test('applies without a flush, and in a program that never yields', async () => {
  const path = temporaryLog();
  const { log } = open(path, { maxSize: 200, keep: { files: 2 }, durability: 'written' });
  let written = 0;
  while (listLogFiles(path).length >= written && written < 20_000) log.info(`record ${written++}`);
  expect(written).toBeLessThan(20_000);
  await expect.poll(() => listLogFiles(path), eventually).toHaveLength(3);
});

test('reports an archive that cannot be deleted, and deletes the others', async () => {
  const path = temporaryLog();
  create(path, ['app.2026-03-29.000001.log', 'app.2026-03-29.000002.log']);
  intercept('unlinkSync', (unlink, file) => {
    if (String(file).endsWith('1.log')) throw systemError('EPERM');
    unlink(file);
  });
  const { log, errors } = open(path, { keep: { files: 0 } });
  await log.flush();
  expect(errors).toMatchObject([{ code: 'EPERM' }]);
  expect(fileNames(path)).toEqual(['app.2026-03-29.000001.log', 'app.log']);
});

test('a write that rotates does not read the folder', () => {
  const path = temporaryLog();
  const { log } = open(path, { maxSize: 100, durability: 'written' });
  log.info('one');
  const read = [];
  intercept('readdirSync', (readdir, ...args) => read.push(args[0]) && readdir(...args));
  log.info('two');
  expect(read).toEqual([]);
  expect(listLogFiles(path)).toHaveLength(2);
});

describe('gzip', () => {
  test('takes in what another program adds to the old file meanwhile', async () => {
    const path = temporaryLog();
    const { log, sink } = open(path, { compress: true, format: ({ msg }) => msg });
    const outsider = fs.openSync(path, 'a');
    log.info('one');
    sink.rotate();
    const late = ['two\n', 'three\n'];
    intercept('statSync', (stat, file, ...rest) => {
      if (/\d\.log$/.test(file) && late.length > 0) fs.writeSync(outsider, late.shift());
      return stat(file, ...rest);
    });
    await log.flush();
    fs.closeSync(outsider);
    const [archive] = listLogFiles(path);
    expect([archive.slice(-3), readText(archive)]).toEqual(['.gz', 'one\ntwo\nthree\n']);
  });

  // On Windows, Node.js 20 cannot delete a folder in which a file is open.
  test.skipIf(process.platform === 'win32')(
    'creates a deleted state folder again, without a recursive mkdir',
    async () => {
      const path = temporaryLog();
      const { log, sink, errors } = open(path, { compress: true });
      log.info('one');
      sink.rotate();
      const calls = [];
      // The folder goes just before gzip starts, so that nothing else creates it first.
      intercept('existsSync', (exists, file) => {
        if (/\d\.log$/.test(file) && calls.length === 0)
          fs.rmSync(stateFolder(path), { recursive: true });
        return exists(file);
      });
      intercept('mkdirSync', (mkdir, ...args) => {
        calls.push(args);
        return mkdir(...args);
      });
      await log.flush();
      expect([calls[0], errors]).toEqual([[stateFolder(path), { mode: 0o750 }], []]);
      expect(listLogFiles(path)[0]).toMatch(/\.gz$/);
    },
  );

  test('that fails leaves the source, and says so', async () => {
    const path = temporaryLog();
    const { log, sink, errors } = open(path, { compress: true });
    log.info('one');
    sink.rotate();
    intercept('renameSync', (rename, from, to) => {
      if (to.endsWith('.gz')) throw systemError('ENOSPC');
      rename(from, to);
    });
    await log.flush();
    expect([errors, readMessages(path)]).toMatchObject([[{ code: 'ENOSPC' }], ['one']]);
    expect(fs.readdirSync(stateFolder(path)).join()).not.toContain('.part');
  });
});

describe('a path with placeholders', () => {
  test('keeps so many of all the files that it names, and tidies their folders', async () => {
    const root = dirname(temporaryLog());
    const path = join(root, '{date}', 'app-{pid}.log');
    setClock('2026-03-01T12:00Z');
    const { log, errors } = open(path, { keep: { files: 1 }, timeZone: 'UTC' });
    for (const day of [1, 2, 3, 4]) {
      setClock(`2026-03-0${day}T12:00Z`);
      log.error(`day ${day}`);
      const file = join(root, `2026-03-0${day}`, `app-${process.pid}.log`);
      fs.utimesSync(file, new Date(), new Date());
      await log.flush();
    }
    expect([readMessages(path), errors]).toEqual([['day 3', 'day 4'], []]);
    expect(fs.readdirSync(root)).toEqual(['2026-03-03', '2026-03-04']);
  });

  test('spares a file that another writer has open, and one that was never a log of ours', async () => {
    const path = temporaryLog('{logger}.log');
    create(path, ['nginx.log']);
    const [first, second] = [open(path), open(path)];
    first.log.getLogger('open').error('one');
    second.log.getLogger('closed').error('two');
    await second.log.close();
    open(path, { keep: { files: 0 } });
    expect(namesBeside(path)).toEqual(['.open.log.state', 'nginx.log', 'open.log']);
  });

  test('rotates each file on its own, and starts each with the report', async () => {
    const path = temporaryLog('{logger}.log');
    const { log, sink } = open(path, {}, { systemReport: true });
    for (const name of ['db', 'web']) log.getLogger(name).info(name);
    sink.rotate();
    const files = listLogFiles(path).filter((file) => /\d{6}\.log$/.test(file));
    expect(files.map((file) => relative(dirname(path), file).split('.')[0]).sort()).toEqual([
      'db',
      'web',
    ]);
    for (const file of files) expect(readText(file)).toMatch(/^[^\n]*system report.*\n.*\n$/);
  });
});
