import { BoundedCache } from '../cache/bounded-cache.js';
import { isError } from '../errors/thrown.js';
import { platform } from '../platform/index.js';
import { errorType } from '../values/error-shape.js';
import { readMember, unreadable } from '../values/members.js';
import type { Policy } from '../values/policy.js';
import { primitiveText } from '../values/shapes.js';
import { snapshotValue } from '../values/snapshot-writer.js';

/** `%-10s` and the like, with the text that comes before it. */
export interface Placeholder {
  readonly before: string;
  readonly source: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly verb: string;
}

export interface Template {
  readonly placeholders: readonly Placeholder[];
  readonly rest: string;
}

const PLACEHOLDER = /%(?:%|([-0]{0,2})([1-9]\d{0,2})?(?:\.(\d{1,3}))?([sdiufxXjoO]))/g;
const MAX_CACHED_TEMPLATE_LENGTH = 256;
const MAX_CACHED_TEMPLATES = 1024;
const templates = new BoundedCache<string, Template>(MAX_CACHED_TEMPLATES);

export function parseTemplate(text: string): Template {
  let template = templates.get(text);
  if (template === undefined) {
    template = parse(text);

    if (text.length <= MAX_CACHED_TEMPLATE_LENGTH) templates.set(text, template);
  }
  return template;
}

function parse(text: string): Template {
  const placeholders: Placeholder[] = [];
  let before = '';
  let position = 0;
  for (const match of text.matchAll(PLACEHOLDER)) {
    const [source, flags = '', width = 0, digits, verb] = match;
    before += text.slice(position, match.index);
    position = match.index + source.length;
    if (verb === undefined) before += '%';
    else {
      const precision = digits === undefined ? undefined : Number(digits);
      placeholders.push({ before, source, flags, width: Number(width), precision, verb });
      before = '';
    }
  }
  return { placeholders, rest: before + text.slice(position) };
}

export function takesObjects({ verb }: Placeholder): boolean {
  return verb === 'j' || verb === 'o' || verb === 'O';
}

/** The text for one placeholder. A value that a numeric verb cannot show is written as by `%s`. */
export function fill(placeholder: Placeholder, value: unknown, policy: Policy): string {
  const { verb, flags, width, precision } = placeholder;
  const isNumeric = verb !== 's' && !takesObjects(placeholder);
  const number = isNumeric ? numberText(verb, precision, value) : undefined;
  let text = number ?? valueText(verb, value, policy);
  if (verb === 's' && precision !== undefined) {
    // Patterns go first: they would not know a secret that has been cut short.
    const start = policy.redactor.maskPatterns(text).slice(0, precision * 2);
    text = Array.from(start).slice(0, precision).join('');
  }
  if (text.length >= width) return text;
  if (flags.includes('-')) return text.padEnd(width);
  return number !== undefined && flags !== '' ? padDigits(number, width) : text.padStart(width);
}

function numberText(
  verb: string,
  precision: number | undefined,
  value: unknown,
): string | undefined {
  let number = value;
  if (typeof value === 'string' && /^-?\d{1,15}(?:\.\d+)?$/.test(value)) number = Number(value);
  if (typeof number !== 'bigint' && !(typeof number === 'number' && Number.isFinite(number))) {
    return undefined;
  }
  if (verb === 'f') {
    return precision === undefined ? `${number}` : Number(number).toFixed(Math.min(precision, 100));
  }
  // `%d` keeps a fraction, as in `console.log`; the other verbs are C's.
  if (verb !== 'd' && typeof number === 'number') number = Math.trunc(number);
  let whole = number as number | bigint;
  if (whole < 0 && verb !== 'd' && verb !== 'i') {
    whole = BigInt.asUintN(whole >= -(2 ** 31) ? 32 : 64, BigInt(whole));
  }
  const digits = verb === 'x' || verb === 'X' ? whole.toString(16) : `${whole}`;
  const text = verb === 'X' ? digits.toUpperCase() : digits;
  return precision === undefined ? text : padDigits(text, precision + (whole < 0 ? 1 : 0));
}

function padDigits(text: string, width: number): string {
  if (!text.startsWith('-')) return text.padStart(width, '0');
  return `-${text.slice(1).padStart(width - 1, '0')}`;
}

function valueText(verb: string, value: unknown, policy: Policy): string {
  if (verb === 'j' && value !== undefined) return JSON.stringify(snapshotValue(value, policy));
  if (typeof value === 'string') return value;
  if (typeof value !== 'object' || value === null) return primitiveText(value);
  if (verb !== 'o' && verb !== 'O') return objectText(value, policy);
  return platform.inspect(snapshotValue(value, policy));
}

/** An object under `%s`: an Error's headline, what a class's own `toString` says, or else JSON. */
function objectText(value: object, policy: Policy): string {
  try {
    if (isError(value)) return `${errorType(value)}: ${maskedMessage(value, policy)}`;
    const { toString } = value as { toString?: () => unknown };
    if (hasTextOfItsOwn(value, toString)) {
      return policy.redactor.maskCredentials(String(toString?.call(value)));
    }
  } catch (error) {
    return unreadable(error);
  }
  const snapshot = snapshotValue(value, policy);
  return typeof snapshot === 'string' ? snapshot : JSON.stringify(snapshot);
}

function hasTextOfItsOwn(value: object, toString: unknown): boolean {
  return (
    typeof toString === 'function' &&
    !ArrayBuffer.isView(value) &&
    !Function.prototype.toString.call(toString).includes('[native code]')
  );
}

export function maskedMessage(error: Error, policy: Policy): string {
  const message = readMember(error, 'message');
  return typeof message === 'string' ? policy.redactor.maskCredentials(message) : '';
}
