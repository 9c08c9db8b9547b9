import { checkOptions, invalidOption } from '../../options/check.js';
import type { Rules } from '../../options/rule.js';
import * as is from '../../options/rules.js';
import { Walker } from '../../values/walker.js';
import { Additions } from '../additions.js';
import { writeBoundFields } from '../bound-fields.js';
import { formatFromEncoder, type Encoder, type Format } from '../format.js';
import { BUILT_IN_KEYS, createHead, type BuiltInKey, type KeyNames } from './head.js';
import { JsonWriter } from './json-writer.js';

export interface JsonOptions {
  /** A new name for a built-in key, or `false` to leave it out: `{ msg: 'message', pid: false }`. */
  keys?: Partial<Record<BuiltInKey, string | false>>;
}

const aKeyName = is.custom(
  'a name other than "tags" and "src", or false',
  (name) => name === false || (typeof name === 'string' && !/^(?:tags|src|)$/.test(name)),
  { type: 'string', orFalse: true },
);
export const JSON_RULES: Rules<JsonOptions> = {
  keys: is.options(Object.fromEntries(BUILT_IN_KEYS.map((key) => [key, aKeyName]))),
};

/** Shared by all sinks that use it, so that they share its ready bytes too. */
let standard: Format | undefined;

/**
 * One JSON object a line.
 *
 * @example
 * ```ts
 * import { configure, json, stdoutSink } from '@log/core';
 *
 * const format = json({ keys: { msg: 'message', hostname: false } });
 * configure({ sinks: [stdoutSink({ format })] });
 * ```
 */
export function json(options: JsonOptions = {}): Format {
  checkOptions('json', options, JSON_RULES);
  if (options.keys === undefined) return (standard ??= createFormat({}));

  return createFormat(options.keys);
}

function createFormat(renamed: Partial<KeyNames>): Format {
  const keys = Object.fromEntries(BUILT_IN_KEYS.map((key) => [key, renamed[key] ?? key]));
  const taken = Object.values(keys).filter((name) => name !== false);
  const repeated = taken.find((name, index) => taken.indexOf(name) !== index);
  if (repeated !== undefined) throw invalidOption('json', 'keys', 'names that differ', repeated);

  const head = createHead(keys as KeyNames);
  const additions = new Additions();
  const hasMessage = keys.msg !== false;
  const encode: Encoder = (entry, line) => {
    const writer = new JsonWriter(line);
    const walker = new Walker(writer, entry.policy, line.size);
    head.write(entry, line);
    if (hasMessage) walker.string(entry.msg);
    writeBoundFields(entry, walker, line, taken);
    entry.walkFields(walker, taken);
    additions.write(entry, walker, line);
    writer.endObject();
    writer.finish();
  };
  return formatFromEncoder(() => encode);
}
