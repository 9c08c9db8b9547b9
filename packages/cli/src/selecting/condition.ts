import type { Fields } from '../parsing/fields.js';
import type {} from '@log/core/internal';
import type { NamedLevel } from '../parsing/levels.js';
import type { ReadRecord } from '../parsing/record.js';

export interface Condition {
  matches(record: ReadRecord): boolean;
  /**
   * Returns true if the raw text proves that the record cannot match. The answer is used only for
   * lines that pass `isPlainRecord`.
   */
  rulesOutText?(text: string): boolean;
  rulesOutLevel?(level: NamedLevel): boolean;
}

export const A_CONDITION =
  'a field and a value, such as reqId=abc or err.code!=EPIPE, or a number, such as status>=500';

const CONDITION = /^([^=<>]*?[^=<>!\s])\s*(!=|<=|>=|==?|<|>)\s*(.*)$/s;
const ORDERS: Readonly<Record<string, (value: number, bound: number) => boolean>> = {
  '<': (value, bound) => value < bound,
  '<=': (value, bound) => value <= bound,
  '>': (value, bound) => value > bound,
  '>=': (value, bound) => value >= bound,
};

/**
 * Parses a `--where` condition, with `=`, `!=`, `<`, `<=`, `>` or `>=`. An array matches if any of
 * its items does.
 */
export function readCondition(text: string): Condition | undefined {
  const [, path, operator = '', wanted = ''] = CONDITION.exec(text.trim()) ?? [];
  if (path === undefined) return undefined;
  const test = valueTest(operator, wanted);
  if (test === undefined) return undefined;
  const read = reader(path);
  const matches = (record: ReadRecord): boolean => {
    const value = read(record);
    return Array.isArray(value) ? value.some(test) : test(value);
  };
  if (operator === '!=') return { matches: (record) => !matches(record) };
  // A text search is unsafe for levels and most numbers, which can be written in several ways.
  const isLiteral =
    path !== 'level' && (Number.isNaN(toNumber(wanted)) || /^[1-9]\d*$/.test(wanted));
  return operator.startsWith('=') && isLiteral
    ? { matches, rulesOutText: (text) => !text.includes(wanted) }
    : { matches };
}

/** Matches `minLevel` and above. A level of unknown value also matches, so nothing is hidden. */
export function isAtLeast(minLevel: number, custom: ReadonlyMap<string, number>): Condition {
  const isBelow = (name: string, value: number): boolean =>
    (custom.size === 0 ? value : (custom.get(name.toLowerCase()) ?? value)) < minLevel;
  return {
    matches: ({ level, levelValue }) => !isBelow(level, levelValue),
    rulesOutLevel: ({ name, value }) => isBelow(name, value),
  };
}

/** Matches a record whose logger is one of the categories, or is below one. */
export function isInCategories(categories: readonly string[]): Condition {
  const prefixes = categories.map((name) => `${name}.`);
  return {
    matches: ({ logger }) =>
      categories.includes(logger) || prefixes.some((prefix) => logger.startsWith(prefix)),
    rulesOutText: (text) => !categories.some((name) => text.includes(name)),
  };
}

function valueTest(operator: string, wanted: string): ((value: unknown) => boolean) | undefined {
  const number = toNumber(wanted);
  const order = ORDERS[operator];
  if (order !== undefined) {
    return Number.isNaN(number) ? undefined : (value) => order(toNumber(value), number);
  }
  return (value) => {
    if (typeof value === 'string') return value === wanted;
    if (typeof value === 'number') return value === number;
    return (typeof value === 'boolean' || value === null) && String(value) === wanted;
  };
}

function toNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  return typeof value === 'string' && value.trim() !== '' ? Number(value) : NaN;
}

/**
 * Returns a getter for `path`. `level`, `logger` and `msg` work for the records of every logger. A
 * key that contains dots is tried before the nested path.
 */
function reader(path: string): (record: ReadRecord) => unknown {
  if (path === 'level' || path === 'logger' || path === 'msg') return (record) => record[path];
  const names = path.replace(/\[(\d+)\]/g, '.$1').split('.');
  return ({ data }) => (Object.hasOwn(data, path) ? data[path] : names.reduce(member, data));
}

function member(value: unknown, name: string): unknown {
  const has = typeof value === 'object' && value !== null && Object.hasOwn(value, name);
  return has ? (value as Fields)[name] : undefined;
}
