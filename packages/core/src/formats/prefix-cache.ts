import { BoundedCache } from '../cache/bounded-cache.js';
import type { Identity } from '../platform/platform.js';
import type { Entry } from '../record/entry.js';
import { microsecondOf, secondOf } from '../time/timestamp.js';
import type { ByteBuffer } from './byte-buffer.js';
import { writeDigits } from './numbers.js';

/** Where the first `digits` of the second's fraction go. */
export interface FractionSlot {
  readonly place: number;
  readonly digits: number;
}

/** Writes text that depends only on the second, level, logger and identity, and lists the places for the fraction. */
export type WritePrefix = (entry: Entry, line: ByteBuffer, slots: FractionSlot[]) => void;

interface Prefix {
  readonly logger: string;
  readonly level: string;
  readonly levelValue: number;
  readonly identity: Identity;
  readonly bytes: Uint8Array;
  readonly slots: readonly FractionSlot[];
}

const MAX_LOGGERS = 512;
const MAX_PER_LOGGER = 32;
const DIVISORS = [1e6, 1e5, 1e4, 1e3, 100, 10, 1];

/**
 * Caches the part of a line that is the same for a logger and level within one second. Each record
 * copies it, and fills in its own fraction of the second.
 */
export class PrefixCache {
  private readonly byLogger = new BoundedCache<string, Prefix[]>(MAX_LOGGERS);
  private second = Number.NaN;
  private last: Prefix | undefined;

  constructor(private readonly writePrefix: WritePrefix) {}

  write(entry: Entry, line: ByteBuffer): void {
    const second = secondOf(entry.time);
    let prefix = this.last;
    if (second !== this.second || prefix === undefined || !matches(prefix, entry)) {
      prefix = this.last = this.find(entry, second, line);
    }
    const start = line.size;
    line.append(prefix.bytes);
    for (const { place, digits } of prefix.slots) {
      const fraction = microsecondOf(entry.time) / (DIVISORS[digits] ?? 1);
      writeDigits(line.bytes, start + place, digits, fraction);
    }
  }

  private find(entry: Entry, second: number, line: ByteBuffer): Prefix {
    if (second !== this.second) this.byLogger.clear();
    this.second = second;
    const { logger, level, levelValue, identity } = entry;
    const known = this.byLogger.get(logger) ?? [];
    for (const prefix of known) if (matches(prefix, entry)) return prefix;

    const start = line.size;
    const found: FractionSlot[] = [];
    this.writePrefix(entry, line, found);
    const slots = found.map(({ place, digits }) => ({ place: place - start, digits }));
    const prefix = { logger, level, levelValue, identity, bytes: line.copyFrom(start), slots };
    line.size = start;
    this.byLogger.set(logger, [prefix, ...known.slice(0, MAX_PER_LOGGER)]);
    return prefix;
  }
}

function matches({ logger, level, levelValue, identity: own }: Prefix, entry: Entry): boolean {
  if (logger !== entry.logger || level !== entry.level || levelValue !== entry.levelValue) {
    return false;
  }
  const other = entry.identity;
  return (
    own === other ||
    (own.pid === other.pid && own.tid === other.tid && own.hostname === other.hostname)
  );
}
