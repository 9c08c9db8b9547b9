import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { createLogger, fileSink, text } from '@log/core';
import { expect, test, vi } from 'vitest';
import { logctl, scratchFolder, startLogctl } from './support/logctl.js';
import { folderWith, line, lines, messagesIn, viewed } from './support/records.js';

const numbered = (count: number, name = 'n') =>
  Array.from({ length: count }, (_, index) => line(index, `${name}${index}`));

test('JSON and logfmt print as the text format would have written them', async () => {
  const cwd = scratchFolder();
  const log = createLogger({
    callSite: 'error',
    sinks: [
      fileSink(join(cwd, 'json')),
      fileSink(join(cwd, 'logfmt'), { format: 'logfmt' }),
      fileSink(join(cwd, 'text'), { format: text({ timeZone: 'UTC' }) }),
    ],
  });
  log.info('42');
  log.getLogger('db').warn('slow "query"', { ms: 8.5, rows: [1, { id: null }], note: 'a\nb' });
  log.child({}, { tags: ['pay'] }).error('failed', new Error('no', { cause: new Error('why') }));
  await log.close();

  const expected = readFileSync(join(cwd, 'text'), 'utf8');
  expect(expected).toContain('caused by: Error: why');
  expect((await logctl(['view', 'json'], { cwd })).stdout).toBe(expected);
  expect((await logctl(['view', 'logfmt'], { cwd })).stdout).toBe(expected);
  const asJson = await logctl(['view', 'logfmt', '--format', 'json'], { cwd });
  expect(asJson.stdout).toBe(readFileSync(join(cwd, 'json'), 'utf8'));
});

test('files, gzip and standard input merge by time, and a stray line keeps its place', async () => {
  const cwd = folderWith({
    'a.log': lines(line(1, 'a1'), 'stray', line(4, 'a4')),
    'b.gz': gzipSync(lines(line(0, 'b0'), line(1, 'b1'), line(5, 'b5'))),
  });
  const input = lines(line(2, 'c2'), '2026-03-29 12:00:04,5 plain');
  const { stdout } = await logctl(['view', 'a.log', 'b.gz', '-', '--format=json'], { cwd, input });
  expect(messagesIn(stdout).join()).toBe('b0,a1,stray,b1,c2,a4,2026-03-29 12:00:04,5 plain,b5');
});

test('the options choose records together, and a line that cannot be judged stays', async () => {
  const wanted = { level: 'error', logger: 'db.pool', reqId: 'abc' };
  const cwd = folderWith({
    log: lines(
      line(0, 'hit: early', wanted),
      line(61, 'hit: quiet', { ...wanted, level: 'info' }),
      line(62, 'hit: other category', { ...wanted, logger: 'dbx' }),
      line(63, 'hit: other request', { ...wanted, reqId: 'abcd' }),
      line(64, 'miss', wanted),
      line(65, 'hit', wanted),
      '{"hit":"torn',
      line(66, 'hit: custom', { ...wanted, level: 'audit' }),
      line(67, 'hit: low custom', { ...wanted, level: 'chatter' }),
      line(121, 'hit: late', wanted),
    ),
  });
  const options = '--level WARNING --levels chatter=5 --logger db --where reqId=abc -i --grep HIT';
  const range = '--since 2026-03-29T12:01 --until 2026-03-29T14:02+02:00';
  expect(await viewed(cwd, 'log', ...`${options} ${range}`.split(' '))).toEqual([
    'hit',
    '{"hit":"torn',
    'hit: custom',
  ]);
});

test('--tail gives the last that match, across files and far back', async () => {
  const cwd = folderWith({
    a: lines(...numbered(9000, 'a')),
    b: gzipSync(lines(...numbered(9000, 'b'))),
  });
  expect(await viewed(cwd, 'a', 'b', '--tail', '3')).toEqual(['b8998', 'a8999', 'b8999']);
  expect(await viewed(cwd, 'a', '-n', '2', '--grep', '^a\\d$')).toEqual(['a8', 'a9']);
  expect(await viewed(cwd, 'a', '-n', '99999')).toEqual(messagesIn(lines(...numbered(9000, 'a'))));
});

test.each(['text', 'json'])('no log sends a control code to the terminal: %s', async (format) => {
  const bad = '\x1b[2J\x9b\x07\r\u202e';
  const err = { type: bad, message: bad, stack: `${bad}\n    at ${bad}` };
  const src = { file: bad, line: 1, function: bad };
  const input = lines(
    line(0, bad, { level: `x${bad}`, logger: bad, [bad]: [bad], tags: [bad], err, src }),
    `${bad} raw`,
    `level=info msg=\x1b[2J \x07=\x9b`,
    line(1, 'spaced').replace(',', ',\r\t'),
  );
  const { stdout } = await logctl(['view', '--format', format], { input });
  expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{C}/u);
  expect(stdout).toContain('\\u001b[2J\\u009b\\u0007\\r\\u202e raw');
  if (format === 'json') expect(messagesIn(stdout)).toHaveLength(4);
});

test('what a record lacks is left out, and one nested too deep shows as it is', async () => {
  const deep = `{"level":"info","a":${'['.repeat(20_000)}${']'.repeat(20_000)}}`;
  const input = lines('{"level":"warn","message":"no time"}', deep);
  expect((await logctl(['view'], { input })).stdout).toBe(`WARN   no time\n? ${deep}\n`);
  const { stdout } = await logctl(['view', '--format', 'json'], { input });
  expect(stdout.split('\n')[0]).toBe('{"level":"warn","msg":"no time"}');
});

test('another code page is pointed out, and a blank line is passed over', async () => {
  const input = Buffer.from(lines(line(0, 'café'), ' \t'), 'latin1');
  const { code, stdout, stderr } = await logctl(['view', '--format=json'], { input });
  expect([code, messagesIn(stdout)]).toEqual([0, ['caf\ufffd']]);
  expect(stderr).toContain('bytes that were not UTF-8');
});

// On Windows, any signal from another process kills.
test.skipIf(process.platform === 'win32')(
  'at Ctrl-C it still shows what the writer says as it stops',
  async () => {
    const { child, output, ended } = startLogctl(['view']);
    child.stdin.write(lines(line(0, 'running')));
    await vi.waitFor(() => expect(output.stdout).toContain('running'), { timeout: 30_000 });
    child.kill('SIGINT');
    child.stdin.end(lines(line(1, 'stopping')));
    expect((await ended).stdout).toContain('stopping');
  },
);

test('colour follows FORCE_COLOR and NO_COLOR', async () => {
  const view = (env: Record<string, string>) => logctl(['view'], { input: line(0, 'hi'), env });
  expect((await view({ FORCE_COLOR: '1' })).stdout).toContain('\x1b[32mINFO');
  expect((await view({ FORCE_COLOR: '1', NO_COLOR: '1' })).stdout).not.toContain('\x1b');
});

test('a file that cannot be read is named, and the rest is shown', async () => {
  const packed = gzipSync(lines(...numbered(5000)));
  const cwd = folderWith({ 'cut.gz': packed.subarray(0, -500), 'support.zip': 'PK\x03\x04…' });
  const { code, stdout, stderr } = await logctl(['view', 'gone', 'cut.gz', 'support.zip'], { cwd });
  expect(code).toBe(1);
  expect(stdout).toContain(' n4500\n');
  expect(stderr).toContain('cannot read gone: there is no such file');
  expect(stderr).toContain('cannot read cut.gz: its gzip data is damaged');
  expect(stderr).toContain('cannot read support.zip: it is a zip file: unpack it first');
});

test.each([
  ['--level', 'wran', '--level must be trace, debug'],
  ['--since', '01/02/2026', 'It must be a time ago such as 15m'],
  ['--where', 'reqId', 'It must be a field and a value'],
  ['--grep', '(', 'put a backslash'],
  ['--tail', '-1', 'It must be a whole number'],
])('%s %s is refused', async (option, value, message) => {
  const { code, stderr } = await logctl(['view', option, value]);
  expect(code).toBe(2);
  expect(stderr).toContain(message);
});

test('a pipe shows each line as it comes, and a reader may leave early', async () => {
  const { child, output, ended } = startLogctl(['view']);
  child.stdin.write(lines(line(0, 'first')));
  await vi.waitFor(() => expect(output.stdout).toContain('first'), { timeout: 30_000 });
  child.stdout.destroy();
  child.stdin.write(lines(...numbered(5000)));
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});
