import fs from 'node:fs';
import { dirname } from 'node:path';
import { sinkConformance } from '@log/core/testing';
import { fixedLengthFile, fixedLengthReader, isFixedLengthFile } from '@log/rotate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { numbered, setClock, temporaryLog } from '../support/setup.js';
import { descriptions, open } from './support.js';

const conformance = sinkConformance(() => {
  const path = temporaryLog();
  const read = () =>
    descriptions(path).map((text) => text.replace(/ (padding|big|nested\.list\.0)=.*/, ''));
  return { sink: fixedLengthFile(path), read };
});
for (const { name, run } of conformance) test(name, run);

test('the default record has 140 bytes, under a header', () => {
  setClock('2026-03-29T12:05:09Z');
  const path = temporaryLog('new/app.log');
  const { log } = open(path, { timeZone: 'Europe/Berlin' });
  log.getLogger('shapes').writeLog('getBounds', 'after the split', 7);
  log.warn('login', { user: 'ada', password: 'hunter2' });
  const row = (...cells) =>
    `${cells.map((cell, at) => cell.padEnd([10, 8, 20, 20, 80][at])).join('')}\r\n`;
  expect(fs.readFileSync(path, 'utf8')).toBe(
    row('Date', 'Time', 'Module', 'Procedure', `${'Description'.padEnd(75)}@log1`) +
      row('2026-03-29', '14:05:09', 'shapes', 'getBounds', 'after the split values.0=7') +
      row('2026-03-29', '14:05:09', '', '', 'login user=ada password=[redacted]'),
  );
  if (process.platform !== 'win32') expect(fs.statSync(path).mode & 0o007).toBe(0);
});

test('columns of your own, which the reader learns from the header', () => {
  setClock('2026-03-29T12:05:09.250Z');
  const path = temporaryLog();
  const columns = {
    time: 13,
    offset: 7,
    description: 31,
    level: 7,
    'field.reqId': 8,
    tags: 6,
    procedure: 10,
    pid: 8,
  };
  const { log } = open(path, { columns, timeZone: 'UTC' }, { callSite: true });
  const serve = () => log.child({ reqId: 12 }, { tags: ['a', 'b'] }).warn('slow', { ms: 3 });
  serve();
  const reader = fixedLengthReader(path);
  expect([Object.entries(reader.columns), reader.recordSize]).toEqual([
    Object.entries(columns),
    92,
  ]);
  expect(reader.at(0)).toEqual({
    number: 1,
    time: expect.stringMatching(/^12:05:09\.25\d$/),
    offset: '+00:00',
    description: 'slow ms=3',
    level: 'warn',
    'field.reqId': '12',
    tags: 'a,b',
    procedure: 'serve',
    pid: String(process.pid),
  });
});

test.each(['é', '日', '🎉', 'e\u0301', '👩‍👩‍👧', '🇵🇹'])('a cut never splits %s', (character) => {
  const path = temporaryLog();
  const room = (size) => 'x'.repeat(80 - size);
  const size = Buffer.byteLength(character);
  const sizes = Array.from({ length: size + 1 }, (_, index) => index);
  open(path).write(sizes.map((left) => room(left) + character.repeat(2)));
  expect(descriptions(path)).toEqual(
    sizes.map((left) => room(left) + (left === size ? character : '')),
  );
});

test('any text makes one record of valid UTF-8 without control codes', () => {
  const path = temporaryLog();
  const { log, errors } = open(path, { maxRecords: 1 });
  const unit = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 1 }),
    fc.constantFrom('\r\n', '\x1b', '\ud800', 'a'),
  );
  const text = fc.string({ unit, size: 'medium' });
  fc.assert(
    fc.property(text, text, text, (logger, fn, message) => {
      log.getLogger(logger).info({ fn }, message);
      const bytes = fs.readFileSync(path);
      expect(bytes).toHaveLength(280);
      expect(new TextDecoder('utf-8', { fatal: true }).decode(bytes)).toMatch(
        /^(\P{Cc}+\r\n){2}$/u,
      );
    }),
    { seed: 6 },
  );
  expect(errors).toEqual([]);
});

test.each([
  [{ maxRecords: 0 }, '"maxRecords" must be a whole number from 1'],
  [{ archive: true }, '"archive" must be the path of a file'],
  [{ format: 'json' }, 'unknown option "format"'],
  [{ columns: {} }, '"columns" must be from 1 to 4094 bytes wide'],
  [{ columns: { message: 80 } }, 'unknown column "message"; there are date, time'],
  [{ columns: { date: 9, description: 80 } }, '"columns.date" must be a whole number from 10'],
  [{ columns: { time: 8, description: 29 } }, '"columns.description" must be 30 or more'],
])('%j throws', (options, message) => {
  const path = temporaryLog();
  expect(() => fixedLengthFile(path, options)).toThrow(message);
  expect(fs.existsSync(path)).toBe(false);
});

describe('a file that holds something else is refused, and left as it is', () => {
  async function written(options = {}) {
    const path = temporaryLog();
    const { log, write } = open(path, options);
    write(numbered(3));
    await log.close();
    return fs.readFileSync(path, 'utf8');
  }
  const sameSize = { date: 10, time: 8, module: 30, procedure: 10, description: 80 };

  test.each([
    ['has the columns date 10, time 8, module 30', () => written({ columns: sameSize })],
    ['does not start with the header', () => '{"msg":"hello"}\n'],
    ['in UTF-8 with CR LF', async () => (await written()).replaceAll('\r', '')],
    ['records that are not 140 bytes long', async () => `${await written()}a note\n`],
    [
      'format 2, and this version knows only 1',
      async () => (await written()).replace('@log1', '@log2'),
    ],
  ])('%s', async (message, content) => {
    const path = temporaryLog();
    const text = await content();
    fs.writeFileSync(path, text);
    expect(() => fixedLengthFile(path)).toThrow(message);
    expect(() => fixedLengthFile(`${path}.live`, { archive: path })).toThrow(message);
    expect([fs.readFileSync(path, 'utf8'), fs.readdirSync(dirname(path))]).toEqual([
      text,
      ['app.log'],
    ]);
  });
});

describe('the reader', () => {
  function wrapped() {
    const path = temporaryLog();
    open(path, { maxRecords: 3 }).write(['a', 'b', 'c', 'd', 'é']);
    return path;
  }

  test('gives record N, or those after a number', () => {
    const reader = fixedLengthReader(wrapped());
    expect(reader.count()).toBe(3);
    expect([0, 2, 3, -1, -3, -4].map((index) => reader.at(index)?.description)).toEqual([
      'c',
      'é',
      undefined,
      'é',
      'c',
      undefined,
    ]);
    expect([...reader.records(3)].map(({ number }) => number)).toEqual([4, 5]);
    expect(() => reader.at(0.5)).toThrow('"index" must be a whole number');
  });

  test.each([
    ['LF', (text) => text.replaceAll('\r', '')],
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['trimmed lines', (text) => text.replace(/ +\r/g, '\r')],
    ['spaces added', (text) => text.replaceAll('\r', '  \r')],
    ['a line of spaces', (text) => text.replace('\r\n', '\r\n  \r\n')],
    ['no last line ending', (text) => text.slice(0, -2)],
    ['empty lines at the end', (text) => `${text}\r\n\r\n`],
  ])('reads a copy with %s', (_, convert) => {
    const bytes = Buffer.from(convert(fs.readFileSync(wrapped(), 'utf8')));
    expect([isFixedLengthFile(bytes), descriptions(bytes)]).toEqual([true, ['c', 'd', 'é']]);
  });

  test('knows other files, and names a damaged record', () => {
    const others = ['', 'Date Time\r\n', '{"msg":"a @log1"}\r\n', 'Date  @log1\r\n'];
    expect(others.filter((text) => isFixedLengthFile(Buffer.from(text)))).toEqual([]);
    expect(() => fixedLengthReader(Buffer.from('text'))).toThrow('has no header');
    const bytes = fs.readFileSync(wrapped()).fill('\r\n', 200, 202);
    expect(() => descriptions(bytes)).toThrow('record 4 of the data is not 140 bytes long');
  });

  test('leaves out what a writer overwrites while it reads', () => {
    const path = temporaryLog();
    const { write } = open(path, { maxRecords: 10 });
    write(numbered(18));
    const seen = [];
    for (const { description } of fixedLengthReader(path).records()) {
      if (seen.push(description) === 1) write(numbered(5, 18));
    }
    expect(seen).toEqual([...numbered(2, 8), ...numbered(5, 13)]);
  });
});
