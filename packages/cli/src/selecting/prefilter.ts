// Parsing is most of a filter's work, and a filter rejects most records. A regular expression can
// prove much faster that a line is a valid record, which can then be skipped without parsing.

import { readLevel, type NamedLevel } from '../parsing/levels.js';
import { readTime } from '../parsing/time.js';

/** Escapes and exponents are excluded, so a text search finds every value in the line. */
const STRING = String.raw`"[^"\\\0-\x1f]*"`;
const SCALAR = String.raw`${STRING}|-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false|null`;
const MAX_DEPTH = 3;
const MAX_LINE_LENGTH = 8192;

function valueUpTo(depth: number): string {
  if (depth === 0) return `(?:${SCALAR})`;
  const inner = valueUpTo(depth - 1);
  const object = String.raw`\{(?:${STRING}:${inner}(?:,(?=")|(?=\})))*\}`;
  const array = String.raw`\[(?:${inner}(?:,(?!\])|(?=\])))*\]`;
  return `(?:${SCALAR}|${object}|${array})`;
}

/** Our line and pino's both start with the time and the level, which must not come again. */
const START = String.raw`"time":"[\d:.TZ-]{27}","level":"\w{1,32}"|"level":[1-9]\d,"time":[1-9]\d*`;
const MEMBER = String.raw`,(?!"(?:time|level)")${STRING}:${valueUpTo(MAX_DEPTH)}`;
const PLAIN_RECORD = new RegExp(String.raw`^\{(?:${START})(?:${MEMBER})*\}$`);

const OUR_TIME = '{"time":"'.length;
const OUR_LEVEL = '{"time":"2026-03-29T12:05:09.123456Z","level":"'.length;
const PINO_LEVEL = '{"level":'.length;
const PINO_TIME = '{"level":30,"time":'.length;

/** Returns true only if the line is a valid record that `peekLevel` and `peekTime` can read. */
export function isPlainRecord(text: string): boolean {
  return text.length <= MAX_LINE_LENGTH && PLAIN_RECORD.test(text);
}

/** Reads the value without parsing. The result is valid only if `isPlainRecord(text)` is true. */
export function peekLevel(text: string): NamedLevel | undefined {
  if (isOurs(text)) return readLevel(text.slice(OUR_LEVEL, text.indexOf('"', OUR_LEVEL)));
  return readLevel(Number(text.slice(PINO_LEVEL, PINO_LEVEL + 2)));
}

/** Reads the value without parsing. The result is valid only if `isPlainRecord(text)` is true. */
export function peekTime(text: string): number {
  if (isOurs(text)) return readTime(text.slice(OUR_TIME, text.indexOf('"', OUR_TIME)));
  return readTime(Number.parseInt(text.slice(PINO_TIME, PINO_TIME + 24), 10));
}

function isOurs(text: string): boolean {
  return text.charAt(2) === 't';
}
