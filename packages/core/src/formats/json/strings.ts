import { platform } from '../../platform/index.js';
import { MAX_BYTES_PER_UNIT, needsUnicodeEscape } from '../../strings/cut.js';
import type { ByteBuffer } from '../byte-buffer.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** From this length on, the native encoder repays the cost of calling it. */
const NATIVE_FROM = 64;
const STAGE_BYTES = 16 * 1024;
let stage: { readonly bytes: Uint8Array; readonly words: DataView } | undefined;

/** For each ASCII code, the letter that follows the backslash, or 0. */
const SHORT_ESCAPES = new Uint8Array(0x80);
for (const [code, letter] of ['""', '\\\\', '\nn', '\rr', '\tt']) {
  SHORT_ESCAPES[code?.charCodeAt(0) ?? 0] = letter?.charCodeAt(0) ?? 0;
}

/** Writes a JSON string that is also safe on a terminal, and then the byte `after`. */
export function writeString(line: ByteBuffer, text: string, after: number): void {
  const { length } = text;
  const bytes = line.reserve(length * MAX_BYTES_PER_UNIT + 3);
  let size = line.size;
  bytes[size++] = QUOTE;
  if (length >= NATIVE_FROM) size = writeLong(line, size, text);
  else {
    const { words } = line;
    let index = 0;
    for (; index + 4 <= length; index += 4, size += 4) {
      const low = text.charCodeAt(index) | (text.charCodeAt(index + 2) << 16);
      const high = text.charCodeAt(index + 1) | (text.charCodeAt(index + 3) << 16);
      const word = low | (high << 8);
      if (((low | high) & 0xff00ff00) !== 0 || !isPlain(word)) break;
      words.setInt32(size, word, true);
    }
    for (; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x20 || code >= 0x7f || code === QUOTE || code === BACKSLASH) {
        size = writeRest(bytes, size, text, index);
        break;
      }
      bytes[size++] = code;
    }
  }
  bytes[size++] = QUOTE;
  bytes[size++] = after;
  line.size = size;
}

/** Copies ASCII four bytes at a time, several times as fast as `charCodeAt` reads a stack. */
function writeLong({ bytes, words }: ByteBuffer, size: number, text: string): number {
  if (stage === undefined) {
    const staged = platform.utf8.allocate(STAGE_BYTES);
    stage = { bytes: staged, words: new DataView(staged.buffer) };
  }
  const { bytes: staged, words: stagedWords } = stage;
  for (let start = 0; start < text.length; start += STAGE_BYTES) {
    const length = platform.utf8.write(staged, start === 0 ? text : text.slice(start), 0);
    for (let index = 0; index < length;) {
      for (; index + 4 <= length; index += 4, size += 4) {
        const word = stagedWords.getInt32(index, true);
        if (!isPlain(word)) break;
        words.setInt32(size, word, true);
      }
      for (const end = Math.min(index + 4, length); index < end; index++) {
        const code = staged[index] ?? 0;
        // So far, a byte was a character.
        if (code >= 0x80) return writeRest(bytes, size, text, start + index);
        size = writeAscii(bytes, size, code);
      }
    }
    if (length < STAGE_BYTES) return writeRest(bytes, size, text, start + length);
  }
  return size;
}

/** Whether all four bytes are from 0x20 to 0x7e, and none is a quote or a backslash. */
function isPlain(word: number): boolean {
  const outOfRange = word | (word - 0x20202020) | (word + 0x01010101);
  const special = ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101);
  return ((outOfRange | special) & 0x80808080) === 0;
}

/** Escapes and encodes `text` from `index` on, and returns the new size. */
function writeRest(bytes: Uint8Array, size: number, text: string, index: number): number {
  for (; index < text.length; index++) {
    let code = text.charCodeAt(index);
    if (code < 0x80) {
      size = writeAscii(bytes, size, code);
      continue;
    }
    if (code >= 0xd800) code = text.codePointAt(index) ?? code;
    if (needsUnicodeEscape(code)) {
      size = writeUnicodeEscape(bytes, size, code);
      continue;
    }
    if (code < 0x800) bytes[size++] = 0xc0 | (code >> 6);
    else {
      if (code < 0x10000) bytes[size++] = 0xe0 | (code >> 12);
      else {
        index++;
        bytes[size++] = 0xf0 | (code >> 18);
        bytes[size++] = 0x80 | ((code >> 12) & 0x3f);
      }
      bytes[size++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[size++] = 0x80 | (code & 0x3f);
  }
  return size;
}

function writeAscii(bytes: Uint8Array, size: number, code: number): number {
  const letter = SHORT_ESCAPES[code] ?? 0;
  if (letter !== 0) bytes[size++] = BACKSLASH;
  else if (code < 0x20 || code === 0x7f) return writeUnicodeEscape(bytes, size, code);
  bytes[size] = letter || code;
  return size + 1;
}

function writeUnicodeEscape(bytes: Uint8Array, size: number, code: number): number {
  bytes[size++] = BACKSLASH;
  bytes[size++] = 0x75;
  for (let shift = 12; shift >= 0; shift -= 4) {
    bytes[size++] = '0123456789abcdef'.charCodeAt((code >> shift) & 0xf);
  }
  return size;
}
