import fc from 'fast-check';
import { expect, test } from 'vitest';
import { line, START } from '../../test/support/records.js';
import { readTimeArgument } from '../arguments/time-argument.js';
import { parseLine } from '../parsing/line.js';
import { isAtLeast, isInCategories, readCondition } from './condition.js';
import { isPlainRecord, peekLevel, peekTime } from './prefilter.js';
import { select, type Selection } from './selection.js';

async function selected(texts: string[], selection: Selection) {
  const kept = [];
  for await (const batch of select(
    texts.map((text) => [text]),
    selection,
  ))
    kept.push(...batch);
  return kept.map(({ record, text }) => record?.msg ?? text);
}

test.each([
  ['status=500', true],
  ['status >= 500', true],
  ['status<500', false],
  ['zip=7', false],
  ['url=/a?b=c', true],
  ['err.code==EPIPE', true],
  ['err.code!=EPIPE', false],
  ['missing!=1', true],
  ['missing<1', false],
  ['tags=pay', true],
  ['items[0].ok=true', true],
  ['http.method=GET', true],
  ['pid=7', true],
  ['logger=', true],
  ['constructor.name=Object', false],
  ['status>high', undefined],
  ['=1', undefined],
])('--where %s is %s', (text, expected) => {
  const fields = {
    status: 500,
    zip: '007',
    url: '/a?b=c',
    err: { code: 'EPIPE' },
    tags: ['x', 'pay'],
    items: [{ ok: true }],
    'http.method': 'GET',
  };
  expect(readCondition(text)?.matches(parseLine(line(0, '', fields)).record!)).toBe(expected);
});

test('a line without a time is left out only between records outside the range', async () => {
  const texts = ['a', line(1, '1'), 'b', line(2, '2'), 'c', line(5, '5'), 'd', line(9, '9'), 'e'];
  expect(await selected(texts, { since: START + 4000, until: START + 6000 })).toEqual([
    'c',
    '5',
    'd',
  ]);
  expect(await selected(texts, { since: START + 60_000 })).toEqual(['e']);
});

test('--grep finds text as it reads, not only as it is escaped', async () => {
  const texts = [line(0, 'a', { path: 'C:\\logs "x"' }), line(0, 'b')];
  expect(await selected(texts, { grep: /:\\logs "x"$/ })).toEqual(['a']);
});

test('the prefilter never skips a line that parsing would keep', async () => {
  const starts = [
    line(0, 'm').slice(0, -1),
    '{"level":30,"time":1774785600000',
    '{"level":50,"time":1',
  ];
  const members = [
    '"a":200',
    '"a":2e2',
    '"a":"\\u0078"',
    '"a":["x",{"b":[]}]',
    '"level":"error"',
    '"time":9',
    '"logger":"db.x"',
    '"b":{"c":-0.5,"d":null}',
  ];
  const whole = fc
    .tuple(fc.constantFrom(...starts), fc.subarray(members))
    .map(([start, rest]) => `${[start, ...rest].join(',')}}`);
  const damaged = fc
    .tuple(whole, fc.nat(40), fc.nat(2), fc.constantFrom('', ...',:"{}[]0.-\t'))
    .map(
      ([text, back, length, insert]) =>
        text.slice(0, -back - 1) + insert + text.slice(text.length - back - 1 + length),
    );
  const texts = fc.sample(fc.oneof(whole, damaged), { seed: 7, numRuns: 4000 });

  const proven = texts.filter(isPlainRecord);
  expect(proven.length).toBeGreaterThan(50);
  for (const text of proven) {
    const { time, level } = parseLine(text).record!;
    expect([peekTime(text), peekLevel(text)?.name]).toEqual([time, level]);
  }
  const written = ['a=200', 'a=2e2', 'a=x', 'a!=x', 'level=info'].map((text) =>
    readCondition(text)!,
  );
  for (const condition of [...written, isAtLeast(40, new Map()), isInCategories(['db'])]) {
    const byParsing = await selected(texts, { conditions: [{ matches: condition.matches }] });
    expect(await selected(texts, { conditions: [condition] })).toEqual(byParsing);
  }
});

const now = new Date(2026, 2, 29, 15, 30).getTime();

test.each([
  ['15m', 'start', now - 900_000],
  ['2 hours ago', 'start', now - 7_200_000],
  ['9:05', 'start', new Date(2026, 2, 29, 9, 5).getTime()],
  ['Yesterday', 'start', new Date(2026, 2, 28).getTime()],
  ['2026-03-01', 'start', new Date(2026, 2, 1).getTime()],
  ['2026-03-01', 'end', new Date(2026, 2, 2).getTime() - 0.001],
  ['2026-03-29T12:00Z', 'end', START],
  ['2026-02-30', 'start', undefined],
  ['15', 'start', undefined],
  ['20260329', 'start', undefined],
  ['202603291200', 'start', undefined],
] as const)('the moment %s, at its %s', (text, edge, expected) => {
  expect(readTimeArgument(text, edge, now)).toBe(expected);
});
