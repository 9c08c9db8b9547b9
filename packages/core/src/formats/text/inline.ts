import { BoundedCache } from '../../cache/bounded-cache.js';
import { quote } from '../../strings/escape.js';
import { lazyRegExp } from '../../strings/lazy-regexp.js';
import type { Fields } from '../../values/members.js';
import type { Palette } from './palette.js';

/** Text that can stand without quotes: it has no spaces or controls and does not open a value. */
const BARE = lazyRegExp(String.raw`^[^\s\p{C}"{[][^\s\p{C}"]*$`);
const BARE_KEY = lazyRegExp(String.raw`^[\p{L}\p{N}_$@.#/-]+$`);

const MAX_CACHED_KEYS = 4096;
const MAX_CACHED_KEY_LENGTH = 128;
/** Names repeat from record to record, and a look-up is faster than the expression. */
const bareKeys = new BoundedCache<string, true>(MAX_CACHED_KEYS);

/** `name=value`, with the name kept quiet. */
export function pair(name: string, valueText: string, palette: Palette): string {
  return palette.faint(`${keyText(name)}=`) + valueText;
}

export function keyText(name: string): string {
  if (bareKeys.has(name)) return name;
  if (!BARE_KEY().test(name)) return quote(name);

  if (name.length <= MAX_CACHED_KEY_LENGTH) bareKeys.set(name, true);
  return name;
}

/** A snapshot's value on one line. */
export function inline(value: unknown): string {
  const isBare = typeof value === 'string' && (BARE().test(value) || value === '[redacted]');
  return isBare ? value : literal(value);
}

function literal(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  let members = '';
  for (const name of Object.keys(value)) {
    members += `${members === '' ? '' : ', '}${keyText(name)}: ${literal((value as Fields)[name])}`;
  }
  return `{${members}}`;
}
