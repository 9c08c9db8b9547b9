import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { listLogFiles, readJournals, recover, rotatingFile } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { messagesOf, readMessages, stateFolder } from './support/files.js';
import { newWriterGroup, open, temporaryLog } from './support/setup.js';

// On Windows, it takes a privilege to make a link.
describe.skipIf(process.platform === 'win32')('a link to a file that does not exist yet', () => {
  test.each([['data/app.log'], ['data/new/app.log'], ['next', 'data/app.log']])(
    'stays a link, and the journal behind it is recovered: %j',
    async (...targets) => {
      const group = newWriterGroup();
      const folder = dirname(group.path);
      fs.mkdirSync(join(folder, 'data'));
      ['app.log', ...targets].reduce(
        (link, target) => (fs.symlinkSync(target, join(folder, link)), target),
      );
      await group.start({ count: 200, end: 'SIGKILL' }).ended;
      const { log, sink, errors } = open(group.path);
      sink.rotate();
      await log.close();
      expect([group.audit().records, errors]).toEqual([200, []]);
      expect(fs.readlinkSync(group.path)).toBe(targets[0]);
      expect(listLogFiles(group.path).at(-1)).toBe(join(folder, targets.at(-1)));
    },
  );

  test('that leads back to itself is refused', () => {
    const path = temporaryLog();
    fs.symlinkSync('missing/../app.log', path);
    expect(() => rotatingFile(path)).toThrow('ELOOP');
  });
});

const DEAD = '999999-0-00000000';
const NAMES = [
  'state.json',
  'lock',
  'lock.claims',
  'strays.lock',
  `${DEAD}.lock`,
  `${DEAD}.journal`,
  `${DEAD}.journal.part`,
  `${DEAD}.damaged`,
];

describe.skipIf(process.platform === 'win32').each([
  [
    'a link to a file',
    (name, target) => (fs.writeFileSync(target, 'precious\n'), fs.symlinkSync(target, name)),
  ],
  [
    'a link to an empty file',
    (name, target) => (fs.writeFileSync(target, ''), fs.symlinkSync(target, name)),
  ],
  ['a link to nothing', (name, target) => fs.symlinkSync(target, name)],
  ['a link to a folder', (name, target) => (fs.mkdirSync(target), fs.symlinkSync(target, name))],
  ['a FIFO', (name) => execFileSync('mkfifo', [name])],
])('%s in the state folder', (_, plant) => {
  test.each(NAMES)('as %s is not followed, and the log works', async (name) => {
    const path = temporaryLog('logs/app.log');
    const outside = join(dirname(path), '../outside');
    fs.mkdirSync(stateFolder(path), { recursive: true });
    fs.mkdirSync(outside);
    plant(join(stateFolder(path), name), join(outside, 'target'));
    if (name !== `${DEAD}.journal`)
      fs.writeFileSync(join(stateFolder(path), `${DEAD}.journal`), 'damaged');
    const look = () =>
      fs
        .readdirSync(outside, { recursive: true })
        .map((file) => [file, fs.statSync(join(outside, file)).ctimeMs]);
    const before = look();

    readJournals(path);
    recover(path);
    const { log, sink, errors } = open(path, { compress: true });
    log.info('one');
    sink.rotate();
    log.info('two');
    await log.close();
    expect([look(), errors]).toEqual([before, []]);
    expect([readMessages(path).at(-2), messagesOf(path)]).toEqual(['one', ['two']]);
  });
});
