import { types } from 'node:util';
import { checkOptions, errorMessage, invalidOption, is, type Rules } from '@log/core/extend';
import { defaultTree } from '../target.js';
import { findSecretBytes } from './secret-bytes.js';

type NumberType = `${'int' | 'uint'}${8 | 16 | 32 | 64}` | `float${32 | 64}`;

export interface HexdumpOptions {
  /** Shows numbers of this type in place of hex and ASCII. */
  type?: NumberType;
  /** The byte order of the numbers. Default `'little'`. */
  endian?: 'little' | 'big';
  /** Bytes in a line, rounded up to whole numbers. Default 16. */
  width?: number;
  /** The offset that is shown for the first byte. Default 0. */
  offset?: number;
  /** The rest is cut, and counted. Default 4,096. */
  maxBytes?: number;
  /** `false` also shows bytes that read as credentials, or match the default tree's patterns. */
  redact?: boolean;
}

type Read = (view: DataView, at: number, isLittle: boolean) => number | bigint;

const NUMBER_TYPES: Record<NumberType, [size: number, read: Read]> = {
  int8: [1, (view, at) => view.getInt8(at)],
  uint8: [1, (view, at) => view.getUint8(at)],
  int16: [2, (view, at, isLittle) => view.getInt16(at, isLittle)],
  uint16: [2, (view, at, isLittle) => view.getUint16(at, isLittle)],
  int32: [4, (view, at, isLittle) => view.getInt32(at, isLittle)],
  uint32: [4, (view, at, isLittle) => view.getUint32(at, isLittle)],
  int64: [8, (view, at, isLittle) => view.getBigInt64(at, isLittle)],
  uint64: [8, (view, at, isLittle) => view.getBigUint64(at, isLittle)],
  float32: [4, (view, at, isLittle) => shortestFloat32(view.getFloat32(at, isLittle))],
  float64: [8, (view, at, isLittle) => view.getFloat64(at, isLittle)],
};

const RULES: Rules<HexdumpOptions> = {
  type: is.oneOf(...Object.keys(NUMBER_TYPES)),
  endian: is.oneOf('little', 'big'),
  width: is.integer(1, 256),
  offset: is.integer(0),
  maxBytes: is.integer(0, 1024 * 1024),
  redact: is.boolean,
};

/** A secret that the cut goes through is recognised only with its end. */
const LOOK_AHEAD = 8192;

/** The bytes to show, and which of them to mask. */
interface Excerpt {
  readonly bytes: Buffer;
  readonly secret: Uint8Array;
  /** The offset that starts a line. */
  readonly label: (at: number) => string;
}

/**
 * Bytes as lines of offset, hex and ASCII, or as typed numbers. A string stands for its UTF-8.
 * It never throws: for a wrong argument, it returns what is wrong.
 *
 * @example
 * ```ts
 * import { log } from '@log/core';
 * import { hexdump } from '@log/debug';
 *
 * const packet = Uint8Array.of(0x47, 0x45, 0x54, 0x00);
 * log.info('received', { bytes: hexdump(packet) });
 * ```
 */
export function hexdump(
  data: ArrayBufferView | ArrayBufferLike | string,
  options: HexdumpOptions = {},
): string {
  try {
    checkOptions('hexdump', options, RULES);
    const { type, endian, width = 16, offset = 0, maxBytes = 4096, redact = true } = options;
    const all = bytesOf(data);
    const bytes = all.subarray(0, maxBytes);
    const secret = redact
      ? findSecretBytes(all.subarray(0, maxBytes + LOOK_AHEAD), defaultTree().policy)
      : new Uint8Array();
    const label = (at: number): string => (offset + at).toString(16).padStart(8, '0');
    const excerpt = { bytes, secret, label };
    const lines = type
      ? numberLines(excerpt, width, type, endian !== 'big')
      : hexLines(excerpt, width);
    if (all.length > bytes.length) lines.push(`…[cut: ${all.length - bytes.length} more bytes]`);
    return lines.join('\n') || '[no bytes]';
  } catch (error) {
    return `[${errorMessage(error)}]`;
  }
}

function bytesOf(data: unknown): Buffer {
  if (typeof data === 'string') return Buffer.from(data);
  if (ArrayBuffer.isView(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  if (types.isAnyArrayBuffer(data)) return Buffer.from(data);
  throw invalidOption('hexdump', 'data', 'bytes, a typed array or a string', data);
}

/** As `hexdump -C` has them. */
function hexLines({ bytes, secret, label }: Excerpt, width: number, from = 0): string[] {
  const lines: string[] = [];
  for (let start = from; start < bytes.length; start += width) {
    let hex = '';
    let ascii = '';
    for (let at = start; at < start + width; at++) {
      const byte = bytes[at];
      hex += (at - start) % 8 === 0 ? '  ' : ' ';
      if (byte === undefined) hex += '  ';
      else {
        hex += secret[at] ? '**' : byte.toString(16).padStart(2, '0');
        ascii += secret[at] ? '*' : byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.';
      }
    }
    lines.push(`${label(start)}${hex}  |${ascii}|`);
  }
  return lines;
}

function numberLines(
  excerpt: Excerpt,
  width: number,
  type: NumberType,
  isLittle: boolean,
): string[] {
  const { bytes, secret, label } = excerpt;
  const [size, read] = NUMBER_TYPES[type];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const cells = Array.from({ length: Math.floor(bytes.length / size) }, (_, index) => {
    if (secret.subarray(index * size, (index + 1) * size).includes(1)) return '**';
    const value = read(view, index * size, isLittle);
    return Object.is(value, -0) ? '-0' : String(value);
  });
  const widest = cells.reduce((max, cell) => Math.max(max, cell.length), 0);
  const perLine = Math.ceil(width / size);
  const lines: string[] = [];
  for (let index = 0; index < cells.length; index += perLine) {
    const row = cells.slice(index, index + perLine).map((cell) => cell.padStart(widest));
    lines.push(`${label(index * size)}  ${row.join(' ')}`);
  }
  // Bytes that make no whole number.
  return lines.concat(hexLines(excerpt, bytes.length % size, cells.length * size));
}

/** 0.1, and not the 0.10000000149011612 that it is as a double. */
function shortestFloat32(value: number): number {
  for (let digits = 1; digits <= 9 && value !== 0; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
