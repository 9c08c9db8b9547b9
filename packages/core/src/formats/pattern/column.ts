import type { ByteBuffer } from '../byte-buffer.js';
import { PatternError, type Word } from './syntax.js';

/** How a part is cut and padded. Widths count code points. */
export interface Column {
  readonly fill: number;
  /** The share of the padding that goes before the text: none, half or all. */
  readonly shareBefore: number;
  readonly min: number;
  readonly max: number;
  readonly keepsEnd: boolean;
}

/** A 1 in each byte of a word. */
const EACH_BYTE = 0x01010101;
const SPEC = /^(?:([ -~])?([<^>])(?=\d))?(0(?=\d))?(\d{1,4})?(?:\.(-)?(\d{1,7}))?$/;

/** Reads `[[fill]align][width][.max]`, as in `<60.60`, `0>5`, `05` and `.-30`. */
export function parseColumn(spec: Word): Column {
  const match = spec.text === '' ? null : SPEC.exec(spec.text);
  if (match === null) {
    throw new PatternError('a width must read [[fill]<, ^ or >][width][.max], as in <60.60', spec);
  }
  const [, fill, align, zero, min = '0', keepsEnd, max = 'Infinity'] = match;
  if (Number(min) > Number(max)) {
    throw new PatternError(`the width, ${min}, is more than the maximum, ${max}`, spec);
  }
  return {
    fill: (fill ?? zero ?? ' ').charCodeAt(0),
    shareBefore: '<^>'.indexOf(align ?? (zero ? '>' : '<')) / 2,
    min: Number(min),
    max: Number(max),
    keepsEnd: keepsEnd !== undefined,
  };
}

/** Cuts and pads what has been written to `line` from `start` on. */
export function fitColumn(line: ByteBuffer, start: number, column: Column): void {
  const { min, max, fill } = column;
  const size = line.size - start;
  // A code point has one to four bytes, so many a text need not be counted.
  if (size >= 4 * min && size <= max) return;
  const bytes = line.reserve(min + 3);
  let end = line.size;
  const width = countCharacters(line, start);

  if (width > max && column.keepsEnd) {
    const from = skip(bytes, start, width - max);
    bytes.copyWithin(start, from, end);
    end -= from - start;
  } else if (width > max) end = skip(bytes, start, max);
  else if (width < min) {
    const before = Math.floor((min - width) * column.shareBefore);
    if (before > 0) bytes.copyWithin(start + before, start, end).fill(fill, start, start + before);
    const last = end + min - width;
    for (end += before; end < last; end += 4) line.words.setInt32(end, fill * EACH_BYTE, true);
    end = last;
  }
  line.size = end;
}

/** Four bytes at a time: each starts a character, unless its first bits are 10. */
function countCharacters({ bytes, words, size }: ByteBuffer, start: number): number {
  let count = 0;
  let place = start;
  for (; place + 4 <= size; place += 4) {
    const word = words.getInt32(place, true);
    const continuations = (word >>> 7) & ~(word >>> 6) & EACH_BYTE;
    count += 4 - (Math.imul(continuations, EACH_BYTE) >>> 24);
  }
  for (; place < size; place++) if (startsCharacter(bytes, place)) count++;
  return count;
}

/** Where the character starts that follows `count` others. There must be one. */
function skip(bytes: Uint8Array, place: number, count: number): number {
  for (; ; place++) if (startsCharacter(bytes, place) && count-- === 0) return place;
}

function startsCharacter(bytes: Uint8Array, place: number): boolean {
  return ((bytes[place] ?? 0) & 0xc0) !== 0x80;
}
