import { invalidOption, show } from '../options/check.js';
import type { Rule } from '../options/rule.js';
import * as is from '../options/rules.js';

export type LevelName = 'trace' | 'debug' | 'info' | 'notice' | 'warn' | 'error' | 'fatal';

/** A built-in level, `'silent'`, an alias or a custom level, in any letter case. */
export type LevelInput = LevelName | 'silent' | (string & {});

export interface Level {
  readonly name: string;
  readonly value: number;
  /** This level's place in a mask of enabled levels. */
  readonly bit: number;
}

export const LEVELS = {
  trace: { name: 'trace', value: 10, bit: 1 },
  debug: { name: 'debug', value: 20, bit: 2 },
  info: { name: 'info', value: 30, bit: 4 },
  notice: { name: 'notice', value: 35, bit: 8 },
  warn: { name: 'warn', value: 40, bit: 16 },
  error: { name: 'error', value: 50, bit: 32 },
  fatal: { name: 'fatal', value: 60, bit: 64 },
  silent: { name: 'silent', value: Infinity, bit: 0 },
} as const satisfies Record<LevelName | 'silent', Level>;

/** The `levelValue` of each built-in level. */
export const LEVEL_VALUES: Readonly<Record<LevelName, number>> = /* @__PURE__ */ Object.freeze({
  trace: LEVELS.trace.value,
  debug: LEVELS.debug.value,
  info: LEVELS.info.value,
  notice: LEVELS.notice.value,
  warn: LEVELS.warn.value,
  error: LEVELS.error.value,
  fatal: LEVELS.fatal.value,
});

const ALIASES: Readonly<Record<string, Level>> = {
  all: LEVELS.trace,
  verbose: LEVELS.trace,
  information: LEVELS.info,
  warning: LEVELS.warn,
  err: LEVELS.error,
  crit: LEVELS.fatal,
  critical: LEVELS.fatal,
  none: LEVELS.silent,
  off: LEVELS.silent,
};

const FIRST_CUSTOM_BIT = 7;
const MAX_CUSTOM_LEVELS = 23;
/** Names that a level's method cannot have. `then` would make a logger look like a promise. */
const MEMBER_NAMES =
  /^(?:log|child|getLogger|level|isLevelEnabled|writeLog|addSink|flush|close|then|toJSON)$/;

export const aLevelValue = is.integer(1, 1000);

/** The levels that one tree knows. */
export class LevelTable {
  readonly custom: readonly Level[];
  /** Lowest first. */
  readonly all: readonly Level[];
  private readonly byName: Map<string, Level>;

  constructor(custom: Readonly<Record<string, number>> = {}, caller = 'levels') {
    const entries = Object.entries(custom);
    if (entries.length > MAX_CUSTOM_LEVELS) {
      throw invalidOption(caller, 'levels', `at most ${MAX_CUSTOM_LEVELS} levels`, entries.length);
    }
    this.custom = entries.map(([name, value], index) => {
      if (!/^[a-z]\w{0,31}$/i.test(name) || Object.hasOwn(LEVELS, name.toLowerCase())) {
        throw invalidOption(caller, 'levels', 'named by words that are not built-in levels', name);
      }
      if (MEMBER_NAMES.test(name) || name in Object.prototype) {
        throw invalidOption(caller, 'levels', "named unlike a logger's members", name);
      }
      if (!aLevelValue.test(value))
        throw invalidOption(caller, `levels.${name}`, aLevelValue.accepts, value);
      return { name, value, bit: 1 << (FIRST_CUSTOM_BIT + index) };
    });
    this.all = [...Object.values(LEVELS), ...this.custom].sort((a, b) => a.value - b.value);
    this.byName = new Map(Object.entries(ALIASES));
    for (const level of this.all) this.byName.set(level.name.toLowerCase(), level);
  }

  find(name: unknown): Level | undefined {
    if (typeof name !== 'string') return undefined;
    return this.byName.get(name) ?? this.byName.get(name.trim().toLowerCase());
  }

  /** As `find`, but throws. `what` names the option or source for the message. */
  require(name: unknown, what: string): Level {
    const level = this.find(name);
    if (level !== undefined) return level;
    const names = this.all.map((known) => known.name).join(', ');
    throw new TypeError(`${what}: unknown level ${show(name)}; the levels are ${names}`);
  }

  /** The mask of `lowest` and all levels above it. */
  maskFrom(lowest: Level): number {
    let mask = 0;
    for (const level of this.all) if (level.value >= lowest.value) mask |= level.bit;
    return mask;
  }
}

export const builtInLevels = new LevelTable();

export const aBuiltInLevel: Rule = {
  accepts: 'a built-in level, such as "error"',
  test: (value) => builtInLevels.find(value) !== undefined,
  kind: { type: 'builtInLevel' },
};

/**
 * The built-in level that a name or alias stands for, in any letter case, or `undefined`.
 *
 * @example
 * ```ts
 * import { parseLevel } from '@log/core';
 *
 * parseLevel('WARNING'); // 'warn'
 * parseLevel('loud'); // undefined
 * ```
 */
export function parseLevel(name: string | undefined): LevelName | 'silent' | undefined {
  return builtInLevels.find(name)?.name as LevelName | 'silent' | undefined;
}
