import { appendFileSync, copyFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { createLogger } from '@log/core';
import { fixedLengthFile, recover } from '@log/rotate';
import { expect, test, vi } from 'vitest';
import { scratchFolder, startLogctl } from './support/logctl.js';
import { folderWith, line, lines, messagesIn } from './support/records.js';
import { killedWriter, startWriter } from './support/writer.js';

const PATIENCE = { timeout: 45_000, interval: 20 };

function follow(cwd: string, ...args: string[]) {
  const { child, output } = startLogctl(['view', '--follow', '--format=json', ...args], { cwd });
  return {
    output,
    /** Waits for a message, and returns all so far. */
    async upTo(message: string) {
      await vi.waitFor(() => expect(messagesIn(output.stdout)).toContain(message), PATIENCE);
      return messagesIn(output.stdout);
    },
    /** Makes changes of which the follower sees no step. */
    meanwhile(change: () => void) {
      child.kill('SIGSTOP');
      change();
      child.kill('SIGCONT');
    },
  };
}

test('three writers rotate and compress hundreds of files, and each record shows once', async () => {
  const cwd = folderWith({ 'app.log': lines(line(0, 'ready')) });
  const follower = follow(cwd, 'app.log');
  await follower.upTo('ready');
  const writers = ['a', 'b', 'c'].map((name) =>
    startWriter(
      join(cwd, 'app.log'),
      `for (let index = 0; index < 3000; index++) {
         log.info('${name} ' + index);
         if (index % 50 === 0) await new Promise((resolve) => setTimeout(resolve, 10));
       }
       await log.close();`,
      { maxSize: '5KB', compress: true },
    ),
  );
  await Promise.all(writers.map(({ ended }) => ended));
  appendFileSync(join(cwd, 'app.log'), lines(line(1e9, 'end')));

  const shown = await follower.upTo('end');
  for (const name of ['a', 'b', 'c']) {
    const expected = Array.from({ length: 3000 }, (_, index) => `${name} ${index}`);
    expect(shown.filter((message) => message.startsWith(`${name} `))).toEqual(expected);
  }
  expect(follower.output.stderr).toBe('');
});

// Windows has no signal that suspends a process.
test.skipIf(process.platform === 'win32')(
  'it starts at the tail, waits for the end of a line, and keeps up with logrotate',
  async () => {
    const half = line(3, 'whole');
    const cwd = folderWith({
      'app.log': lines(line(1, 'old'), line(2, 'tail')) + half.slice(0, 30),
    });
    const [path, moved] = [join(cwd, 'app.log'), join(cwd, 'app.log.1')];
    const follower = follow(cwd, '.', '--tail', '1');
    await follower.upTo('tail');
    appendFileSync(path, lines(half.slice(30)));
    await follower.upTo('whole');

    appendFileSync(path, lines(line(4, 'before the move')));
    renameSync(path, moved);
    writeFileSync(path, lines(line(5, 'after the move')));
    appendFileSync(moved, lines(line(6, 'late')));
    await follower.upTo('late');
    await follower.upTo('after the move');

    rmSync(moved);
    follower.meanwhile(() => {
      appendFileSync(path, lines(line(7, 'before the copy')));
      copyFileSync(path, moved);
      writeFileSync(path, lines(line(8, 'after the copy, and longer than before')));
    });
    await follower.upTo('after the copy, and longer than before');
    writeFileSync(join(cwd, 'new.log'), lines(line(9, 'a new log')));
    expect((await follower.upTo('a new log')).sort()).toEqual([
      'a new log',
      'after the copy, and longer than before',
      'after the move',
      'before the copy',
      'before the move',
      'late',
      'tail',
      'whole',
    ]);
  },
);

test('archives that were deleted unread are reported, and those that are left are read', async () => {
  const cwd = folderWith({ 'app.2026-03-29.000001.log': '', 'app.log': lines(line(2, 'two')) });
  const follower = follow(cwd, 'app.log');
  await follower.upTo('two');
  writeFileSync(join(cwd, 'app.2026-03-29.000004.log.gz'), gzipSync(lines(line(4, 'four'))));
  writeFileSync(join(cwd, 'next'), lines(line(5, 'five')));
  // Windows cannot replace a file that is open.
  if (process.platform === 'win32') renameSync(join(cwd, 'app.log'), join(cwd, 'gone'));
  renameSync(join(cwd, 'next'), join(cwd, 'app.log'));
  expect(await follower.upTo('five')).toEqual(['two', 'four', 'five']);
  await vi.waitFor(() => expect(follower.output.stderr).toContain('may be missing'), PATIENCE);
});

test('it waits for a log, and what a journal has shown does not show again', async () => {
  const cwd = scratchFolder();
  const follower = follow(cwd, 'app.log', '--grep', '^last|recovered');
  await vi.waitFor(() => expect(follower.output.stderr).toContain('waiting for it'), PATIENCE);
  const pid = await killedWriter(join(cwd, 'app.log'));
  await follower.upTo('last 2');
  recover(join(cwd, 'app.log'));
  const note = `pid ${pid}, thread 0 ended without closing the log; 2 records were recovered`;
  expect(await follower.upTo(note)).toEqual(['last 1', 'last 2', note]);
});

test('a fixed-length file is followed as it wraps', async () => {
  const cwd = scratchFolder();
  const log = createLogger({ sinks: [fixedLengthFile(join(cwd, 'ring'), { maxRecords: 3 })] });
  const follower = follow(cwd, 'ring');
  for (const pair of ['ab', 'cd', 'ef']) {
    for (const letter of pair) log.info(letter);
    await follower.upTo(pair.charAt(1));
  }
  await log.close();
  expect(messagesIn(follower.output.stdout).join('')).toBe('abcdef');
});
