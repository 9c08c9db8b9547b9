import fc from 'fast-check';
import parser from 'logfmt';
import { expect, test } from 'vitest';
import { createLogger, logfmt, withContext } from '../../index.js';
import { byteSink } from '../../node/byte-sink.js';
import { hasControls } from '../../strings/escape.js';
import { memorySink } from '../../testing/index.js';
import { PLAIN_OUTPUT } from '../output.js';

function capture(options = {}) {
  const lines: string[] = [];
  const memory = memorySink();
  const sink = byteSink('test', { format: 'logfmt' }, PLAIN_OUTPUT, () => ({
    write: (line) => void lines.push(Buffer.from(line).toString().slice(0, -1)),
  }));
  const log = createLogger({ sinks: [sink, memory], env: false, ...options });
  const tail = () => lines.at(-1).slice(lines.at(-1).indexOf('msg='));
  return { log, lines, tail, records: memory.records };
}

/** The pairs of a line by the strict grammar, in which a quoted value is a JSON string. */
function pairsOf(line) {
  const pairs = [...line.matchAll(/([^ ="]+)=("(?:[^"\\]|\\.)*"|[^ ="]+)(?: |$)/gy)];
  expect(pairs.map(([text]) => text).join('')).toBe(line);
  return pairs.map(([, key, value]) => [key, value[0] === '"' ? JSON.parse(value) : value]);
}

function leavesOf(value, path) {
  if (typeof value !== 'object' || value === null) return [[path, String(value)]];
  const members = Object.entries(value);
  if (members.length === 0) return [[path, JSON.stringify(value)]];
  return members.flatMap(([name, member]) => leavesOf(member, `${path}.${name}`));
}

test('a public parser reads a line back', () => {
  const { log, lines, records } = capture();
  const fields = { sql: 'a = "b" \\ c', empty: '', city: 'Zürich', ok: true, user: { id: 7 } };
  log.getLogger('db pool').warn('slow query', fields);
  const read = parser.parse(lines[0]);
  expect(read).toEqual({
    time: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$/),
    level: 'warn',
    pid: String(process.pid),
    tid: String(records[0].tid),
    hostname: records[0].hostname,
    logger: 'db pool',
    msg: 'slow query',
    ...{ sql: fields.sql, empty: '', city: 'Zürich', ok: true, 'user.id': '7' },
  });
  expect(Math.abs(Date.parse(read.time) - records[0].time)).toBeLessThan(1.001);
});

test('a nested value has its path as its key', () => {
  const { log, tail } = capture();
  log.info('m', { a: { b: [1, [], { c: null }, [2.5]], d: {} }, e: { f: undefined } });
  expect(tail()).toBe('msg=m a.b.0=1 a.b.1=[] a.b.2.c=null a.b.3.0=2.5 a.d={} e={}');
});

test('no field can pose as a built-in key, or break the grammar', () => {
  const { log, tail } = capture();
  log.info('x level=fatal', { level: 1, 'a level': 2, 'b=\n"': 3, '': 4, größe: 5 });
  expect(tail()).toBe('msg="x level=fatal" _level=1 a_level=2 b___=3 _=4 größe=5');
});

test('context, child, tags and secrets come out the same every time', () => {
  const { log, tail } = capture();
  const child = log.child({ token: 's', shop: 'a b' }, { tags: ['t'] });
  withContext({ id: 1 }, () => {
    for (let round = 0; round < 4; round++) {
      child.info('m', { user: { password: 's' } });
      expect(tail()).toBe(
        'msg=m id=1 token=[redacted] shop="a b" user.password=[redacted] tags.0=t',
      );
    }
  });
});

test('any value gives one line that holds its leaves, as the function does for a snapshot', () => {
  const { log, lines, records } = capture({ redact: false });
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ maxLength: 120, size: 'max' }));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(text, fc.double(), fc.integer(), fc.boolean(), fc.constant(null)),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.dictionary(fc.stringMatching(/^[a-zé]{1,5}$/), tie('value'), { maxKeys: 4 }),
    ),
  }));
  fc.assert(
    fc.property(text, value, text, (msg, v, key) => {
      log.info(msg, { v, [`k${key}`]: 1 });
      const [line, record] = [lines.at(-1), records.at(-1)];
      fc.pre(record.msg === msg);
      expect(hasControls(line)).toBe(false);
      expect(pairsOf(line).slice(5, -1)).toEqual([['msg', msg], ...leavesOf(record.fields.v, 'v')]);
      expect(logfmt()(record)).toBe(line);
    }),
    { seed: 6, numRuns: 300 },
  );
});

test('repeated paths keep to the limit of a record', () => {
  fc.assert(
    fc.property(fc.integer({ min: 300, max: 5000 }), fc.nat(200), (record, length) => {
      const { log, lines } = capture({ limits: { record } });
      const name = 'é'.repeat(length);
      log.info('m', { [name]: { [name]: Array(2000).fill(1) } });
      expect(Buffer.byteLength(lines[0])).toBeLessThan(record);
      expect(pairsOf(lines[0]).at(-1)[1]).toBe('[cut: record limit]');
    }),
    { seed: 6, numRuns: 100 },
  );
});
