// Plain files, FIFOs and pipes that misbehave.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createLogger, fileSink, stdoutSink } from '../src/index.js';
import { parseLines, projectFolder, run, scratchFolder, start, textOf } from './support/program.js';

const format = ({ msg }) => msg;
const noSpace = () => Object.assign(new Error('ENOSPC: injected'), { code: 'ENOSPC' });

function spyOnWrites(replacement) {
  const { writeSync } = fs;
  const spy = vi
    .spyOn(fs, 'writeSync')
    .mockImplementation((...args) => replacement(writeSync, ...args));
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test.each(['written', 'buffered'])(
  "a %s record does not join a sibling's torn line",
  async (durability) => {
    const file = join(scratchFolder(), 'app.log');
    const log = createLogger({ sinks: [fileSink(file, { format, durability })] });
    for (let round = 0; round < 100; round++) {
      log.error('whole');
      fs.appendFileSync(file, 'torn');
    }
    await log.close();
    expect(fs.readFileSync(file, 'utf8')).toBe(Array(100).fill('whole\ntorn').join('\n'));
  },
);

test('after a short write to stdout, the next record starts a line', () => {
  let output = '';
  let room = 3;
  spyOnWrites((_write, _descriptor, bytes, offset, length) => {
    if (room === 0) throw noSpace();
    const count = Math.min(room, length);
    room -= count;
    output += Buffer.from(bytes.subarray(offset, offset + count));
    return count;
  });
  const log = createLogger({ sinks: [stdoutSink({ format })], onError() {} });
  log.info('torn');
  room = Infinity;
  log.info('next');
  expect(output).toBe('tor\nnext\n1 record was lost: ENOSPC: injected\n');
});

test("a buffered sink's count of lost records does not go with a batch that is given up", async () => {
  const errors = [];
  const sink = fileSink(join(scratchFolder(), 'app.log'), { format, durability: 'buffered' });
  const log = createLogger({ sinks: [sink], onError: (error) => errors.push(error) });
  let writesLeft = 0;
  spyOnWrites((write, ...args) => {
    if (writesLeft-- <= 0) throw noSpace();
    return write(...args);
  });
  log.error('waits');
  for (let count = 0; count < 5; count++) log.info('lost');
  writesLeft = 1;
  log.info('given up');
  await log.close();
  expect(errors.at(-1)).toMatchObject({ lost: 6 });
});

test.each(['', 'process.exit();', 'throw null;'])(
  'the count of lost records is shown at the end: %j',
  async (end) => {
    const { stderr } = await run(`let count = 0;
    core.configure({ sinks: [() => { throw new Error('cause ' + count++); }] });
    for (let n = 0; n < 50; n++) log.info('m');
    ${end}`);
    expect(stderr).toContain('@log: sink: 50 records were lost: cause 49\n');
  },
);

describe.skipIf(process.platform === 'win32')('a FIFO', () => {
  function withFifo(source) {
    const folder = projectFolder();
    execFileSync('mkfifo', [join(folder, 'fifo')]);
    const onError = 'onError: (error) => console.log(error.code ?? error.lost)';
    const child = start(
      `console.log('starting');
      core.configure({ sinks: [core.fileSink('fifo')], ${onError} }); ${source}`,
      { folder },
    );
    return { child, fifo: join(folder, 'fifo') };
  }

  function reader(...args) {
    const child = spawn(args[0], args.slice(1));
    onTestFinished(() => void child.kill());
    return child;
  }

  test('waits at set-up for a reader that starts late', async () => {
    const { child, fifo } = withFifo(`log.info('first');`);
    await once(child.stdout, 'readable');
    expect(parseLines(await textOf(reader('cat', fifo).stdout))).toMatchObject([{ msg: 'first' }]);
  });

  test('whose reader has gone counts its records as lost', async () => {
    const { child, fifo } = withFifo(`log.info('read');
      process.stdin.resume().on('end', () => [1, 2, 3].forEach(() => log.info('lost')));`);
    await once(reader('head', '-n', '1', fifo), 'close');
    child.stdin.end();
    expect((await textOf(child.stdout)).split('\n')).toEqual([
      'starting',
      'EPIPE',
      'ENXIO',
      'ENXIO',
      '3',
      '',
    ]);
  });

  test('whose reader takes nothing holds the program up once, and not for good', async () => {
    const { child, fifo } = withFifo(`for (let n = 0; n < 2000; n++) log.info('m');`);
    const descriptor = fs.openSync(fifo, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    onTestFinished(() => fs.closeSync(descriptor));
    const lost = Number((await textOf(child.stdout)).trim().split('\n').at(-1));
    expect(parseLines(fs.readFileSync(descriptor, 'utf8')).length + lost).toBe(2000);
  });
});

// The limit is that of POSIX pipes.
test.skipIf(process.platform === 'win32')(
  'a buffered batch goes to a pipe in whole lines, 4,096 bytes at most at a time',
  async () => {
    const { stdout, stderr } = await run(`import fs from 'node:fs';
    const { writeSync } = fs;
    const writes = [];
    fs.writeSync = (descriptor, bytes, offset, length) => {
      if (offset === 0) writes.push([length, bytes[length - 1]]);
      return writeSync(descriptor, bytes, offset, length);
    };
    core.configure({ sinks: [core.stdoutSink({ durability: 'buffered' })] });
    for (let n = 0; n < 500; n++) log.info('m', { text: 'x'.repeat(n === 250 ? 9000 : n) });
    await log.flush();
    writeSync(2, JSON.stringify(writes));`);
    const writes = JSON.parse(stderr);
    expect(parseLines(stdout)).toHaveLength(500);
    expect(writes.length).toBeLessThan(100);
    expect(writes.filter(([length, last]) => length > 4096 || last !== 10)).toHaveLength(1);
  },
);

test.runIf(process.geteuid?.() === 0).each([
  [undefined, { gid: 60_000, mode: 0o660 }],
  [0o640, { gid: 0, mode: 0o640 }],
])(
  "in a group's folder, root shares a new file only if it was given no mode: %s",
  (mode, expected) => {
    const folder = scratchFolder();
    fs.chownSync(folder, 0, 60_000);
    fs.chmodSync(folder, 0o775);
    void fileSink(join(folder, 'app.log'), { mode }).close();
    const stats = fs.statSync(join(folder, 'app.log'));
    expect({ gid: stats.gid, mode: stats.mode & 0o777 }).toEqual(expected);
  },
);

test('an asynchronous onError that logs to the failing sink comes to an end', async () => {
  const { stdout, code } = await run(`let calls = 0;
    const onError = async () => { calls++; await null; log.warn('the sink has failed'); };
    core.configure({ sinks: [() => { throw new Error('down'); }], onError });
    log.info('m');
    setImmediate(() => { log.info('m'); console.log(calls); });`);
  expect([code, stdout]).toEqual([0, '3\n']);
});

test('a record that follows a move of the file goes to the new one', async () => {
  const file = join(scratchFolder(), 'app.log');
  const log = createLogger({ sinks: [fileSink(file, { format })] });
  log.info('before');
  fs.renameSync(file, `${file}.1`);
  log.info('after');
  await log.close();
  expect(fs.readFileSync(file, 'utf8')).toBe('after\n');
});
