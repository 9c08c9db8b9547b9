import { parseLine, type Line, type Lines, type RawLines } from '../parsing/line.js';
import type { Condition } from './condition.js';
import { isPlainRecord, peekLevel, peekTime } from './prefilter.js';

/** The filters for a log. A line must pass all that are set. */
export interface Selection {
  /** Epoch milliseconds; both are included. */
  readonly since?: number;
  readonly until?: number;
  /** These apply to parsed records only. An unparsed line always passes them. */
  readonly conditions?: readonly Condition[];
  readonly grep?: RegExp;
}

const MAX_UNDECIDED_CHARS = 1_000_000;
/** Marks a skipped record, of which only the time is kept. A real line is never empty. */
const SKIPPED = '';

/** Parses the lines, and keeps those that the selection chooses. */
export async function* select(texts: RawLines, selection: Selection): Lines {
  const { since = -Infinity, until = Infinity, conditions = [], grep } = selection;
  const hasRange = since > -Infinity || until < Infinity;
  const hasLevelFilter = conditions.some((condition) => 'rulesOutLevel' in condition);

  function parseUnlessExcluded(text: string): Line {
    const time = hasRange ? peekTime(text) : 0;
    const level = hasLevelFilter ? peekLevel(text) : undefined;
    let isOut = time < since || time > until;
    for (const condition of conditions) {
      isOut ||=
        (level && condition.rulesOutLevel?.(level)) || condition.rulesOutText?.(text) === true;
    }
    const isProven = isOut && !Number.isNaN(time) && isPlainRecord(text);
    return isProven ? { text: SKIPPED, record: undefined, time } : parseLine(text);
  }

  function keeps(line: Line): boolean {
    const { text, record } = line;
    if (text === SKIPPED) return false;
    if (record !== undefined)
      for (const condition of conditions) if (!condition.matches(record)) return false;
    return grep === undefined || matchesPattern(line, grep);
  }

  async function* parse(): Lines {
    for await (const batch of texts) yield batch.map(parseUnlessExcluded);
  }

  for await (const batch of hasRange ? between(parse(), since, until) : parse())
    yield batch.filter(keeps);
}

/** Filters by time. A line without a time is dropped only if its neighbours put it out of range. */
async function* between(lines: Lines, since: number, until: number): Lines {
  let previous = NaN;
  let undecided: Line[] = [];
  let undecidedSize = 0;
  for await (const batch of lines) {
    const kept: Line[] = [];
    const decide = (isKept: boolean): void => {
      if (isKept) for (const line of undecided) kept.push(line);
      undecided = [];
      undecidedSize = 0;
    };
    for (const line of batch) {
      if (!Number.isNaN(line.time)) {
        if (undecided.length > 0) decide(line.time >= since);
        if (line.time >= since && line.time <= until) kept.push(line);
        previous = line.time;
      } else if (!(previous > until)) {
        undecided.push(line);
        undecidedSize += line.text.length;
        const isInside = since === -Infinity || previous >= since;
        if (isInside || undecidedSize > MAX_UNDECIDED_CHARS) decide(true);
      }
    }
    yield kept;
  }
  yield undecided;
}

/** Tests the raw line, and also its strings with their escapes decoded. */
function matchesPattern({ text, record }: Line, pattern: RegExp): boolean {
  if (pattern.test(text)) return true;
  if (record === undefined) return false;
  if (pattern.test(record.msg)) return true;
  const values: unknown[] = text.includes('\\') ? [record.data] : [];
  for (const value of values) {
    if (typeof value === 'string' && pattern.test(value)) return true;
    if (typeof value !== 'object' || value === null) continue;
    for (const member of Object.values(value)) values.push(member);
  }
  return false;
}
