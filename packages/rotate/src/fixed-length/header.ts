import { crc32 } from 'node:zlib';
import { invalidOption } from '@log/core/extend';
import { EOL, nameOf, titleOf, type Column } from './columns.js';

/** How the records are arranged. The header is updated before the change that it describes. */
export type State =
  /** The records are in order. */
  | { readonly kind: 'ordered' }
  /** Record `number` overwrites the oldest. It is complete if its bytes match `checksum`. */
  | { readonly kind: 'wrapped'; readonly number: number; readonly checksum: string }
  /** The records are in order, and are being copied to an archive that held `archived` records. */
  | { readonly kind: 'moving'; readonly archived: number };

export const IN_ORDER: State = { kind: 'ordered' };

const VERSION = 1;
const SIGNATURE = `@log${VERSION}`;
const CHECKSUM_LENGTH = 3;
/** A mark needs room for the signature, eight digits and a checksum. */
const MIN_MARK_BYTES = 18;
const MARK = /(?<= )@log(\d+)(?: (\d+) ([\da-z]{3})| >(\d+))?/;

/**
 * The first record of a file. Each column starts with its title. The column with the most free
 * space ends with the mark, which gives the format's version and the state.
 */
export class Header {
  /** The size in bytes of each record, including the header. */
  readonly size: number;
  /** The highest record number that the mark can hold. */
  readonly maxNumber: number;
  private readonly titles: string;
  private readonly markEnd: number;

  /** It throws if no column has room for the mark. */
  constructor(readonly columns: readonly Column[]) {
    this.titles = columns.map(({ name, width }) => titleOf(name).padEnd(width)).join('');
    this.size = this.titles.length + EOL.length;
    const roomIn = (column: Column): number =>
      column.width - titleOf(column.name).length - (column === columns.at(-1) ? 1 : 2);
    const roomiest = columns.reduce((best, next) => (roomIn(next) >= roomIn(best) ? next : best));
    const { name, start, width } = roomiest;
    const spare = roomIn(roomiest) - MIN_MARK_BYTES;
    if (spare < 0) {
      const accepts = `${width - spare} or more, so that the header can say where the file wraps`;
      throw invalidOption('fixedLengthFile', `columns.${name}`, accepts, width);
    }
    this.markEnd = start + titleOf(name).length + 1 + roomIn(roomiest);
    this.maxNumber = 10 ** Math.min(8 + spare, 15) - 1;
  }

  /** The header that `text` starts with, if any. It throws for one of a later version. */
  static parse(text: string, source: string): Header | undefined {
    const line = text.slice(0, Math.max(text.indexOf(EOL), 0));
    const mark = MARK.exec(line);
    if (mark === null || nameOf(line.slice(0, line.indexOf(' '))) === undefined) return undefined;
    if (Number(mark[1]) > VERSION) {
      throw new Error(
        `${source} has fixed-length format ${mark[1]}, and this version knows only ${VERSION}`,
      );
    }
    const columns: Column[] = [];
    for (const cell of withoutMark(line).matchAll(/([^ ]+) */g)) {
      const name = nameOf(cell[1] ?? '');
      if (name === undefined) return undefined;
      columns.push({ name, start: cell.index, width: cell[0].length });
    }
    try {
      const header = new Header(columns);
      return header.stateIn(text) && header;
    } catch {
      return undefined;
    }
  }

  encode(state: State): Buffer {
    let mark = SIGNATURE;
    if (state.kind === 'wrapped') mark += ` ${state.number} ${state.checksum}`;
    if (state.kind === 'moving') mark += ` >${state.archived}`;
    const { titles, markEnd } = this;
    return Buffer.from(titles.slice(0, markEnd - mark.length) + mark + titles.slice(markEnd) + EOL);
  }

  /**
   * Returns the state in `text`, or `undefined` if `text` does not start with this header's
   * columns.
   */
  stateIn(text: string): State | undefined {
    const [, version, number, checksum, archived] = MARK.exec(text) ?? [];
    const isOurs = Number(version) === VERSION && withoutMark(text).startsWith(this.titles + EOL);
    if (!isOurs) return undefined;
    if (checksum !== undefined) return { kind: 'wrapped', number: Number(number), checksum };
    return archived === undefined ? IN_ORDER : { kind: 'moving', archived: Number(archived) };
  }

  /** `date 10, time 8, …` */
  toString(): string {
    return this.columns.map(({ name, width }) => `${name} ${width}`).join(', ');
  }
}

/** Returns a record's checksum. Trailing spaces are ignored, because an editor may trim them. */
export function checksumOf(record: Uint8Array): string {
  let end = record.length - EOL.length;
  while (record[end - 1] === 0x20) end--;
  const sum = crc32(record.subarray(0, end)) % 36 ** CHECKSUM_LENGTH;
  return sum.toString(36).padStart(CHECKSUM_LENGTH, '0');
}

function withoutMark(text: string): string {
  return text.replace(MARK, (mark) => ' '.repeat(mark.length));
}
