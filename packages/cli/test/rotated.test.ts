import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { createLogger } from '@log/core';
import { fixedLengthFile } from '@log/rotate';
import { expect, test } from 'vitest';
import { logctl, scratchFolder } from './support/logctl.js';
import { folderWith, line, lines, messagesIn, viewed } from './support/records.js';
import { killedWriter, START_BATCHING, startWriter } from './support/writer.js';

function contentsOf(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => {
    const stats = statSync(join(folder, name));
    return [name, stats.mtimeMs, stats.isFile() && readFileSync(join(folder, name), 'latin1')];
  });
}

test('however the files of a log are named, each record shows once', async () => {
  const files = {
    'app.2026-03-29.000001.log.gz': gzipSync(lines(line(1, 'one'))),
    'app.2026-03-29.000002.log': lines(line(2, 'two')),
    'app.2026-03-29.000002.log.gz': gzipSync(lines(line(2, 'two'))),
    'app.log': lines(line(3, 'three')),
  };
  const cwd = folderWith({ ...files, 'notes.md': 'no log' });
  const names = Object.keys(files);
  const ways = [['app.log'], ['.'], names, ['--no-archives', ...names]];
  // On Windows, it takes a privilege to make a link.
  if (process.platform !== 'win32') {
    symlinkSync('app.log', join(cwd, 'current'));
    ways.push(['current', '.']);
  }
  for (const args of ways) expect(await viewed(cwd, ...args)).toEqual(['one', 'two', 'three']);
  expect(await viewed(cwd, 'app.log', '--no-archives')).toEqual(['three']);
  expect(await viewed(cwd, ...names.slice(1, 3))).toEqual(['two']);
  expect(await viewed(cwd, 'app.log', '--tail', '2')).toEqual(['two', 'three']);
});

test('a path with placeholders names all its logs', async () => {
  const cwd = folderWith({ 'w-1.log': lines(line(2, 'b')), 'w-2.log': lines(line(1, 'a')) });
  expect(await viewed(cwd, 'w-{pid}.log')).toEqual(['a', 'b']);
});

test("a dead writer's journal is shown and left alone, until it is recovered", async () => {
  const cwd = scratchFolder();
  const pid = await killedWriter(join(cwd, 'app.log'));
  expect(readFileSync(join(cwd, 'app.log'), 'utf8')).not.toContain('last 1');
  const before = contentsOf(cwd);
  const { code, stdout, stderr } = await logctl(['view', 'app.log', '--format=json'], { cwd });
  expect(messagesIn(stdout)).toEqual(['system report', 'flushed', 'last 1', 'last 2']);
  expect(stderr).toContain(`pid ${pid}, thread 0 died with 2 records in its journal`);
  expect(code).toBe(0);
  expect(contentsOf(cwd)).toEqual(before);

  const recover = async () => (await logctl(['recover', '.'], { cwd })).stdout;
  expect(await recover()).toBe(`app.log: recovered 2 records of pid ${pid}, thread 0\n`);
  expect(await recover()).toBe('app.log: nothing to recover\n');
  expect(await viewed(cwd, 'app.log', '--grep', '^last')).toEqual(['last 1', 'last 2']);
  expect(await logctl(['recover', 'ap.log'], { cwd })).toMatchObject({
    code: 1,
    stderr: 'logctl: cannot recover ap.log: there is no such file\n',
  });
});

test('the last records of a writer that hangs are shown', async () => {
  const cwd = scratchFolder();
  const { child } = startWriter(
    join(cwd, 'app.log'),
    `${START_BATCHING} log.info('about to hang'); console.log('hanging');
     Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);`,
  );
  await once(child.stdout, 'data');
  expect(readFileSync(join(cwd, 'app.log'), 'utf8')).not.toContain('about to hang');
  expect(await viewed(cwd, 'app.log', '--tail', '1')).toEqual(['about to hang']);
});

test('a fixed-length file that has wrapped is read oldest first, also gzipped', async () => {
  const cwd = scratchFolder();
  const columns = {
    date: 10,
    time: 15,
    offset: 7,
    level: 7,
    module: 9,
    'field.id': 6,
    description: 40,
  };
  const sink = fixedLengthFile(join(cwd, 'ring'), {
    maxRecords: 3,
    columns,
    timeZone: 'Asia/Tokyo',
  });
  const log = createLogger({ sinks: [sink] });
  const start = Date.now();
  for (let id = 1; id <= 5; id++)
    log.getLogger('db').log(id === 4 ? 'warn' : 'info', `né ${id}`, { id });
  await log.close();

  expect(await viewed(cwd, 'ring')).toEqual(['né 3', 'né 4', 'né 5']);
  const input = gzipSync(readFileSync(join(cwd, 'ring')));
  const record = JSON.parse(
    (await logctl(['view', '-l', 'warn', '--format=json'], { input })).stdout,
  );
  expect(record).toMatchObject({ level: 'warn', logger: 'db', msg: 'né 4', id: '4' });
  expect(Math.abs(Date.parse(record.time) - start)).toBeLessThan(60_000);

  const edited = readFileSync(join(cwd, 'ring'), 'utf8').replace('né 3', 'né 3, and more');
  const { code, stdout } = await logctl(['view', join(folderWith({ edited }), 'edited')]);
  expect([code, stdout.match(/né \d/g)?.sort()]).toEqual([1, ['né 3', 'né 4', 'né 5']]);
});

test.each([
  ['json', /^\{"time":.*"level":"notice".*"milestone":"try \\n again"\}$/],
  ['logfmt', /^time=\S+ level=notice .* milestone="try \\n again"$/],
  ['text', /^\S+ NOTICE .*milestone: try \\n again/],
])('mark adds a line of %s to a log in use, and rotates nothing', async (format, expected) => {
  const cwd = scratchFolder();
  const path = join(cwd, 'app.log');
  const { child } = startWriter(path, `log.error('x'); console.log(1); process.stdin.resume();`, {
    format,
    restarts: 1,
  });
  await once(child.stdout, 'data');
  expect((await logctl(['mark', path, 'try', '\n', 'again'])).code).toBe(0);
  const marks = readFileSync(path, 'utf8')
    .split('\n')
    .filter((text) => text.includes('milestone'));
  expect(marks[0]).toMatch(expected);
  expect(readdirSync(cwd).sort()).toEqual(['.app.log.state', 'app.log']);
});

test('mark ends a torn line, and refuses what it would spoil', async () => {
  const cwd = folderWith({ torn: '{"ti', gz: gzipSync('x'), wide: Buffer.from('x\n', 'utf16le') });
  await logctl(['mark', 'torn', 'here'], { cwd });
  expect(await viewed(cwd, 'torn')).toEqual(['{"ti', 'milestone: here']);
  const before = contentsOf(cwd);
  for (const [name, cause] of Object.entries({
    gz: 'archive',
    wide: 'UTF-16',
    typo: 'no such file',
  })) {
    const { code, stderr } = await logctl(['mark', name, 'here'], { cwd });
    expect([code, stderr]).toEqual([1, expect.stringContaining(cause)]);
  }
  expect(contentsOf(cwd)).toEqual(before);
});
