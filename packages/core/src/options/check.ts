import { maskCredentials } from '../redaction/credentials.js';
import type { Rule } from './rule.js';

/**
 * Throws a TypeError that names the first unknown or wrong option. An option that is `undefined`
 * always passes. `caller` is the function that the user called, and starts the message.
 *
 * @example
 * ```ts
 * import { checkOptions, is, SINK_RULES } from '@log/core/extend';
 *
 * checkOptions('pagerSink', { retries: -1 }, { ...SINK_RULES, retries: is.integer(0, 10) });
 * // TypeError: pagerSink: "retries" must be a whole number from 0 to 10; got -1
 * ```
 */
export function checkOptions(
  caller: string,
  options: unknown,
  rules: Readonly<Record<string, Rule>>,
): void {
  checkMembers(caller, undefined, options, rules);
}

/** As `checkOptions`, for the options inside the option `parent`. */
export function checkMembers(
  caller: string,
  parent: string | undefined,
  options: unknown,
  rules: Readonly<Record<string, Rule>>,
): void {
  if (!isObject(options)) throw invalidOption(caller, parent ?? 'options', 'an object', options);
  for (const [name, value] of Object.entries(options)) {
    const fullName = parent === undefined ? name : `${parent}.${name}`;
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (rule === undefined) {
      const names = Object.keys(rules).join(', ');
      throw new TypeError(`${caller}: unknown option ${show(fullName)}; the options are ${names}`);
    }
    if (value === undefined) continue;
    if (!rule.test(value)) throw invalidOption(caller, fullName, rule.accepts, value);
    if (rule.members && isObject(value)) checkMembers(caller, fullName, value, rule.members);
  }
}

/** As `checkOptions`, but options without a rule pass: they belong to the sink's author. */
export function checkKnownOptions(
  caller: string,
  options: unknown,
  rules: Readonly<Record<string, Rule>>,
): void {
  const known = isObject(options)
    ? Object.fromEntries(Object.entries(options).filter(([name]) => Object.hasOwn(rules, name)))
    : options;
  checkOptions(caller, known, rules);
}

/**
 * The error for an argument or option that you check yourself, in the words of `checkOptions`.
 * It shows no object's members, and masks the credentials in a string.
 *
 * @example
 * ```ts
 * import { invalidOption } from '@log/core/extend';
 *
 * throw invalidOption('lokiSink', 'url', 'an http:// or https:// URL', 'ftp://logs');
 * // TypeError: lokiSink: "url" must be an http:// or https:// URL; got "ftp://logs"
 * ```
 */
export function invalidOption(
  caller: string,
  name: string,
  accepts: string,
  value: unknown,
): TypeError {
  return new TypeError(`${caller}: ${show(name)} must be ${accepts}; got ${show(value)}`);
}

/** A short form of a user's value for an error message, without what an object holds. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(maskCredentials(value).slice(0, 200));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (!Array.isArray(value)) return 'an object';
  const items = value.slice(0, 5).map((item) => (Array.isArray(item) ? 'an array' : show(item)));
  return `[${items.join(', ')}${value.length > 5 ? ', …' : ''}]`;
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
