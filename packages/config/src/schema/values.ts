import { is, type Rule } from '@log/core/extend';
import { aBuiltInLevel } from '@log/core/internal';
import { z } from 'zod';

// Each error is worded to follow "must be". A value may come from a variable, and so be text.

export type Shape = Record<string, z.ZodType>;

const LEVEL_NAMES = ['trace', 'debug', 'info', 'notice', 'warn', 'error', 'fatal', 'silent'];

/** A map with these keys and no others. The error of an unknown key lists the known ones. */
export function options(required: Shape, optional: Shape = {}): z.ZodObject {
  const entries = Object.entries(optional).map(([key, value]) => [key, value.optional()] as const);
  const shape = { ...required, ...Object.fromEntries(entries) };
  return z.strictObject(shape, {
    error: ({ code }) =>
      code === 'unrecognized_keys' ? Object.keys(shape).join() : 'a map of options',
  });
}

/** The same schema under each of some names, which spaces separate. */
export function each(names: string, schema: z.ZodType): Shape {
  return Object.fromEntries(names.split(' ').map((name) => [name, schema]));
}

export function mapOf(member: z.ZodType): z.ZodType {
  return z.record(z.string(), member, { error: 'a map' });
}

export function listOf(item: z.ZodType): z.ZodType {
  return z.array(item, { error: 'a list, such as [a, b]' });
}

export function either(accepts: string, ...choices: z.ZodType[]): z.ZodType {
  return z.union(choices, { error: accepts });
}

/** Text with its spaces, such as a pattern. */
export const exactText = z.string({ error: 'text' });

export const text = z.preprocess(
  (value) => (typeof value === 'number' ? String(value) : trimmed(value)),
  z.string({ error: 'text' }).min(1, { error: 'text' }),
);

export const scalar = either('text, a number, true or false', z.string(), z.number(), z.boolean());

export function textThat({ accepts, test }: Rule, examples?: string[]): z.ZodType {
  const checked = z.string({ error: accepts }).refine(test, { error: accepts });
  return z.preprocess(trimmed, checked.meta({ examples }));
}

export function textLike(pattern: RegExp, accepts: string): z.ZodType {
  return z.preprocess(trimmed, z.string({ error: accepts }).regex(pattern, { error: accepts }));
}

export function url(schemes: readonly string[]): z.ZodType {
  const starts = schemes.map((scheme) => `${scheme}://`);
  const test = (given: unknown): boolean => starts.some((start) => wordOf(given).startsWith(start));
  return textThat({ accepts: `a URL that starts with ${starts.join(' or ')}`, test });
}

export function oneOf(choices: readonly string[]): z.ZodType {
  const spelled = (value: unknown): unknown =>
    choices.find((choice) => choice.toLowerCase() === wordOf(value)) ?? value;
  const error = `one of ${choices.join(', ')}`;
  return z.preprocess(spelled, z.enum(choices, { error }));
}

export function integer(min: number, max: number, error: string): z.ZodType {
  return z.preprocess(toNumber, z.int({ error }).min(min, { error }).max(max, { error }));
}

export function positiveNumber(error: string): z.ZodType {
  return z.preprocess(toNumber, z.number({ error }).positive({ error }));
}

export function nonNegativeNumber(error: string): z.ZodType {
  return z.preprocess(toNumber, z.number({ error }).nonnegative({ error }));
}

export function toNumber(value: unknown): unknown {
  return /^\d+(?:\.\d+)?$/.test(wordOf(value)) ? Number(value) : value;
}

export const boolean = z.preprocess(toBoolean, z.boolean({ error: 'true or false' }));
export const no = z.preprocess(toBoolean, z.literal(false, { error: 'false' }));

/** Which levels exist is known only once the custom ones are, so the plan checks the name. */
export const level = z.preprocess(
  trimmed,
  z.string({ error: 'a level, such as debug' }).meta({ examples: LEVEL_NAMES }),
);

export const builtInLevel = textThat(aBuiltInLevel, LEVEL_NAMES);

export const timeZone = textThat(is.timeZone, ['UTC', 'Europe/Berlin']);

export const size = either(
  is.size.accepts,
  z.int().min(1, { error: is.size.accepts }),
  textThat(is.size, ['10MB', '1GiB']),
);

/** JSON has no way to write `Infinity`, so a word stands for it. */
export const NO_LIMIT = 'none';

export const sizeOrInfinity = either(
  `${is.size.accepts}, or ${NO_LIMIT}`,
  size,
  z.preprocess(
    (value) => (value === Infinity ? NO_LIMIT : wordOf(value).replace(/^infinity$/, NO_LIMIT)),
    z.literal(NO_LIMIT),
  ),
);

/** A bare number is refused: nobody can tell whether 440 is octal. */
export const mode = textLike(
  /^(?:0o?)?[0-7]{3}$/,
  'permissions in octal with a leading zero, such as "0640"',
);

export function modeOf(octal: string): number {
  return parseInt(octal.slice(-3), 8);
}

const LINE_ENDINGS = new Map([
  ['lf', '\n'],
  ['\\n', '\n'],
  ['crlf', '\r\n'],
  ['\\r\\n', '\r\n'],
]);

export const lineEnding = z.preprocess(
  (value) => LINE_ENDINGS.get(wordOf(value)) ?? value,
  z.enum(['\n', '\r\n', 'lf', 'crlf'], { error: 'lf or crlf' }),
);

function toBoolean(value: unknown): unknown {
  const word = typeof value === 'number' ? String(value) : wordOf(value);
  if (/^(?:true|yes|on|1)$/.test(word)) return true;
  return /^(?:false|no|off|0)$/.test(word) ? false : value;
}

function trimmed(value: unknown): unknown {
  return typeof value === 'string' ? value.trim() : value;
}

function wordOf(value: unknown): string {
  return typeof value === 'string' ? value.trim().toLowerCase() : '';
}
