import { lazyRegExp } from '../strings/lazy-regexp.js';
import { maskCredentials, REDACTED } from './credentials.js';

export type Mask = (text: string) => string;

const EMAIL = lazyRegExp(
  String.raw`(?<![\p{L}\p{N}._%+-])[\p{L}\p{N}._%+-]{1,256}(?:@|%40)(?:[\p{L}\p{N}-]{1,63}\.){1,8}\p{L}{2,63}`,
  'g',
);
/** In one run, or grouped as cards print them: 4-4-4-4 and 4-6-5. */
const CARD =
  /(?<!\d)[2-6]\d{3}(?:\d{9,15}|([ -])\d{4}\1\d{4}\1\d{1,7}|([ -])\d{6}\2\d{4,5})(?!\d)/g;

const READY_PATTERNS = {
  email: (text) => text.replace(EMAIL(), REDACTED),
  card: (text) => text.replace(CARD, (number) => (passesLuhn(number) ? REDACTED : number)),
  credentials: maskCredentials,
} satisfies Record<string, Mask>;

export type ReadyPattern = keyof typeof READY_PATTERNS;
export const READY_PATTERN_NAMES = Object.keys(READY_PATTERNS) as readonly ReadyPattern[];

export function compilePattern(pattern: RegExp | ReadyPattern): Mask {
  if (typeof pattern === 'string') return READY_PATTERNS[pattern];
  const everywhere = new RegExp(pattern.source, `${pattern.flags.replace(/[gy]/g, '')}g`);
  return (text) => text.replace(everywhere, (match) => (match === '' ? '' : REDACTED));
}

function passesLuhn(number: string): boolean {
  const digits = Array.from(number.replace(/\D/g, ''), Number).reverse();
  const sum = digits.reduce((total, digit, index) => {
    const weighted = index % 2 === 0 ? digit : digit * 2;
    return total + (weighted > 9 ? weighted - 9 : weighted);
  }, 0);
  return sum % 10 === 0;
}
