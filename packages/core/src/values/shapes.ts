import { platform } from '../platform/index.js';
import { REDACTED } from '../redaction/credentials.js';
import type { Redactor } from '../redaction/redactor.js';
import { className } from './error-shape.js';
import { summarizeLiveObject } from './live-objects.js';
import { readMember, setMember, type Fields } from './members.js';
import { platformShape } from './platform-objects.js';

const SHOWN_BYTES = 64;

/** An object literal or the result of `JSON.parse`, without `toJSON`. A Proxy can make it throw. */
export function isPlainData(value: object): boolean {
  return value.constructor === Object && (value as Fields).toJSON === undefined;
}

export function isPlainArray(value: object): boolean {
  return Array.isArray(value) && (value as { toJSON?: unknown }).toJSON === undefined;
}

/** The text for a primitive that JSON lacks, or for a function. */
export function primitiveText(value: unknown): string {
  if (typeof value !== 'function') return String(value);
  const name = readMember(value, 'name');
  return typeof name === 'string' && name !== '' ? `[Function ${name}]` : '[Function]';
}

/**
 * What to write for an object that is not an Error: a primitive, an array or an object, converted
 * one level deep. An object with no special shape comes back as it is. A collection gives no more
 * than `maxItems`. The caller's code may run here, and may throw.
 */
export function shapeOf(value: object, redactor: Redactor, maxItems: number): unknown {
  const builtIn = builtInShape(value, redactor, maxItems);
  if (builtIn !== value) return builtIn;
  const { toJSON } = value as Fields;
  if (typeof toJSON !== 'function') return platformShape(value, redactor) ?? value;
  const converted: unknown = toJSON.call(value);
  if (typeof converted !== 'object' || converted === null) return converted;
  return builtInShape(converted, redactor, maxItems);
}

function builtInShape(value: object, redactor: Redactor, maxItems: number): unknown {
  const { types } = platform;
  if (Array.isArray(value) || isPlainData(value)) return value;
  if (types.isDate(value)) return Number.isNaN(+value) ? 'Invalid Date' : value.toISOString();
  if (types.isMap(value)) return mapShape(take(value, maxItems), redactor);
  if (types.isSet(value)) return take(value, maxItems);
  if (types.isAnyArrayBuffer(value)) return bytesShape(className(value), new Uint8Array(value));
  if (types.isUint8Array(value) || types.isDataView(value)) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return bytesShape(className(value), bytes);
  }
  if (types.isTypedArray(value)) return take<unknown>(value, maxItems);
  if (types.isBoxedPrimitive(value)) return value.valueOf();
  if (types.isRegExp(value)) return String(value);
  if (types.isPageObject(value)) return `[${className(value)}]`;

  const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
  switch (tag) {
    case 'URL':
      return redactor.maskCredentials((value as URL).href);
    case 'URLSearchParams':
      return redactor.maskCredentials(`?${(value as URLSearchParams).toString()}`);
    case 'Headers':
    case 'FormData':
      return mapShape(take(value as Iterable<[string, unknown]>, maxItems), redactor);
    case 'Promise':
    case 'WeakMap':
    case 'WeakSet':
    case 'WeakRef':
    case 'Generator':
    case 'AsyncGenerator':
    case 'ReadableStream':
    case 'WritableStream':
    case 'global':
      return `[${tag}]`;
    default:
      return summarizeLiveObject(value as Fields, className(value), redactor) ?? value;
  }
}

/** An object where the keys are distinct strings, else an array of pairs. */
function mapShape(pairs: [unknown, unknown][], redactor: Redactor): unknown {
  const object: Fields = {};
  for (const [key, value] of pairs) {
    if (typeof key !== 'string' || Object.hasOwn(object, key)) {
      return pairs.map((pair) =>
        typeof pair[0] === 'string' && redactor.isSecret(pair[0]) ? [pair[0], REDACTED] : pair,
      );
    }
    setMember(object, key, value);
  }
  return object;
}

function bytesShape(type: string, bytes: Uint8Array): Fields {
  let hex = '';
  for (const byte of bytes.subarray(0, SHOWN_BYTES))
    hex += (byte < 16 ? '0' : '') + byte.toString(16);
  const more = bytes.length - SHOWN_BYTES;
  return { type, length: bytes.length, hex: more > 0 ? `${hex}…[cut: ${more} more bytes]` : hex };
}

function take<Item>(items: Iterable<Item>, max: number): Item[] {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(item) >= max) break;
  return taken;
}
