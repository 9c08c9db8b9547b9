import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../test/support/logctl.js';
import { line } from '../../test/support/records.js';
import { select } from '../selecting/selection.js';
import { mergeByTime, sortNearby } from './order.js';
import { fileSegment, streamSegment, type Segment } from './segment.js';
import { MAX_LINE_BYTES } from './split.js';

async function all<Item>(batches: AsyncIterable<readonly Item[]> | Iterable<readonly Item[]>) {
  let items: Item[] = [];
  for await (const batch of batches) items = items.concat(batch);
  return items;
}

async function read(segment: Segment, fromEnd = false) {
  const pieces = [];
  for (const piece of segment.pieces({ fromEnd })) pieces.unshift(await all(piece));
  return pieces.flat();
}

function inChunks(bytes: Buffer, size: number) {
  const chunks = [];
  for (let start = 0; start < bytes.length; start += size)
    chunks.push(bytes.subarray(start, start + size));
  return streamSegment('stream', () => Readable.from(chunks));
}

const ENCODINGS: ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`.replaceAll('\n', '\r\n')),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  (text) => Buffer.from(text, 'utf16le').swap16(),
  (text) => gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le')),
  (text) => Buffer.concat([gzipSync(text), gzipSync(''), Buffer.alloc(9)]),
];

test('any text gives the same lines in every encoding, however it arrives', () => {
  const texts = fc.array(
    fc.string({ unit: 'grapheme' }).map((text) => `x${text}`),
    { minLength: 1 },
  );
  const encodings = fc.constantFrom(...ENCODINGS);
  return fc.assert(
    fc.asyncProperty(
      texts,
      encodings,
      fc.integer({ min: 1, max: 40 }),
      async (texts, encode, size) => {
        expect(await read(inChunks(encode(texts.join('\n')), size))).toEqual(texts);
      },
    ),
    { seed: 7, numRuns: 150 },
  );
});

test('a file read from its end gives the same lines, in every encoding', async () => {
  // In UTF-16 these characters hold the bytes of a line feed, out of step.
  const texts = Array.from(
    { length: 9000 },
    (_, index) => `${index} ${'\u0a01\u0100\u0a01🎉'.repeat(5)}`,
  );
  const path = join(scratchFolder(), 'log');
  for (const encode of ENCODINGS) {
    writeFileSync(path, encode(texts.join('\n')));
    expect((await read(fileSegment(path, 0), true)).join('\n')).toBe(texts.join('\n'));
  }
});

test('an endless line comes in whole characters, and a run of zeros is counted', async () => {
  const long = `x${'語'.repeat(MAX_LINE_BYTES / 2)}`;
  const pieces = await read(inChunks(Buffer.from(long), 65_536));
  expect([pieces.length, pieces.join('') === long]).toEqual([2, true]);
  const holed = Buffer.concat([Buffer.alloc(100_000), Buffer.from('a\n\n\0\0')]);
  expect(await read(inChunks(holed, 4096))).toEqual([
    '[zero bytes: 100000]',
    'a',
    '[zero bytes: 2]',
  ]);
});

const parse = (batches: string[][]) => select(batches, {});
const messages = async (lines) => (await all(lines)).map(({ record, text }) => record?.msg ?? text);

test("writers' batches are sorted, and a clock that is put back reorders nothing", async () => {
  const batches = [
    [line(0.1, 'a1'), line(0.3, 'a2'), 'after a2'],
    [line(0.2, 'b1', { pid: 8 }), line(0.4, 'b2', { pid: 8 })],
    [line(-3600, 'a3'), line(-3599, 'a4')],
  ];
  const sorted = await messages(sortNearby(parse(batches), 1e6));
  expect(sorted.filter((text) => text !== 'b2').join()).toBe('a1,b1,a2,after a2,a3,a4');
});

test('a merge is a stable sort of sorted logs', () => {
  const log = fc.array(fc.nat(20)).map((seconds) => seconds.sort((a, b) => a - b));
  return fc.assert(
    fc.asyncProperty(fc.array(log), async (logs) => {
      const named = logs.map((seconds, rank) =>
        seconds.map((second, index) => [second, `${rank}.${index}`] as const),
      );
      const sources = named.map((items) => parse(items.flatMap((item) => [[line(...item)], []])));
      const expected = named.flat().sort(([a], [b]) => a - b);
      expect(await messages(mergeByTime(sources))).toEqual(expected.map(([, name]) => name));
    }),
    { seed: 7, numRuns: 60 },
  );
});
