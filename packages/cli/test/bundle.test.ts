import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { bundle } from '../src/index.js';
import { logctl, scratchFolder } from './support/logctl.js';
import { folderWith, line, lines, messagesIn } from './support/records.js';
import { killedWriter } from './support/writer.js';

function unzip(path: string): Record<string, string> {
  const files = Object.entries(unzipSync(readFileSync(path)));
  return Object.fromEntries(files.map(([name, bytes]) => [name, strFromU8(bytes)]));
}

test('it packs archives, journal, report and configuration, and says so', async () => {
  const cwd = folderWith({
    'app.2026-03-29.000001.log.gz': gzipSync(lines(line(0, 'too old'), line(90, 'archived'))),
    'log.yaml': 'level: info\ncategories:\n  auth: debug\n',
  });
  const pid = await killedWriter(join(cwd, 'app.log'));
  const args = [
    'app.log',
    '--out',
    'out/support.zip',
    '--since',
    '2026-03-29T12:01',
    '-m',
    'It hung',
  ];
  const { code, stdout } = await logctl(['bundle', ...args], { cwd });
  expect(code).toBe(0);

  const path = join(cwd, 'out/support.zip');
  const files = unzip(path);
  for (const name of Object.keys(files)) expect(stdout).toContain(name);
  expect(stdout).toContain('personal data');
  expect(stdout).toContain(`The bundle is ${path}`);
  expect(messagesIn(files['logs/app.2026-03-29.000001.log'])).toEqual(['archived']);
  expect(messagesIn(files['logs/app.log'])).toEqual(['system report', 'flushed']);
  expect(messagesIn(files[`logs/app.log.journal-${pid}-0.log`])).toEqual(['last 1', 'last 2']);
  expect(JSON.parse(files['system.json'])).toMatchObject({ os: { arch: process.arch } });
  expect(JSON.parse(files['config/log.yaml.json']).categories).toEqual({ auth: 'debug' });
  expect(JSON.parse(files['manifest.json'])).toMatchObject({
    version: 1,
    message: 'It hung',
    deaths: [{ pid }],
  });
  if (process.platform !== 'win32') expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(readdirSync(join(cwd, 'out'))).toEqual(['support.zip']);
});

test('no secret leaves, in any format or file, and all else stays', async () => {
  const cwd = folderWith({
    'app.log': lines(
      line(0, 'to pg://u:SECRET@db', {
        a: [{ apiKey: 'SECRET' }],
        user: { ssn: 'SECRET' },
        kept: 1,
      }),
      '{"level":30,"msg":"mail SECRET@example.com","id":9007199254740993,"nick":"SECRET"}',
      'level=info credentials.user=SECRET user.ssn=SECRET note="T-SECRET-1 x" pin=SECRET kept=2',
      '{"level":"info","password":"SECRET","torn',
      'GET /?token=SECRET&pin=SECRET&kept=3 Authorization: Bearer SECRET1',
    ),
    'log.yaml': `# the old password was SECRET
redact: { keys: [pin], paths: [user.ssn], patterns: ['/T-[A-Z]+-1/'] }
sinks:
  db: { type: postgres, url: 'postgres://app:SECRET@db/logs', password: SECRET }
  otel: { type: otlp, headers: { x-team: SECRET } }`,
    'log.local.yaml': 'sinks: [unclosed\npassword: SECRET',
  });
  const args = ['bundle', '.', '-o', 's.zip', '--redact', 'email,nick'];
  const { code, stderr } = await logctl(args, { cwd });
  expect([code, stderr]).toEqual([1, expect.stringContaining('log.local.yaml is left out')]);
  const files = unzip(join(cwd, 's.zip'));
  expect(JSON.stringify(files).match(/.{0,30}SECRET/g)).toBeNull();
  for (const kept of ['"kept":1', 'kept=2', 'kept=3', '9007199254740993', 'pg://u:[redacted]@db']) {
    expect(files['logs/app.log']).toContain(kept);
  }
});

test.each([10_000, 150_000])(
  'at %d bytes the newest records stay, and a quiet log too',
  async (maxSize) => {
    const noise = (index: number) => createHash('sha256').update(String(index)).digest('hex');
    const stretch = (from: number) =>
      lines(
        ...Array.from({ length: 3000 }, (_, index) =>
          line(from + index, `${from + index}`, { noise: noise(from + index) }),
        ),
      );
    const cwd = folderWith({
      'busy.2026-03-29.000001.log.gz': gzipSync(stretch(0)),
      'busy.log': stretch(3000),
      'quiet.log': lines(line(-9999, 'old and rare')),
    });
    const steps = new Set();
    const result = await bundle(cwd, {
      out: join(cwd, 's.zip'),
      maxSize,
      config: false,
      onProgress: ({ step }) => steps.add(step),
    });

    expect(statSync(result.path).size).toBe(result.size);
    expect(result.size).toBeLessThanOrEqual(maxSize);
    expect(result.size).toBeGreaterThan(maxSize * 0.7);
    expect(result.cut).toEqual([join(cwd, 'busy.log')]);
    const files = unzip(result.path);
    const kept = messagesIn(
      (files['logs/busy.2026-03-29.000001.log'] ?? '') + files['logs/busy.log'],
    );
    expect(kept).toEqual(kept.map((_, index) => String(6000 - kept.length + index)));
    expect(messagesIn(files['logs/quiet.log'])).toEqual(['old and rare']);
    expect([...steps]).toEqual(['reading', 'writing']);
  },
);

test('logs of one name stay apart, and a missing one is listed', async () => {
  const cwd = scratchFolder();
  for (const name of ['a', 'b']) {
    mkdirSync(join(cwd, name));
    writeFileSync(join(cwd, name, 'app.log'), lines(line(0, name)));
  }
  const logs = ['a', 'b', 'c'].map((name) => join(cwd, name, 'app.log'));
  const { path, problems } = await bundle(logs, { out: join(cwd, 's.zip') });
  expect(unzip(path)).toMatchObject({
    'logs/app.log': lines(line(0, 'a')),
    'logs/2-app.log': lines(line(0, 'b')),
  });
  expect(problems).toEqual([`cannot read ${logs[2]}: there is no such file`]);
});

test('a wrong argument writes nothing and overwrites nothing', async () => {
  const cwd = folderWith({ 'app.log': 'precious\n' });
  const [log, out] = [join(cwd, 'app.log'), join(cwd, 's.zip')];
  await expect(bundle(log, { out: log })).rejects.toThrow('is there already, and is not a zip');
  await expect(bundle(`${log}x`, { out })).rejects.toThrow('there is no such file');
  await expect(bundle(log, { out, config: `${log}x` })).rejects.toThrow('no configuration at');
  await expect(bundle(log, { out, maxSize: '15M' })).rejects.toThrow('"maxSize" must be a size');
  await expect(bundle(log, { out, to: 'a@example.com' })).rejects.toThrow('"to" needs "smtp"');
  await expect(bundle([], { out })).rejects.toThrow('"logs" must be');
  expect(await logctl(['bundle', log, '--smtp', 'u:SECRET@127.0.0.1'], { cwd })).toMatchObject({
    code: 2,
    stderr: 'logctl: --smtp must be a URL that starts with smtp:// or smtps://\n',
  });
  expect(readdirSync(cwd)).toEqual(['app.log']);
  expect(readFileSync(log, 'utf8')).toBe('precious\n');
});

test.runIf(process.platform === 'linux')('an output folder under /proc fails at once', async () => {
  const cwd = folderWith({ 'app.log': lines(line(0, 'a')) });
  const result = await logctl(['bundle', 'app.log', '--out', '/proc/missing/s.zip'], { cwd });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('/proc/missing') });
});
