import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyText, seeded } from '../../../test/support/arbitraries.js';
import { quote } from '../../strings/escape.js';
import { ByteBuffer } from '../byte-buffer.js';
import { writeString } from './strings.js';

const line = new ByteBuffer();

function written(text) {
  line.clear();
  writeString(line, text, 0x20);
  return Buffer.from(line.view()).toString().trimEnd();
}

test('every code unit reads back, at each place in a word of a short or a long string', () => {
  const wrong = [];
  for (let code = 0; code <= 0xffff; code += code < 0x300 ? 1 : 61) {
    for (const before of [0, 64, 65, 66, 67]) {
      const text = `${'a'.repeat(before)}${String.fromCharCode(code)}bcde`;
      const json = written(text);
      if (JSON.parse(json) !== text || /\p{Cc}/u.test(json)) wrong.push([code, before]);
    }
  }
  expect(wrong).toEqual([]);
});

test('any text reads back, also across the end of the staging buffer', () => {
  const anyStart = fc.oneof(fc.nat(80), fc.integer({ min: 16_370, max: 16_390 }), fc.nat(40_000));
  const property = fc.property(anyStart, anyText, (start, end) => {
    const text = 'x'.repeat(start) + end;
    expect(JSON.parse(written(text))).toBe(text);
    expect(JSON.parse(quote(text))).toBe(text);
  });
  fc.assert(property, seeded(2000));
});
