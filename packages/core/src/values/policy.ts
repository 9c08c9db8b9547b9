import { BoundedCache } from '../cache/bounded-cache.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import { Redactor } from '../redaction/redactor.js';
import { cutString } from '../strings/cut.js';

/** Bounds on what one record may hold. What is cut is visibly marked. */
export interface Limits {
  /** Levels of nesting. Default 32. */
  depth: number;
  /** Bytes in one string. Default 1 MiB. */
  string: number;
  /** Bytes in one record. Default 4 MiB. */
  record: number;
}

const MEBIBYTE = 1024 * 1024;
const DEFAULT_LIMITS: Limits = { depth: 32, string: MEBIBYTE, record: 4 * MEBIBYTE };
export const LIMIT_RULES: Rules<Limits> = {
  depth: is.integer(1, 500),
  string: is.integer(1, 64 * MEBIBYTE),
  record: is.integer(256, 256 * MEBIBYTE),
};

/** What the walk needs to know of a member's name, worked out once. */
export interface Key {
  readonly given: string;
  /** The name to write. */
  readonly name: string;
  /** Whether it was cut or masked, and so may now equal another name. */
  readonly isRewritten: boolean;
  readonly isSecret: boolean;
  readonly mayCarryCredentials: boolean;
  /** The key that was asked for after this one, the last time. */
  next: Key | undefined;
  /** Kept here by the JSON writer: `"name":` as 32-bit words, and then its size in bytes. */
  json: readonly number[] | undefined;
}

const MAX_KEY_LENGTH = 1024;
const MAX_CACHED_KEY_LENGTH = 128;
const MAX_CACHED_KEYS = 4096;

/** The redaction and limits of one tree. */
export class Policy {
  readonly limits: Limits;
  private readonly keys = new BoundedCache<string, Key>(MAX_CACHED_KEYS);
  private last: Key | undefined = undefined;

  constructor(
    readonly redactor: Redactor = new Redactor(),
    limits: Partial<Limits> = {},
    private readonly maxKeyLength: number = MAX_KEY_LENGTH,
  ) {
    this.limits = {
      depth: limits.depth ?? DEFAULT_LIMITS.depth,
      string: limits.string ?? DEFAULT_LIMITS.string,
      record: limits.record ?? DEFAULT_LIMITS.record,
    };
  }

  /** Records repeat their shapes, so the key that came next before is tried ahead of the map. */
  key(name: string): Key {
    const { last } = this;
    const guess = last?.next;
    if (guess !== undefined && guess.given === name) return (this.last = guess);
    const key = this.keys.get(name);
    if (key === undefined) return this.learn(name);
    if (last !== undefined) last.next = key;
    return (this.last = key);
  }

  private learn(name: string): Key {
    const written = cutString(this.redactor.maskPatterns(name), this.maxKeyLength, Infinity);
    const key: Key = {
      given: name,
      name: written,
      isRewritten: written !== name,
      isSecret: this.redactor.isSecret(name),
      mayCarryCredentials: this.redactor.mayCarryCredentials(name),
      next: undefined,
      json: undefined,
    };
    this.last = undefined;
    if (name.length <= MAX_CACHED_KEY_LENGTH) this.keys.set(name, key);
    return key;
  }
}

/** For data that has been redacted and cut already. Its bounds only stop a runaway. */
export const ALREADY_REDACTED = new Policy(
  new Redactor(false),
  { depth: 510, string: 500 * MEBIBYTE, record: 1000 * MEBIBYTE },
  Infinity,
);
