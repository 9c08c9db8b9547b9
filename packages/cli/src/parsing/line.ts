import { readJson } from './json.js';
import { readLogfmt } from './logfmt.js';
import { recordOf, type ReadRecord } from './record.js';
import { leadingTime } from './time.js';

/** One line of a log. */
export interface Line {
  readonly text: string;
  /** Absent if the line could not be parsed. */
  readonly record: ReadRecord | undefined;
  /** Epoch milliseconds; NaN if the line does not say. */
  readonly time: number;
}

/** Batches of lines that have not been parsed yet. */
export type RawLines = AsyncIterable<readonly string[]> | Iterable<readonly string[]>;

/** Lines travel in batches, since an `await` for each would cost more than parsing it. */
export type Lines = AsyncIterable<readonly Line[]>;

/** Each line is judged by itself, so one file may mix formats. */
export function parseLine(text: string): Line {
  // `trim` also takes a byte-order mark, which `cat` leaves in the middle of a file.
  const trimmed = text.trim();
  const data = trimmed.startsWith('{') ? readJson(trimmed) : readLogfmt(trimmed);
  const record = data && recordOf(data);
  if (record !== undefined) return { text: trimmed, record, time: record.time };
  return { text, record, time: leadingTime(text) };
}
