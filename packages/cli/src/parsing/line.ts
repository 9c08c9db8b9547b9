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

/**
 * Parsed lines come in batches, because an `await` for each line would cost more than parsing it.
 */
export type Lines = AsyncIterable<readonly Line[]>;

/** Parses one line. The format is detected for each line, so a file may mix formats. */
export function parseLine(text: string): Line {
  // `trim` also removes a byte-order mark, which `cat` can leave in the middle of a file.
  const trimmed = text.trim();
  const data = trimmed.startsWith('{') ? readJson(trimmed) : readLogfmt(trimmed);
  const record = data && recordOf(data);
  if (record !== undefined) return { text: trimmed, record, time: record.time };
  return { text, record, time: leadingTime(text) };
}
