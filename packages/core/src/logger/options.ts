import type { ErrorHandler } from '../errors/diagnostics.js';
import { aLevelValue, type LevelInput } from '../levels/level.js';
import { checkMembers, checkOptions } from '../options/check.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import { platform } from '../platform/index.js';
import type { Filter } from '../record/log-record.js';
import { parsePath } from '../redaction/paths.js';
import { READY_PATTERN_NAMES } from '../redaction/patterns.js';
import type { RedactOptions } from '../redaction/redactor.js';
import type { SinkInput } from '../sinks/sink.js';
import { LIMIT_RULES, type Limits } from '../values/policy.js';

export interface LoggerOptions<Custom extends string = never> {
  /** A level, or a spec such as `'warn,db=debug,net=~notice'`. Default `'info'`. */
  level?: LevelInput;
  /** Default: `[stdoutSink()]`, and on the web `[consoleSink()]`. */
  sinks?: readonly SinkInput[];
  /** Fields for every record of the tree. */
  fields?: object;
  /** Settings by dotted name. A category inherits along its name. */
  categories?: Readonly<Record<string, CategoryOptions>>;
  /** Levels of your own, each with its value and a method: `{ audit: 45 }`. */
  levels?: Readonly<Record<Custom, number>>;
  /** Rules on top of the default ones, or `false` for no redaction. */
  redact?: RedactOptions | boolean;
  filter?: Filter;
  /** Adds `src` to every record, or to those of this level and above. */
  callSite?: boolean | LevelInput;
  /** Logs the system report once, whatever the level. */
  systemReport?: boolean;
  limits?: Partial<Limits>;
  /** `false` ignores `LOG_LEVEL`. */
  env?: boolean;
  /** Hears of the logger's own failures. Default: a line on stderr, rate-limited. */
  onError?: ErrorHandler;
}

export interface CategoryOptions {
  level?: LevelInput;
  /** Sinks on top of those that the category inherits. */
  sinks?: readonly SinkInput[];
  /** `false` keeps the category's records from the sinks above it. */
  additive?: boolean;
}

export type AnyOptions = LoggerOptions<string>;

const aSinkList = is.custom('an array of sinks', Array.isArray);

const aPath = is.custom(
  'a path such as "user.ssn" or "items[*].card"',
  (path) => typeof path === 'string' && parsePath(path) !== undefined,
);
const aRegExp = is.custom('a RegExp', (value) => platform.types.isRegExp(value));

const REDACT_RULES: Rules<RedactOptions> = {
  keys: is.arrayOf(is.string),
  paths: is.arrayOf(aPath),
  patterns: is.arrayOf(is.either(aRegExp, is.oneOf(...READY_PATTERN_NAMES))),
};

/** The rules of `LoggerOptions`, for an adapter that takes those beside its own. */
export const LOGGER_RULES: Rules<LoggerOptions> = {
  level: is.string,
  sinks: aSinkList,
  fields: is.object,
  categories: is.object,
  levels: { ...is.object, kind: { type: 'map', values: aLevelValue } },
  redact: is.either(is.boolean, is.options(REDACT_RULES)),
  filter: is.func,
  callSite: is.either(is.boolean, is.custom('a level', is.string.test)),
  systemReport: is.boolean,
  limits: is.options(LIMIT_RULES),
  env: is.boolean,
  onError: is.func,
};

const CATEGORY_RULES: Rules<CategoryOptions> = {
  level: is.string,
  sinks: aSinkList,
  additive: is.boolean,
};

/** Checks all that does not depend on the tree's levels. */
export function checkLoggerOptions(caller: string, options: AnyOptions): void {
  checkOptions(caller, options, LOGGER_RULES);
  for (const [name, category] of Object.entries(options.categories ?? {})) {
    checkMembers(caller, `categories.${name}`, category, CATEGORY_RULES);
  }
}

/** A configuration file's options on top of the code's. Rules of redaction add up. */
export function mergeOptions(code: AnyOptions, file: AnyOptions): AnyOptions {
  const names = Object.keys({ ...code.categories, ...file.categories });
  const category = (name: string): CategoryOptions =>
    overlay(code.categories?.[name], file.categories?.[name]);
  return {
    ...overlay(code, file),
    fields: file.fields ? overlay(code.fields, file.fields) : code.fields,
    levels: overlay(code.levels, file.levels),
    limits: overlay(code.limits, file.limits),
    categories: Object.fromEntries(names.map((name) => [name, category(name)])),
    redact: mergeRedaction(code.redact, file.redact),
  };
}

function mergeRedaction(
  code: AnyOptions['redact'],
  file: AnyOptions['redact'],
): AnyOptions['redact'] {
  if (typeof code !== 'object' || file === false) return file ?? code;
  if (typeof file !== 'object') return code;
  return {
    keys: [...(code.keys ?? []), ...(file.keys ?? [])],
    paths: [...(code.paths ?? []), ...(file.paths ?? [])],
    patterns: [...(code.patterns ?? []), ...(file.patterns ?? [])],
  };
}

function overlay<Value extends object>(under: Value | undefined, over: Value | undefined): Value {
  const given = Object.entries(over ?? {}).filter(([, value]) => value !== undefined);
  return { ...under, ...Object.fromEntries(given) } as Value;
}
