import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fixedLengthFile, fixedLengthReader } from '@log/rotate';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import {
  eventually,
  intercept,
  numbered,
  setClock,
  systemError,
  temporaryLog,
} from '../support/setup.js';
import { descriptions, open } from './support.js';

test('over any restarts and changes of maxRecords, the file has the newest records', async () => {
  const run = fc.record({ maxRecords: fc.integer({ min: 1, max: 6 }), count: fc.nat(15) });
  await fc.assert(
    fc.asyncProperty(fc.array(run, { maxLength: 5 }), async (runs) => {
      const path = temporaryLog();
      let [expected, next] = [[], 0];
      for (const { maxRecords, count } of runs) {
        const { log, write, errors } = open(path, { maxRecords });
        write(numbered(count, next));
        await log.close();
        expected = [...expected, ...numbered(count, next)].slice(-maxRecords);
        next += count;
        expect([descriptions(path), errors]).toEqual([expected, []]);
        expect(fs.statSync(path).size).toBe(140 * (expected.length + 1));
      }
    }),
    { seed: 6, numRuns: 40 },
  );
});

test('the count starts again when the header has no room for it', () => {
  const path = temporaryLog();
  const { write } = open(path, { maxRecords: 3, columns: { description: 30 } });
  write(numbered(5));
  const text = fs.readFileSync(path, 'utf8');
  fs.writeFileSync(path, text.replace('       @log1 5', '@log1 99999998'));
  write(numbered(2, 5));
  expect(descriptions(path)).toEqual(numbered(3, 4));
  expect(fixedLengthReader(path).at(-1).number).toBe(4);
});

test('a full file moves to the end of its archive, also one that had wrapped', async () => {
  setClock('2026-03-29T12:00:00Z');
  const path = temporaryLog();
  const before = open(path, { maxRecords: 3 });
  before.write(numbered(5));
  await before.log.close();
  const archive = join(dirname(path), 'old/{date}.log');
  open(path, { maxRecords: 3, archive, timeZone: 'UTC' }).write(numbered(5, 5));
  expect(descriptions(archive.replace('{date}', '2026-03-29'))).toEqual(numbered(6, 2));
  expect(descriptions(path)).toEqual(numbered(2, 8));
  expect(() => fixedLengthFile(path, { archive: path })).toThrow('cannot be its own archive');
});

test('while the archive cannot be written the file grows, and nothing is lost', async () => {
  const path = temporaryLog();
  const archive = `${path}.old`;
  const { log, write, errors } = open(path, { maxRecords: 2, archive });
  fs.mkdirSync(archive);
  write(numbered(5));
  expect([descriptions(path), errors[0]]).toEqual([numbered(5), `${archive} is not a plain file`]);
  fs.rmdirSync(archive);
  let next = 5;
  await vi.waitFor(() => (log.info(`record ${next++}`), fs.statSync(archive)), eventually);
  expect([...descriptions(archive), ...descriptions(path)]).toEqual(numbered(next));
});

test.each([
  // On Windows, Node.js 20 cannot delete a folder in which a file is open.
  ...(process.platform === 'win32'
    ? []
    : [['deleted with its folder', (path) => fs.rmSync(dirname(path), { recursive: true })]]),
  ['moved', (path) => fs.renameSync(path, `${path}.1`)],
  ['emptied', (path) => fs.truncateSync(path)],
  ['cut to its header', (path) => fs.truncateSync(path, 140)],
])('logging goes on after the file was %s', (_, change) => {
  const path = temporaryLog('logs/app.log');
  const { write, errors } = open(path, { maxRecords: 3 });
  write(numbered(4));
  change(path);
  write(numbered(2, 4));
  expect([descriptions(path), errors]).toEqual([numbered(2, 4), []]);
});

// On Windows, it takes a privilege to make a link.
test.skipIf(process.platform === 'win32')(
  'writers by different links share one file, which stays linked when it is resized',
  () => {
    const path = temporaryLog();
    const link = `${path}.link`;
    fs.symlinkSync('app.log', link);
    const first = open(link, { maxRecords: 3 });
    first.write(numbered(4));
    open(link, { maxRecords: 2 }).write(numbered(1, 4));
    first.write(numbered(1, 5));
    expect(descriptions(path)).toEqual(numbered(2, 4));
    expect(fs.readdirSync(dirname(path)).sort()).toEqual([
      '.app.log.state',
      'app.log',
      'app.log.link',
    ]);
  },
);

test('a full disk costs only the records that did not fit', () => {
  const path = temporaryLog();
  const { write } = open(path);
  write(['a']);
  const restore = intercept('writeSync', (original, descriptor, bytes, ...rest) => {
    if (bytes.length !== 140 || rest[2] < 280) return original(descriptor, bytes, ...rest);
    if (rest[0] > 0) throw systemError('ENOSPC');
    return original(descriptor, bytes, 0, 50, rest[2]);
  });
  write(['b', 'c']);
  expect(descriptions(path)).toEqual(['a']);
  restore();
  write(['d']);
  expect(descriptions(path)).toEqual(['a', 'd', expect.stringMatching(/^2 records were lost/)]);
});

test('zeros that power loss has left do not stop a start', async () => {
  const path = temporaryLog();
  const before = open(path);
  before.write(['a']);
  await before.log.close();
  fs.appendFileSync(path, Buffer.alloc(200));
  open(path).write(['b']);
  expect(descriptions(path)).toEqual(['a', '', 'b']);
});

/** The files as a kill would leave them at each change that `work` makes, and half-way through it. */
function statesDuring(paths, work) {
  const states = [];
  const note = () => states.push(paths.map((path) => fs.existsSync(path) && fs.readFileSync(path)));
  const restorers = [
    intercept('ftruncateSync', (original, ...args) => (note(), original(...args))),
    intercept('writeSync', (original, descriptor, bytes, from, length, position) => {
      if (typeof bytes === 'string') return original(descriptor, bytes, from, length);
      note();
      // A header lies within one page, and is written whole or not at all.
      return original(
        descriptor,
        bytes,
        from,
        position === 0 ? length : Math.min(length, 69),
        position,
      );
    }),
  ];
  work();
  for (const restore of restorers) restore();
  return states;
}

test.each([false, true])('a kill at any point of a write, with archive: %s', async (isArchived) => {
  const filesOf = (path) => [path, `${path}.old`];
  const optionsOf = (path) => ({ maxRecords: 3, archive: isArchived ? `${path}.old` : undefined });
  const original = temporaryLog();
  const { write } = open(original, optionsOf(original));
  let tried = 0;
  for (let done = 0; done < 8; done++) {
    for (const state of statesDuring(filesOf(original), () => write(numbered(1, done)))) {
      const path = temporaryLog();
      filesOf(path).forEach((file, index) => state[index] && fs.writeFileSync(file, state[index]));
      const kept = descriptions(path);
      const count = kept.at(-1) === `record ${done}` ? done + 1 : done;
      expect(kept).toEqual(numbered(kept.length, count - kept.length));
      if (!isArchived) expect(kept.length).toBeGreaterThanOrEqual(Math.min(done, 2));

      const next = open(path, optionsOf(path));
      next.write(['next']);
      await next.log.close();
      const all = filesOf(path).filter(fs.existsSync).reverse().flatMap(descriptions);
      expect([all, next.errors]).toEqual([
        [...numbered(count), 'next'].slice(isArchived ? 0 : -3),
        [],
      ]);
      tried++;
    }
  }
  expect(tried).toBeGreaterThan(24);
});
