import type { CallSite, LogRecord } from '@log/core';
import { setMember } from '@log/core/internal';
import type { Fields } from './fields.js';
import { NO_LEVEL, readLevel, type NamedLevel } from './levels.js';
import { readTime } from './time.js';

/** The standard properties of a record. A missing number is NaN, and a missing string is empty. */
interface Head {
  time: number;
  level: NamedLevel;
  logger: string;
  msg: string;
  pid: number;
  tid: number;
  hostname: string;
}

const OWN_ROOT_KEYS = ['time', 'level', 'pid', 'tid', 'hostname', 'msg'];
const OWN_KEYS = [...OWN_ROOT_KEYS, 'logger'];
const NO_TAGS: readonly string[] = [];

/** A record parsed from a line. A missing number is NaN, and a missing string is empty. */
export class ReadRecord implements LogRecord {
  readonly time: number;
  readonly level: string;
  readonly levelValue: number;
  readonly logger: string;
  readonly msg: string;
  readonly pid: number;
  readonly tid: number;
  readonly hostname: string;
  readonly tags: readonly string[];
  readonly src: CallSite | undefined;
  private rest: Fields | undefined;

  /**
   * `data` is the whole parsed line. `headKeys` are the keys of `data` that `head` was read from.
   */
  constructor(
    head: Head,
    readonly data: Fields,
    private readonly headKeys: readonly string[],
  ) {
    this.time = head.time;
    this.level = head.level.name;
    this.levelValue = head.level.value;
    this.logger = head.logger;
    this.msg = head.msg;
    this.pid = head.pid;
    this.tid = head.tid;
    this.hostname = head.hostname;
    this.tags = isTagList(data.tags) ? data.tags : NO_TAGS;
    this.src = isCallSite(data.src) ? data.src : undefined;
  }

  /** Whether the line has the standard keys that `@log` writes. */
  get isOurs(): boolean {
    return this.headKeys === OWN_KEYS || this.headKeys === OWN_ROOT_KEYS;
  }

  /**
   * The other keys of the line. It is built lazily, because a filter rejects most records first.
   */
  get fields(): Fields {
    if (this.rest !== undefined) return this.rest;
    const { data, headKeys } = this;
    const rest: Fields = {};
    for (const name in data) {
      const value = data[name];
      if (!headKeys.includes(name) && value !== this.tags && value !== this.src) {
        setMember(rest, name, value);
      }
    }
    return (this.rest = rest);
  }
}

/** Reads a record of `@log`, pino, bunyan or winston. Returns `undefined` for other data. */
export function recordOf(data: Fields): ReadRecord | undefined {
  return ownRecord(data) ?? pinoRecord(data) ?? foreignRecord(data);
}

function ownRecord(data: Fields): ReadRecord | undefined {
  const { pid, tid, hostname, logger = '', msg } = data;
  if (typeof pid !== 'number' || typeof tid !== 'number' || typeof hostname !== 'string') return;
  if (typeof logger !== 'string' || typeof msg !== 'string') return;
  if (typeof data.time !== 'string' || typeof data.level !== 'string') return;
  const time = readTime(data.time);
  const level = readLevel(data.level);
  if (level === undefined || Number.isNaN(time)) return;
  const head = { time, level, logger, msg, pid, tid, hostname };
  return new ReadRecord(head, data, logger === '' ? OWN_ROOT_KEYS : OWN_KEYS);
}

const PINO_KEYS = ['level', 'time', 'pid', 'hostname', 'name', 'msg'];

/** A fast path for pino's default line, which avoids the key search of `foreignRecord`. */
function pinoRecord(data: Fields): ReadRecord | undefined {
  const { pid, hostname, name: logger = '', msg } = data;
  if (typeof data.level !== 'number' || 'v' in data || 'logger' in data || 'tid' in data) return;
  if (typeof pid !== 'number' || typeof hostname !== 'string') return;
  if (typeof logger !== 'string' || typeof msg !== 'string') return;
  const [time, level] = [readTime(data.time), readLevel(data.level)];
  if (level === undefined || Number.isNaN(time)) return;
  return new ReadRecord({ time, level, logger, msg, pid, tid: NaN, hostname }, data, PINO_KEYS);
}

const TIME_KEYS = ['time', 'timestamp', '@timestamp', 'ts'];
const LEVEL_KEYS = ['level', 'severity'];
const MESSAGE_KEYS = ['msg', 'message'];
/** `name` means the logger only if the level is a number, as it is in pino and bunyan. */
const [LOGGER_KEYS, NUMBERED_LOGGER_KEYS] = [
  ['logger', 'label'],
  ['logger', 'name'],
];

function foreignRecord(data: Fields): ReadRecord | undefined {
  const headKeys: string[] = [];
  const take = <Value>(
    keys: readonly string[],
    read: (value: unknown) => Value | undefined,
  ): Value | undefined => {
    for (const key of keys) {
      const value = read(data[key]);
      if (value === undefined) continue;
      headKeys.push(key);
      return value;
    }
    return undefined;
  };

  const time = take(TIME_KEYS, (value) => readTime(value) || undefined);
  const level = take(LEVEL_KEYS, readLevel);
  const msg = take(MESSAGE_KEYS, asString);
  if (level === undefined && (time === undefined || msg === undefined)) return undefined;
  const isNumbered = typeof data.level === 'number';
  const head = {
    time: time ?? NaN,
    level: level ?? NO_LEVEL,
    logger: take(isNumbered ? NUMBERED_LOGGER_KEYS : LOGGER_KEYS, asString) ?? '',
    msg: msg ?? '',
    pid: take(['pid'], asId) ?? NaN,
    tid: take(['tid'], asId) ?? NaN,
    hostname: take(['hostname'], asString) ?? '',
  };
  if (isNumbered && data.v === 0) {
    headKeys.push('v');
    data = fromBunyan(data);
  }
  return new ReadRecord(head, data, headKeys);
}

/** bunyan says `name` for an error's type, and `func` for a call site's function. */
function fromBunyan(data: Fields): Fields {
  const renamed = { ...data };
  if (isFields(data.err) && typeof data.err.name === 'string') {
    const { name, ...rest } = data.err;
    renamed.err = { type: name, ...rest };
  }
  if (isFields(data.src) && typeof data.src.func === 'string') {
    const { func, ...rest } = data.src;
    renamed.src = { ...rest, function: func };
  }
  return renamed;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function asString(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

function asId(value: unknown): number | undefined {
  return Number.isSafeInteger(value) ? (value as number) : undefined;
}

function isTagList(value: unknown): value is string[] {
  return Array.isArray(value) && value.length > 0 && value.every((tag) => typeof tag === 'string');
}

function isCallSite(value: unknown): value is CallSite {
  if (!isFields(value)) return false;
  const { file, line, function: name = '', ...more } = value;
  const isComplete = typeof file === 'string' && typeof line === 'number';
  return isComplete && typeof name === 'string' && Object.keys(more).length === 0;
}
