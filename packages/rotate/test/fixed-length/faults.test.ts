import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fixedLengthReader } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { stateFolder } from '../support/files.js';
import { intercept, numbered, systemError, temporaryLog } from '../support/setup.js';
import { descriptions, open } from './support.js';

/** Lets `room` more bytes into the file at `path`, not counting its header, until the result is called. */
function fillDisk(path, room) {
  const { ino } = fs.statSync(path);
  return intercept('writeSync', (write, descriptor, bytes, from, length, position) => {
    const isLimited = position >= 140 && fs.fstatSync(descriptor).ino === ino;
    if (!isLimited) return write(descriptor, bytes, from, length, position);
    if (room === 0) throw systemError('ENOSPC');
    const written = write(descriptor, bytes, from, Math.min(room, length), position);
    room -= written;
    return written;
  });
}

/** The bytes of a file with these records. */
async function fileOf(messages, options) {
  const path = temporaryLog();
  const { log, write } = open(path, options);
  write(messages);
  await log.close();
  return fs.readFileSync(path);
}

describe('after a short write', () => {
  test.each([
    [10, 137, ['a', 'b', 'd', expect.stringMatching(/^1 record was lost/)]],
    [10, 138, ['a', 'b', 'c', 'd']],
    [10, 139, ['a', 'b', 'c', 'd']],
    [2, 100, ['c', 'd']],
  ])(
    'to a file of %i records, of %i bytes, a record is there or counted',
    (maxRecords, room, all) => {
      const path = temporaryLog();
      const { write, errors } = open(path, { maxRecords });
      write(['a', 'b']);
      const restore = fillDisk(path, room);
      write(['c']);
      restore();
      write(['d']);
      expect([descriptions(path), errors]).toEqual([all, ['ENOSPC: injected']]);
    },
  );

  test('of the header, the file starts afresh', async () => {
    const path = temporaryLog();
    fs.writeFileSync(path, (await fileOf([])).subarray(0, 70));
    open(path).write(['a']);
    expect(descriptions(path)).toEqual(['a']);
  });

  test.each([200, 279, 280])(
    'of %i bytes of the waiting records, a sibling goes on from there',
    async (room) => {
      const path = temporaryLog();
      const [first, second] = [open(path), open(path)];
      const waiting = await fileOf(['old', 'same', 'same', 'same', 'last'], { maxRecords: 4 });
      fs.writeFileSync(join(stateFolder(path), 'waiting'), waiting);
      const restore = fillDisk(path, room);
      await first.log.flush();
      restore();
      second.write(['next']);
      expect(descriptions(path)).toEqual(['same', 'same', 'same', 'last', 'next']);
    },
  );

  test('to the archive, each record is archived once', () => {
    const path = temporaryLog();
    const options = { maxRecords: 3, archive: `${path}.old` };
    const { write } = open(path, options);
    write(numbered(6));
    const restore = fillDisk(options.archive, 200);
    write(numbered(1, 6));
    restore();
    open(path, options).write(numbered(1, 7));
    expect([descriptions(options.archive), descriptions(path)]).toEqual([
      numbered(7),
      ['record 7'],
    ]);
  });
});

test('a disk that takes nothing, with no error, does not hang a log call', () => {
  const { write, errors } = open(temporaryLog());
  let calls = 0;
  const restore = intercept('writeSync', (original, ...args) =>
    typeof args[1] === 'string' || calls++ > 1000 ? original(...args) : 0,
  );
  write(['a']);
  restore();
  expect(errors).toEqual([expect.stringContaining('EIO')]);
});

test('a reader that never gets its record gives up', async () => {
  const path = temporaryLog();
  fs.writeFileSync(path, await fileOf(['a', 'b']));
  const reader = fixedLengthReader(path);
  intercept('readSync', (read, ...args) => (args[4] >= 140 ? 0 : read(...args)));
  expect(() => reader.at(0)).toThrow('changes faster than');
});

describe('a resize', () => {
  test('that fails leaves the file as it was, and logging goes on', async () => {
    const path = temporaryLog();
    fs.writeFileSync(path, await fileOf(numbered(4), { maxRecords: 3 }));
    intercept('fdatasyncSync', () => {
      throw systemError('ENOSPC');
    });
    const { write, errors } = open(path, { maxRecords: 2 });
    write(numbered(1, 4));
    expect([descriptions(path), errors]).toEqual([
      numbered(3, 2),
      [expect.stringContaining('could not rewrite')],
    ]);
    expect(fs.readdirSync(stateFolder(path))).not.toContain('straightened');
  });

  test.each([
    ['between its renames is undone', ['replaced.1', 'straightened'], ['a', 'b']],
    ['after its renames brings back no file that was deleted', ['replaced.1'], ['b']],
  ])('that was killed on Windows %s', async (_, names, expected) => {
    const path = temporaryLog();
    fs.mkdirSync(stateFolder(path));
    for (const name of names) fs.writeFileSync(join(stateFolder(path), name), await fileOf(['a']));
    open(path).write(['b']);
    expect(descriptions(path)).toEqual(expected);
    expect(fs.readdirSync(stateFolder(path)).filter((name) => names.includes(name))).toEqual([]);
  });
});

// On Windows, it takes a privilege to make a link.
describe.skipIf(process.platform === 'win32').each([
  [
    'a link to an empty file',
    (name, target) => (fs.writeFileSync(target, ''), fs.symlinkSync(target, name)),
  ],
  ['a link to nothing', (name, target) => fs.symlinkSync(target, name)],
  ['a link to a folder', (name, target) => (fs.mkdirSync(target), fs.symlinkSync(target, name))],
  ['a FIFO', (name) => execFileSync('mkfifo', [name])],
])('%s in the state folder', (_, plant) => {
  test.each([
    '.app.log.state/lock',
    '.app.log.state/waiting',
    '.app.log.state/waiting.lock',
    '.app.log.state/straightened',
    '.old.log.state/lock',
  ])('as %s is not followed, and the log works', async (name) => {
    const path = temporaryLog('logs/app.log');
    const [archive, outside] = ['old.log', '../outside'].map((each) => join(dirname(path), each));
    for (const folder of [stateFolder(path), stateFolder(archive), outside])
      fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path, await fileOf(numbered(3), { maxRecords: 2 }));
    if (name.endsWith('waiting.lock')) fs.writeFileSync(join(stateFolder(path), 'waiting'), '');
    plant(join(dirname(path), name), join(outside, 'target'));
    const look = () =>
      fs
        .readdirSync(outside, { recursive: true })
        .map((file) => [file, fs.statSync(join(outside, file)).size]);
    const before = look();

    const { write, errors } = open(path, { maxRecords: 2, archive });
    write(numbered(1, 3));
    expect([look(), errors]).toEqual([before, []]);
    expect([descriptions(archive), descriptions(path)]).toEqual([numbered(2, 1), ['record 3']]);
  });
});
