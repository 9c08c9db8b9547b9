import { setMember, underscored } from '@log/core/internal';
import type { Fields } from './fields.js';

export interface Pair {
  readonly key: string;
  /** The value as it is written in the line, with its quotes. */
  readonly written: string;
  readonly value: unknown;
}

const PAIR = /([^\s="]+)=("[^"\\]*(?:\\.[^"\\]*)*"|[^\s"]*)(?:[ \t]+|$)/suy;
const TEXT_KEYS = new Set(['msg', 'message', 'logger', 'hostname']);
const MAX_PATH_DEPTH = 500;

/** Splits a line into `key=value` pairs. Returns `undefined` if it holds anything else. */
export function readPairs(text: string): Pair[] | undefined {
  const pairs: Pair[] = [];
  try {
    for (PAIR.lastIndex = 0; PAIR.lastIndex < text.length;) {
      const [, key, written = ''] = PAIR.exec(text) ?? [];
      if (key === undefined) return undefined;
      pairs.push({ key, written, value: valueOf(key, written) });
    }
  } catch {
    // A quoted value has an escape that is not JSON's.
    return undefined;
  }
  return pairs;
}

/** Parses a logfmt line. Dotted keys such as `user.roles.0` become nested objects and arrays. */
export function readLogfmt(text: string): Fields | undefined {
  const pairs = readPairs(text);
  if (pairs === undefined) return undefined;
  const data: Fields = {};
  for (const { key, value } of pairs) {
    if (key.includes('.') && nest(data, key.split('.'), value)) continue;
    setMember(data, Object.hasOwn(data, key) ? underscored(key, data) : key, value);
  }
  return data;
}

function valueOf(key: string, written: string): unknown {
  if (written.startsWith('"')) return JSON.parse(written);
  if (TEXT_KEYS.has(key) || key === 'err.message') return written;
  if (/^(?:true|false|null|\{\}|\[\])$/.test(written)) return JSON.parse(written);
  const number = Number(written);
  return Number.isFinite(number) && String(number) === written ? number : written;
}

/** Sets a nested value. Returns false if the path conflicts with a value that is already set. */
function nest(data: Fields, path: readonly string[], value: unknown): boolean {
  if (path.length > MAX_PATH_DEPTH || path.includes('')) return false;
  let container = data;
  for (const [index, name] of path.entries()) {
    const next = path[index + 1];
    if (Array.isArray(container) && !isIndexUpTo(container.length, name)) return false;
    if (!Object.hasOwn(container, name)) {
      setMember(container, name, next === undefined ? value : next === '0' ? [] : {});
      if (next === undefined) return true;
    }
    const member = container[name];
    if (typeof member !== 'object' || member === null) return false;
    container = member as Fields;
  }
  return false;
}

function isIndexUpTo(last: number, name: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(name) && Number(name) <= last;
}
