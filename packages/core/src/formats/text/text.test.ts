import { expect, test } from 'vitest';
import { Entry } from '../../record/entry.js';
import { ByteBuffer } from '../byte-buffer.js';
import { encoderOf } from '../format.js';
import { text } from './text.js';

const RECORD = {
  time: Date.UTC(2026, 2, 29, 12, 5, 9, 123) + 0.456,
  level: 'warn',
  levelValue: 40,
  logger: 'db',
  msg: 'slow query',
  fields: {},
  tags: [],
  pid: 4711,
  tid: 2,
  hostname: 'web1',
};

/** What one sink on a terminal would show for these records. */
function onTerminal(records, options, color = false) {
  const format = text({ timeZone: 'UTC', ...options });
  const encode = encoderOf(format, { terminal: true, color, eol: '\n' });
  return records.flatMap((record) => {
    const line = new ByteBuffer();
    encode(Entry.from({ ...RECORD, ...record }), line);
    return Buffer.from(line.view()).toString().split('\n');
  });
}

test('off a terminal, a line has the date, the offset, the process and the thread', () => {
  expect(text({ timeZone: 'Europe/Berlin' })(RECORD)).toBe(
    '2026-03-29T14:05:09.123456+02:00 WARN   4711:2 db  slow query',
  );
});

test('on a terminal, the columns are short and aligned', () => {
  const fields = { ms: 812, table: 'line items', user: { id: 7, roles: ['a'] } };
  const src = { file: 'db.ts', line: 9, function: 'query' };
  expect(
    onTerminal([
      { logger: 'db.pool', fields },
      { level: 'notice', tags: ['sql'], src },
    ]),
  ).toEqual([
    '12:05:09.123 WARN   db.pool  slow query  ms=812 table="line items" user={id: 7, roles: ["a"]}',
    '12:05:09.123 NOTICE db       slow query  #sql  (query at db.ts:9)',
  ]);
});

test('an error shows its stack and causes, and counts the frames that they share', () => {
  const error = (type, message, frames) => ({
    type,
    message,
    stack: [`${type}: ${message}`, ...frames.map((name) => `    at ${name} (a.js:1:1)`)].join('\n'),
  });
  const cause = {
    ...error('RangeError', 'inner', ['connect', 'load', 'main']),
    code: 'E',
    cause: 42,
  };
  const err = { ...error('Error', 'outer', ['wrap', 'load', 'main']), cause };
  expect(onTerminal([{ fields: { err } }]).slice(1)).toEqual([
    '    Error: outer',
    '      at wrap (a.js:1:1)',
    '      at load (a.js:1:1)',
    '      at main (a.js:1:1)',
    '    caused by: RangeError: inner  code=E',
    '      at connect (a.js:1:1)',
    '      … 2 more, as above',
    '    caused by: 42',
  ]);
});

test("a user's text cannot start a record or colour one", () => {
  const forged = 'x\r\n12:05:09.123 INFO   forged\x1b[31m';
  const lines = onTerminal([{ msg: forged, fields: { [forged]: forged } }]);
  expect(lines.filter((line) => !line.startsWith('    '))).toHaveLength(1);
  expect(lines.join('')).not.toMatch(/\p{Cc}/u);
});

test('colour marks the level, and keeps the time quiet', () => {
  expect(onTerminal([{ logger: '' }], {}, true)).toEqual([
    '\x1b[2m12:05:09.123\x1b[0m \x1b[33mWARN\x1b[0m   slow query',
  ]);
});

test('each part can be switched', () => {
  const options = { time: false, level: false, logger: false, fields: false, hostname: true };
  expect(onTerminal([{ fields: { a: 1 } }], options)).toEqual(['web1 slow query']);
});
