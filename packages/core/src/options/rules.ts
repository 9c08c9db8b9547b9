import { IS_FIRST_LOGGER, IS_LOGGER } from '../thread/keys.js';
import { isObject, show } from './check.js';
import type { Kind, Rule } from './rule.js';
import { parseSize } from './size.js';

// Imported as a whole, under the name `is`: `is.string`, `is.integer(1, 10)`.

/** A rule of your own. `accepts` follows "must be" in the error. */
export function custom(accepts: string, test: (value: unknown) => boolean, kind?: Kind): Rule {
  return { accepts, test, kind };
}

export const boolean: Rule = {
  accepts: 'true or false',
  test: (value) => typeof value === 'boolean',
  kind: { type: 'boolean' },
};

export const string: Rule = {
  accepts: 'a string',
  test: (value) => typeof value === 'string',
  kind: { type: 'string' },
};

export const func: Rule = { accepts: 'a function', test: (value) => typeof value === 'function' };

/** Any object that is not an array. */
export const object: Rule = { accepts: 'an object', test: isObject };

/** A whole number from `min` to `max`, both included. */
export function integer(min: number, max: number = Number.MAX_SAFE_INTEGER): Rule {
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
  return custom(
    `a whole number ${range}`,
    (value) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max,
    { type: 'integer', min, max },
  );
}

export function oneOf(...choices: readonly unknown[]): Rule {
  return custom(`one of ${choices.map(show).join(', ')}`, (value) => choices.includes(value), {
    type: 'oneOf',
    choices,
  });
}

export function arrayOf(item: Rule): Rule {
  return custom(
    `an array, each item ${item.accepts}`,
    (value) => Array.isArray(value) && Array.from(value).every(item.test),
  );
}

/** An object of further options, each of which is checked in its turn. */
export function options(members: Readonly<Record<string, Rule>>): Rule {
  return { ...object, members };
}

/** Whatever any of the rules accepts. */
export function either(...choices: Rule[]): Rule {
  return {
    accepts: choices.map(({ accepts }) => accepts).join(', or '),
    test: (value) => choices.some(({ test }) => test(value)),
    members: choices.find(({ members }) => members)?.members,
  };
}

/** What `parseSize` reads as more than 0 bytes. */
export const size: Rule = {
  accepts: 'a number of bytes above 0, or a size such as "512KB", "10 MB" or "1GiB"',
  test: (value) => parseSize(value) > 0,
  kind: { type: 'size' },
};

export const timeZone: Rule = {
  accepts: 'a time zone such as "Europe/Berlin" or "UTC"',
  test(value) {
    try {
      return typeof value === 'string' && !!new Intl.DateTimeFormat('en', { timeZone: value });
    } catch {
      return false;
    }
  },
  kind: { type: 'timeZone' },
};

/** A logger of any copy or version of core. */
export const logger: Rule = {
  accepts: 'a logger from @log/core',
  test: (value) => isObject(value) && (IS_LOGGER in value || IS_FIRST_LOGGER in value),
};

export const sink: Rule = {
  accepts: 'a function, or an object with a write method',
  test: (value) => func.test(value) || func.test((value as { write?: unknown } | null)?.write),
};

export const FORMAT_NAMES = ['json', 'logfmt', 'text'] as const;

/** The name of a built-in format, or a format. */
export const format: Rule = /* @__PURE__ */ either(/* @__PURE__ */ oneOf(...FORMAT_NAMES), func);
