import { isFields, type ReadRecord } from '../parsing/record.js';
import { copyString, Groups } from './groups.js';

export interface ErrorGroup {
  count: number;
  readonly logger: string;
  /** The text of the first error in the group. */
  readonly error: string;
  first: number;
  last: number;
}

const MAX_TEXT_LENGTH = 200;
/** Numbers and ids, but not the digits inside a word such as `utf8`. */
const VARIABLE = /\b(?=[\da-f-]*\d)[\da-f-]{8,}\b|(?<![a-z\d])\d+/gi;

/** Counts errors that differ only in their numbers and ids as one. */
export class Errors {
  readonly groups = new Groups<ErrorGroup>();

  add(record: ReadRecord): void {
    const { logger, time } = record;
    const error = describeError(record);
    const key = `${logger.slice(0, MAX_TEXT_LENGTH)}\n${error.replace(VARIABLE, '#')}`;
    const create = (): ErrorGroup => ({
      count: 0,
      logger,
      error: copyString(error),
      first: time,
      last: time,
    });
    const group = this.groups.count(key, create);
    if (!(group.first <= time) && !Number.isNaN(time)) group.first = time;
    if (!(group.last >= time) && !Number.isNaN(time)) group.last = time;
  }

  mostCommon(count: number): ErrorGroup[] {
    return this.groups
      .all()
      .sort((a, b) => b.count - a.count)
      .slice(0, count);
  }
}

/** The first line of the record's error, or else of its message. */
export function describeError({ data, msg }: ReadRecord): string {
  const error = data.err ?? data.error;
  let text = msg;
  if (typeof error === 'string') text = msg === '' ? error : `${msg}: ${error}`;
  else if (isFields(error) && typeof error.message === 'string') {
    text = typeof error.type === 'string' ? `${error.type}: ${error.message}` : error.message;
  }
  return text.slice(0, MAX_TEXT_LENGTH).split(/\r?\n/, 1)[0] ?? '';
}
