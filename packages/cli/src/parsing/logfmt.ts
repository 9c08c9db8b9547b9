import { setMember, underscored, type Fields } from '@log/core/internal';

export interface Pair {
  readonly key: string;
  /** As it stands in the line, with its quotes. */
  readonly written: string;
  readonly value: unknown;
}

const PAIR = /([^\s="]+)=("[^"\\]*(?:\\.[^"\\]*)*"|[^\s"]*)(?:[ \t]+|$)/suy;
const TEXT_KEYS = new Set(['msg', 'message', 'logger', 'hostname']);
const MAX_PATH_DEPTH = 500;

/** The pairs of a line that holds nothing but `key=value`. */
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

/** The data on a line of logfmt. Keys such as `user.roles.0` are nested again. */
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

/** Returns false if the path runs into another value. */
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
