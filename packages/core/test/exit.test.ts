import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { messagesOf, parseLines, run, start, textOf } from './support/program.js';

const toBoth = (durability) => `core.configure({ sinks: [
  core.stdoutSink({ durability: '${durability}' }),
  core.fileSink('app.log', { durability: '${durability}' }),
] });`;

describe.each(['written', 'buffered'])('with %s sinks', (durability) => {
  test('process.exit in the same tick loses nothing, in a file or a pipe', async () => {
    const { stdout, file } = await run(`${toBoth(durability)}
      process.stdout.isTTY; // Node.js now owns the pipe too.
      process.on('exit', () => log.info('bye'));
      log.info('a'); log.info('x'.repeat(900_000)); log.info('ccc'.slice(1));
      process.exit(0);`);
    for (const records of [parseLines(stdout), file('app.log')]) {
      expect(records.map(({ msg }) => msg.length)).toEqual([1, 900_000, 2, 3]);
    }
  });

  test.each([
    ['uncaught exception', `setTimeout(() => { throw new RangeError('boom'); })`],
    ['unhandled rejection', `Promise.reject(new RangeError('boom'))`],
  ])('an %s gives one fatal record in every sink', async (msg, crash) => {
    const { code, stdout, stderr, file } = await run(`${toBoth(durability)}
      const own = core.createLogger({ sinks: [core.fileSink('own.log', { durability: '${durability}' })] });
      core.captureCrashes(); core.captureCrashes();
      log.info('earlier'); own.info('earlier');
      core.withContext({ job: 7 }, () => { ${crash}; });`);
    const err = { type: 'RangeError', stack: expect.stringContaining('main.mjs:') };
    for (const records of [parseLines(stdout), file('app.log'), file('own.log')]) {
      expect(records).toMatchObject([{ msg: 'earlier' }, { level: 'fatal', msg, err }]);
    }
    expect(code).toBe(1);
    expect(stderr).toContain('RangeError: boom');
  });

  test('flush settles with nothing else alive, and the idle process ends', async () => {
    const { code, file } = await run(`${toBoth(durability)}
      core.enabledByFile('debug.on');
      log.info('one'); await log.flush(); log.info('two');`);
    expect([code, messagesOf(file('app.log'))]).toEqual([0, ['one', 'two']]);
  });

  test('a close in a burst delivers what was accepted, and reports what came late', async () => {
    const { code, stderr, file } = await run(`${toBoth(durability)}
      for (let count = 0; count < 1000; count++) log.info('burst');
      log.close();
      setTimeout(() => { log.info('late'); log.close(); });`);
    expect([code, file('app.log').length]).toEqual([0, 1000]);
    expect(stderr).toBe('@log: logged after close(): "late"\n');
  });

  test('a worker that exits loses nothing, and has a tid of its own', async () => {
    const { file } = await run(`
      import { isMainThread, Worker } from 'node:worker_threads';
      ${toBoth(durability)}
      if (isMainThread) new Worker(new URL(import.meta.url)).on('exit', () => log.info('main'));
      else { log.info('worker'); process.exit(); }`);
    expect(file('app.log')).toMatchObject([
      { msg: 'worker', tid: 1 },
      { msg: 'main', tid: 0 },
    ]);
  });
});

test('SIGKILL loses nothing with the defaults', async () => {
  const { signal, stdout, file } = await run(`
    core.configure({ sinks: [core.stdoutSink(), core.fileSink('app.log')] });
    for (let count = 0; count < 5050; count++) log.info('m');
    process.kill(process.pid, 'SIGKILL');`);
  expect([signal, parseLines(stdout).length, file('app.log').length]).toEqual([
    process.platform === 'win32' ? null : 'SIGKILL',
    5050,
    5050,
  ]);
});

test("crash capture leaves the program's own handler and exit code alone", async () => {
  const { code, stdout } = await run(`core.captureCrashes();
    process.on('uncaughtException', () => { log.info('handled'); process.exitCode = 3; });
    setTimeout(() => { throw null; });`);
  expect([code, messagesOf(parseLines(stdout))]).toEqual([3, ['uncaught exception', 'handled']]);
});

test("a user's sink is flushed at exit", async () => {
  const { stdout } = await run(`import fs from 'node:fs';
    let held = '';
    core.configure({ sinks: [{ write: ({ msg }) => (held += msg), flush: () => fs.writeSync(1, held) }] });
    log.info('held'); process.exit();`);
  expect(stdout).toBe('held');
});

describe('the reader of stdout', () => {
  // Touching process.stdout makes the descriptor non-blocking, so that writes meet EAGAIN.
  const FLOOD = `import fs from 'node:fs';
    process.stdout._handle.setBlocking(false);
    const counts = { full: 0, sleeps: 0 };
    const { writeSync } = fs;
    fs.writeSync = (...args) => { try { return writeSync(...args); } catch (error) {
      if (error.code === 'EAGAIN' && counts.full++ === 0) writeSync(2, 'full ');
      throw error;
    } };
    const { wait } = Atomics;
    Atomics.wait = (...args) => { if (args[3] > 0) counts.sleeps++; return wait(...args); };
    for (let count = 0; count < 20_000; count++) log.info('%d', count);
    writeSync(2, JSON.stringify(counts));`;

  // On Windows, a full pipe blocks and never answers EAGAIN.
  test.skipIf(process.platform === 'win32')(
    'may pause: nothing is lost, and the writer sleeps between its attempts',
    async () => {
      const child = start(FLOOD);
      await once(child.stderr, 'readable');
      const [stdout, stderr] = await Promise.all([textOf(child.stdout), textOf(child.stderr)]);
      expect(messagesOf(parseLines(stdout))).toEqual(
        Array.from({ length: 20_000 }, (_, n) => `${n}`),
      );
      const { full, sleeps } = JSON.parse(stderr.replace('full ', ''));
      expect(full).toBeGreaterThan(0);
      expect(sleeps).toBe(full);
    },
  );

  // On Windows, a full pipe blocks and never answers EAGAIN.
  test.skipIf(process.platform === 'win32')(
    'may quit: the program goes on, and says so once',
    async () => {
      const child = start(FLOOD);
      await once(child.stderr, 'readable');
      child.stdout.destroy();
      expect((await textOf(child.stderr)).match(/@log: stdout: EPIPE/g)).toHaveLength(1);
      expect(await child.closed).toEqual([0, null]);
    },
  );
});
