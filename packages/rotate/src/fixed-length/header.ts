import { crc32 } from 'node:zlib';
import { invalid } from '@log/core/internal';
import { EOL, nameOf, titleOf, type Column } from './columns.js';

/** What the header says of the records. It is written before the change that it describes. */
export type State =
  /** They lie in order. */
  | { readonly kind: 'ordered' }
  /** Record `number` takes the place of the oldest, and is there once its `checksum` fits. */
  | { readonly kind: 'wrapped'; readonly number: number; readonly checksum: string }
  /** They lie in order, and are being copied to an archive that held `archived` records. */
  | { readonly kind: 'moving'; readonly archived: number };

export const IN_ORDER: State = { kind: 'ordered' };

const VERSION = 1;
const SIGNATURE = `@log${VERSION}`;
const CHECKSUM_LENGTH = 3;
/** The signature, eight digits and a checksum. */
const MIN_MARK_BYTES = 18;
const MARK = /(?<= )@log(\d+)(?: (\d+) ([\da-z]{3})| >(\d+))?/;

/**
 * The first record of a file. It has each column's title at the column's start, and at the end of
 * the roomiest column a mark: the format's version and the state.
 */
export class Header {
  /** The bytes in each record, this one too. */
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
      throw invalid('fixedLengthFile', `columns.${name}`, accepts, width);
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

  /** The state, or `undefined` unless `text` starts with this very header. */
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

/** It leaves out the spaces at the end, which an editor may change. */
export function checksumOf(record: Uint8Array): string {
  let end = record.length - EOL.length;
  while (record[end - 1] === 0x20) end--;
  const sum = crc32(record.subarray(0, end)) % 36 ** CHECKSUM_LENGTH;
  return sum.toString(36).padStart(CHECKSUM_LENGTH, '0');
}

function withoutMark(text: string): string {
  return text.replace(MARK, (mark) => ' '.repeat(mark.length));
}
