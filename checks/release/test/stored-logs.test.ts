import fs from 'node:fs';
import { basename, join } from 'node:path';
import { fileSink } from '@log/core';
import { fileLock } from '@log/lock';
import {
  fixedLengthFile,
  fixedLengthReader,
  isFixedLengthFile,
  listLogFiles,
  readJournals,
  recover,
  rotatingFile,
} from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { readJson } from '../src/packages.js';
import { copyStored, logctl, logTo, parseLines, recordsIn, RELEASES, view } from './stored.js';

const KEEP_ALL = { timeZone: 'UTC', keep: {} };
const saying = (msg) => expect.objectContaining({ msg });
const recordsOfLog = (path) => recordsIn(...listLogFiles(path));

function copyLog(release, name) {
  const folder = copyStored(release, name);
  return {
    path: join(folder, 'logs/app.log'),
    expected: recordsIn(join(folder, 'expected.jsonl')),
  };
}

describe.for(RELEASES)('JSON lines of %s', (release) => {
  test('are read whole, filtered and appended to', async () => {
    const path = join(copyStored(release, 'json-lines'), 'app.log');
    const expected = recordsIn(path);
    expect(expected).toHaveLength(9);
    expect(await view(path)).toEqual(expected);
    // A filter shows that the lines were understood, and not just passed on.
    const filters = ['--level', 'warn', '--logger', 'db', '--where', 'err.cause.message=reset'];
    expect(await view(path, ...filters, '--until', expected.at(-1).time)).toEqual([expected[4]]);

    await logTo(fileSink(path), 'new');
    expect(recordsIn(path)).toEqual([...expected, saying('new')]);
  });
});

describe.for(RELEASES)('a rotating log of %s', (release) => {
  test('is read whole, with its plain and gzipped archives', async () => {
    const { path, expected } = copyLog(release, 'rotating');
    expect(expected).toHaveLength(20);
    expect(listLogFiles(path).join()).toMatch(/\.log\.gz,.*\d\.log,.*app\.log$/);
    expect(recordsOfLog(path)).toEqual(expected);
    expect(await view(path)).toEqual(expected);
  });

  test('is continued through rotations', async () => {
    const { path, expected } = copyLog(release, 'rotating');
    const before = listLogFiles(path).length;
    const messages = Array.from({ length: 30 }, (_, n) => `new ${n}`);
    await logTo(rotatingFile(path, { ...KEEP_ALL, maxSize: 1200, compress: true }), ...messages);
    expect(listLogFiles(path).length).toBeGreaterThan(before);
    expect(recordsOfLog(path)).toEqual([...expected, ...messages.map(saying)]);
  });

  test('has its oldest archives removed by retention', async () => {
    const { path } = copyLog(release, 'rotating');
    const kept = listLogFiles(path).slice(-3);
    await logTo(rotatingFile(path, { ...KEEP_ALL, keep: { files: 2 } }), 'new');
    expect(listLogFiles(path)).toEqual(kept);
  });

  test('is numbered on from its state when the archives are gone', async () => {
    const { path } = copyLog(release, 'rotating');
    const live = recordsIn(path);
    for (const archive of listLogFiles(path).slice(0, -1)) fs.rmSync(archive);
    // An upgrade in place keeps the inode of the live file, but a copy has another.
    const statePath = join(path, '../.app.log.state/state.json');
    const state = { ...readJson(statePath), file: String(fs.statSync(path).ino) };
    fs.writeFileSync(statePath, `${JSON.stringify(state).padEnd(255)}\n`);

    await logTo(rotatingFile(path, { ...KEEP_ALL, restarts: 1 }), 'new');
    const next = `app.${state.last.stamp}.${String(state.last.number + 1).padStart(6, '0')}.log`;
    expect(listLogFiles(path).map((file) => basename(file))).toEqual([next, 'app.log']);
    expect(recordsOfLog(path)).toEqual([...live, saying('new')]);
  });
});

describe.for(RELEASES)('the journal of a killed writer of %s', (release) => {
  test('is read without a change', async () => {
    const { path, expected } = copyLog(release, 'journal');
    const journals = readJournals(path);
    expect(journals).toMatchObject([
      { pid: expected[0].pid, tid: 0, alive: false, damaged: false },
    ]);
    expect(parseLines(journals[0].lines.join('\n'))).toEqual(expected.slice(4));
    expect(await view(path)).toEqual(expected);
    expect(recordsIn(path)).toEqual(expected.slice(0, 4));
  });

  test.for([
    ['recover', (path) => recover(path)],
    ['logctl recover', (path) => logctl(['recover', path])],
    ['the next writer', (path) => logTo(rotatingFile(path, KEEP_ALL))],
  ])('is recovered exactly once by %s', async ([, recoverFrom]) => {
    const { path, expected } = copyLog(release, 'journal');
    const warning = { level: 'warn', writer: { pid: expected[0].pid, tid: 0 }, recovered: 6 };
    const whole = [...expected, expect.objectContaining(warning)];
    await recoverFrom(path);
    expect(recordsOfLog(path)).toEqual(whole);
    expect(readJournals(path)).toEqual([]);

    await recoverFrom(path);
    await logTo(rotatingFile(path, KEEP_ALL), 'new');
    expect(recordsOfLog(path)).toEqual([...whole, saying('new')]);
  });
});

describe.for(RELEASES)('a lock whose holder of %s was killed', (release) => {
  test.for([
    ['kernel', 'kernel'],
    ['kernel', 'portable'],
    ['portable', 'kernel'],
    ['portable', 'portable'],
  ])('of the %s kind is free for the %s kind', ([left, kind]) => {
    const path = join(copyStored(release, 'lock'), `${left}.lock`);
    const [lock, rival] = [fileLock(path, { kind }), fileLock(path, { kind })];
    expect(lock.holder()).toBeUndefined();
    expect(lock.tryLock()).toBe(true);
    expect(rival.holder()).toMatchObject({ pid: process.pid });
    expect(rival.tryLock()).toBe(false);
    lock.close();
    rival.close();
    // A claim that was not understood would stay.
    expect(fs.existsSync(`${path}.claims`)).toBe(false);
  });
});

describe.for(RELEASES)('a wrapped fixed-length file of %s', (release) => {
  function copyFile() {
    const folder = copyStored(release, 'fixed-length');
    return { path: join(folder, 'app.log'), expected: readJson(join(folder, 'expected.json')) };
  }

  test('is read in order', async () => {
    const { path, expected } = copyFile();
    expect(expected.map(({ number }) => number)).toEqual([4, 5, 6, 7, 8]);
    expect(isFixedLengthFile(path)).toBe(true);
    expect([...fixedLengthReader(path).records()]).toEqual(expected);
    expect(await view(path)).toEqual(
      expected.map(({ date, time, module, procedure, description }) => ({
        time: `${date}T${time}.000000Z`,
        logger: module,
        fn: procedure,
        msg: description,
      })),
    );
  });

  test('has its oldest record overwritten by the next', async () => {
    const { path, expected } = copyFile();
    const { size } = fs.statSync(path);
    await logTo(fixedLengthFile(path, { maxRecords: 5 }), 'new');
    const added = expect.objectContaining({ number: 9, description: 'new' });
    expect([...fixedLengthReader(path).records()]).toEqual([...expected.slice(1), added]);
    expect(fs.statSync(path).size).toBe(size);
  });
});
