import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { logctl, scratchFolder } from './support/logctl.js';

// Windows' named pipes lie in no folder, so tests could not keep their programs apart.
const hasPipes = process.platform === 'win32';
const PROGRAM = fileURLToPath(new URL('fixtures/controlled.mjs', import.meta.url));
const PATIENCE = { timeout: 50_000, interval: 20 };

/** A folder with a configuration, in which programs start and logctl looks for them. */
function site(configuration = 'sinks: [{ type: file, path: app.log }]') {
  const cwd = scratchFolder();
  const env = { LOG_CONTROL_DIR: cwd };
  writeFileSync(join(cwd, 'log.yaml'), configuration);

  async function start(app = 'shop', threads = 0) {
    const child = spawn(process.execPath, [PROGRAM, app, String(threads)], {
      cwd,
      env: { ...process.env, ...env },
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    /** Has each thread log a line at debug, and gives what it says is on. */
    const probe = async () => {
      child.stdin.write('probe\n');
      return JSON.parse((await lines.next()).value);
    };
    await probe();
    return { child, probe };
  }
  const run = (...args: string[]) => logctl([...args, '--timeout', '50s'], { cwd, env });
  const records = () =>
    readFileSync(join(cwd, 'app.log'), 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
  return { cwd, env, start, run, records };
}

describe.skipIf(hasPipes)('logctl level', () => {
  test('reaches every process and thread of the app, and no other app', async () => {
    const { start, run, records } = site();
    const [first, second, other] = await Promise.all([
      start('shop', 1),
      start('shop'),
      start('shop.admin'),
    ]);
    const { code, stdout, stderr } = await run('level', 'shop', 'db', 'DEBUG');
    await Promise.all([first.probe(), second.probe(), other.probe()]);

    const threads = [
      `${first.child.pid} 0`,
      `${first.child.pid} 1`,
      `${second.child.pid} 0`,
    ].sort();
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout.replace(/ +/g, ' ').split('\n').sort()).toEqual([
      '',
      '3 of 3 confirmed',
      'APP PID TID CATEGORY LEVEL',
      ...threads.map((thread) => `shop ${thread} db debug`),
    ]);
    const probes = records().filter(({ msg }) => msg === 'probe');
    expect(probes.map(({ pid, tid }) => `${pid} ${tid}`).sort()).toEqual(threads);
  });

  test('takes a switch, none, the root and reset', async () => {
    const { start, run } = site('level: trace\nsinks: [{ type: file, path: app.log }]');
    const { probe } = await start();
    const after = async (category: string, level: string) => {
      const { stdout } = await run('level', 'shop', category, level, '--format', 'json');
      return [JSON.parse(stdout)[0].trees[0].level, (await probe()).levels];
    };
    expect(await after('db', '~debug')).toEqual(['trace~debug', ['trace', 'info']]);
    expect(await after('db', 'none')).toEqual(['silent', []]);
    expect(await after('default', 'debug')).toEqual(['debug', []]);
    expect(await after('db', 'reset')).toEqual(['debug', ['debug', 'info']]);
  });

  test('--for ends the change after logctl has gone, and the log tells of both', async () => {
    const { start, run, records } = site();
    const { probe } = await start();
    const { stdout } = await run('level', 'shop', 'db', 'debug', '--for', '200ms');
    expect(stdout).toMatch(/db +debug\n1 of 1 confirmed, until \d{4}-\d\d-\d\d \d\d:\d\d:\d\d\n$/);
    await vi.waitFor(async () => expect((await probe()).levels).toEqual(['info']), PATIENCE);
    expect(records().filter(({ logger }) => logger === '@log')).toMatchObject([
      { msg: 'level changed by logctl', change: 'db=debug', until: expect.any(String) },
      { msg: 'a change of level by logctl has ended', change: 'db=debug' },
    ]);
  });

  test('says so if the sinks would keep the records out', async () => {
    const { start, run } = site('sinks: [{ type: file, path: app.log, level: info }]');
    await start();
    expect(await run('level', 'shop', 'db', 'debug')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining(
        'debug is on, but each sink of this category has a higher level',
      ),
    });
  });

  test('fails for an unknown level or app, and names the cause', async () => {
    const { start, run } = site();
    const nothing = await run('level', 'shop', 'db', 'debug');
    await start();
    const [level, app] = await Promise.all([
      run('level', 'shop', 'db', 'loud'),
      run('level', 'shpo', 'db', 'debug'),
    ]);
    expect([nothing.code, level.code, app.code]).toEqual([1, 1, 1]);
    expect(nothing.stderr).toContain('a program must call enableControl');
    expect(level).toMatchObject({
      stdout: '0 of 1 confirmed\n',
      stderr: expect.stringContaining('unknown level "loud"'),
    });
    expect(app.stderr).toBe('logctl: no process of "shpo" is in reach; did you mean "shop"?\n');
  });

  test('a stopped process does not confirm, and makes the change when it runs again', async () => {
    const { start, cwd, env } = site();
    const { child, probe } = await start();
    child.kill('SIGSTOP');
    const result = await logctl(['level', 'shop', 'db', 'debug', '--timeout', '500ms'], {
      cwd,
      env,
    });
    expect(result).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`shop ${child.pid}: no answer`),
    });
    child.kill('SIGCONT');
    await vi.waitFor(async () => expect((await probe()).levels).toContain('debug'), PATIENCE);
  });

  test.each([
    ['level', 'shop', 'db=debug', 'info'],
    ['level', 'shop', 'db', 'info,net=trace'],
    ['level', 'shop', 'db', 'debug', '--for', '10'],
    ['level', 'shop', 'db', 'debug', '--for', '25d'],
    ['flag', 'shop', 'sql', 'maybe'],
    ['flag', 'shop', 'sql', '--for', '1m'],
  ])('wrong command line %#: %s %s %s %s is refused', async (...args) => {
    expect((await site().run(...args)).code).toBe(2);
  });
});

describe.skipIf(hasPipes)('logctl flag', () => {
  test('lists flags, switches them, and tells of a name that the program does not know', async () => {
    const { start, run } = site();
    const { probe } = await start();
    expect((await run('flag', 'shop')).stdout).toMatch(/ sql +off +default\n$/);
    expect((await run('flag', 'shop', 's*', 'on')).stdout).toMatch(
      / sql +on +live\n1 of 1 confirmed\n$/,
    );
    expect((await probe()).sql).toBe(true);
    expect((await run('flag', 'shop', 'slq', 'on')).stdout).toContain(
      'the program has not declared it',
    );
    await run('flag', 'shop', '*', 'reset');
    expect((await probe()).sql).toBe(false);
  });
});

describe.skipIf(hasPipes)('logctl ps', () => {
  test('shows levels, files, changes that will end, flags and a refused edit', async () => {
    const { start, run, cwd } = site(
      'level: warn\nsinks: [{ type: file, path: app.log, name: main, level: debug }]',
    );
    const { child } = await start();
    await Promise.all([
      run('level', 'shop', 'db', 'debug', '--for', '1h'),
      run('flag', 'shop', 'sql', 'on'),
    ]);
    writeFileSync(join(cwd, 'log.yaml'), 'level: "\\e[2J"');
    const { stdout } = await vi.waitFor(async () => {
      const result = await run('ps');
      expect(result.stdout).toContain('refused');
      return result;
    }, PATIENCE);
    expect(stdout.replace(/ +/g, ' ').replaceAll(`${cwd}/`, './').split('\n')).toEqual([
      'APP PID TID LEVELS SINKS CONFIGURATION',
      `shop ${child.pid} 0 default=warn ./app.log (from debug) ./log.yaml`,
      ' db=debug',
      '',
      expect.stringMatching(/^shop \d+: db=debug until \d{4}-/),
      `shop ${child.pid}: flags that are on: sql`,
      expect.stringContaining(
        'the last edit was refused: ./log.yaml:1:1: unknown level "\\u001b[2J"',
      ),
      '',
    ]);
  });

  test('forgets a process that was killed', async () => {
    const { start, run, cwd } = site();
    const { child } = await start();
    child.kill('SIGKILL');
    await once(child, 'close');
    expect(await run('ps', '--format', 'json')).toMatchObject({ code: 0, stdout: '[]\n' });
    expect(readdirSync(join(cwd, `log-control-${process.geteuid()}`))).toEqual([]);
  });
});
