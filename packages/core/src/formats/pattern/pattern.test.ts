import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createLogger, pattern, withContext } from '../../index.js';
import { byteSink } from '../../node/byte-sink.js';
import { STAMP } from '../../record/call-site.js';
import { hasControls } from '../../strings/escape.js';
import { PLAIN_OUTPUT } from '../output.js';

const RECORD = {
  time: Date.parse('2026-01-04T15:04:05Z') + 12.345,
  level: 'warn',
  levelValue: 40,
  logger: 'db.pool',
  msg: 'slow query',
  fields: { ms: 812, user: { name: 'A B', roles: ['x'] }, 'http.method': 'GET' },
  tags: ['a', 'b'],
  pid: 42,
  tid: 3,
  hostname: 'box',
  src: { file: 'src/db.ts', line: 7, function: 'query' },
};

const render = (template, options = {}, changes = {}) =>
  pattern(template, { timeZone: 'UTC', ...options })({ ...RECORD, ...changes });

function capture(template, options = {}, output = PLAIN_OUTPUT) {
  const lines: string[] = [];
  const sink = byteSink('test', { format: pattern(template) }, output, () => ({
    write: (line) => void lines.push(Buffer.from(line).toString().slice(0, -1)),
  }));
  return { log: createLogger({ sinks: [sink], env: false, ...options }), lines };
}

test.each([
  [
    '{time:%H:%M:%S.%f} {level:<5} {pid}:{tid} {logger} {file}:{line} {msg:<12.12} {fields}',
    '15:04:05.012345 warn  42:3 db.pool src/db.ts:7 slow query   ms=812 user.name="A B" user.roles.0=x http.method=GET',
  ],
  ['{function} {hostname} {tags} {{→}}', 'query box a,b {→}'],
  ['{field.ms} {field.user.name} {field.http.method} {field.user.roles}', '812 A B GET ["x"]'],
  ['[{field.none}{field.ms.x}{field.toString}{field.user.constructor}]', '[]'],
  ['{level:>6|upper}|{level:*^7}|{pid:05}|{msg:.4}|{file:.-5}', '  WARN|*warn**|00042|slow|db.ts'],
  ['{time}', '2026-01-04T15:04:05.012345Z'],
  ['{time:%F %T.%L %1f %D %R %s %%}', '2026-01-04 15:04:05.012 0 01/04/26 15:04 1767539045 %'],
  ['{time:%a %A %b %B %e %-d %j %u %w %G-W%V}', 'Sun Sunday Jan January  4 4 004 7 0 2026-W01'],
  ['{time:%I %-I %p %y %z %:z %Z}', '03 3 PM 26 +0000 +00:00 UTC'],
])('%s', (template, expected) => expect(render(template)).toBe(expected));

test('an unknown call site shows as question marks', () => {
  expect(render('{file}:{line} {function}', {}, { src: undefined })).toBe('?:? ?');
});

test('a named zone follows its changes of offset', () => {
  const format = pattern('{time} {time:%z}', { timeZone: 'Europe/Berlin' });
  const at = (time) => format({ ...RECORD, time: Date.parse(time) });
  expect(at('2026-03-29T00:59:59.999Z')).toBe('2026-03-29T01:59:59.999000+01:00 +0100');
  expect(at('2026-03-29T01:00:00Z')).toBe('2026-03-29T03:00:00.000000+02:00 +0200');
});

test('the time is local unless a zone is named', () => {
  const hour = String(new Date(RECORD.time).getHours());
  expect(pattern('{time:%-H}')(RECORD)).toBe(hour);
});

test('what is kept from one record never shows in another', () => {
  const template = '{time} {level} {logger} {pid} {msg} {time:%3f}';
  const format = pattern(template, { timeZone: 'UTC' });
  const changes = fc.record({
    time: fc.nat(3e6).map((micros) => RECORD.time + micros / 1e3),
    level: fc.constantFrom('info', 'warn'),
    logger: fc.constantFrom('', 'a', 'é'),
    pid: fc.nat(1),
  });
  fc.assert(
    fc.property(changes, (change) => {
      expect(format({ ...RECORD, ...change })).toBe(render(template, {}, change));
    }),
    { seed: 6, numRuns: 300 },
  );
});

test('a column has its width whatever the text, and no text steers the terminal', () => {
  const { log, lines } = capture('{msg:<9.9}{logger:>9.-9}{field.a:^9.9}{fields:9.9}{tags:9.9}');
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      log
        .getLogger(text)
        .child({}, { tags: [text] })
        .info({ a: text, [text]: 1 }, text);
      expect([...lines.at(-1)]).toHaveLength(45);
      expect(hasControls(lines.at(-1))).toBe(false);
      expect(lines.at(-1).includes('\ufffd')).toBe(text.includes('\ufffd'));
    }),
    { seed: 6, numRuns: 300 },
  );
});

test('redaction comes before the cut, in every part', () => {
  const redact = { paths: ['user.ssn'], patterns: ['email'] };
  const template = '{msg:.7} {field.token} {field.token.id} {field.user.ssn} {field.user} {fields}';
  const { log, lines } = capture(template, { redact });
  log.child({ token: { id: 1 } }).info('to ann@example.com', { user: { ssn: 1 } });
  expect(lines).toEqual([
    'to [red [redacted] [redacted] [redacted] {"ssn":"[redacted]"} token=[redacted] user.ssn=[redacted]',
  ]);
});

test('the parts together keep to the limit of a record', () => {
  const { log, lines } = capture('{field.a} {fields} {msg}', { limits: { record: 1000 } });
  for (const tags of [undefined, ['t']]) log.info('m'.repeat(400), { a: 'a'.repeat(700), tags });
  for (const line of lines) expect(Buffer.byteLength(line)).toBeLessThan(1000);
  expect(lines.join()).toContain('[cut');
});

test("a call's tags, the context and a stamp reach their parts", () => {
  const { log, lines } = capture('{tags}|{field.id}|{file}:{line}|{fields}');
  withContext({ id: 1 }, () => log.info({ [STAMP]: RECORD.src }, 'm', { tags: ['x'], a: 2 }));
  expect(lines).toEqual(['x|1|src/db.ts:7|id=1 a=2']);
});

describe('colours', () => {
  test('are for a output that takes them', () => {
    const template = '{level} {msg:<3|bold|bgRedBright}';
    const [plain, colored] = [false, true].map((color) => {
      const { log, lines } = capture(template, {}, { ...PLAIN_OUTPUT, color });
      log.warn('m');
      return lines[0];
    });
    expect(plain).toBe('warn m  ');
    expect(colored).toBe('\x1b[33mwarn\x1b[0m \x1b[1;101mm  \x1b[0m');
  });

  test('can be chosen for each level', () => {
    const options = { color: true, styles: { Warning: 'underline cyan' } };
    expect(render('{msg|level}', options)).toBe('\x1b[4;36mslow query\x1b[0m');
    expect(render('{level}', options, { level: 'info', levelValue: 30 })).toBe(
      '\x1b[32minfo\x1b[0m',
    );
  });
});

test.each([
  ['{time} {mesage}', '        ^^^^^^', 'at column 9, "mesage" is unknown; the parts are time,'],
  ['{msg} {level', '      ^', '"{" is never closed'],
  ['{msg}}', '     ^', '"}" closes nothing'],
  ['{}', ' ^', '"" is unknown'],
  ['{field.}', ' ^^^^^^', 'field.NAME'],
  ['{msg:wide}', '     ^^^^', 'a width must read'],
  ['{msg:9.3}', '     ^^^', 'the width, 9, is more than the maximum, 3'],
  ['{time:%H:%Q}', '         ^^', 'unknown conversion'],
  ['{time:%9f}', '      ^^^', '%1f to %6f'],
  ['{time:HH:mm}', '      ^^^^^', 'strftime'],
  ['{msg|bold|pink}', '          ^^^^', '"pink" is unknown'],
])('%s is refused', (template, pointer, message) => {
  expect(() => pattern(template)).toThrow(message);
  expect(() => pattern(template)).toThrow(`\n  ${template}\n  ${pointer}`);
});

test('a wrong option is named', () => {
  expect(() => pattern('{msg}', { timeZone: 'Mars' })).toThrow('"timeZone" must be');
  expect(() => pattern('{msg}', { styles: { warn: 'pink' } })).toThrow('"styles.warn" must be');
  expect(() => pattern(undefined)).toThrow('"template" must be');
});
