import { invalidOption, is } from '@log/core/extend';
import { show } from '@log/core/internal';

const BUILT_IN = [
  'date',
  'time',
  'offset',
  'level',
  'pid',
  'tid',
  'hostname',
  'module',
  'procedure',
  'file',
  'line',
  'tags',
  'description',
] as const;

export type BuiltInColumn = (typeof BUILT_IN)[number];
export type ColumnName = BuiltInColumn | `field.${string}`;

/** The columns from left to right, each with its width in bytes. */
export type FixedLengthColumns = { readonly [Name in ColumnName]?: number };

export interface Column {
  readonly name: ColumnName;
  readonly start: number;
  readonly width: number;
}

export const DEFAULT_COLUMNS: FixedLengthColumns = {
  date: 10,
  time: 8,
  module: 20,
  procedure: 20,
  description: 80,
};

export const EOL = '\r\n';
export const FIELD = 'field.';

/** A record fits in one memory page, so a kill cannot leave the header half-written. */
export const MAX_RECORD_BYTES = 4096;

const FIELD_COLUMN = /^field\.[!-~]+$/;
const MIN_WIDTHS: FixedLengthColumns = { date: 10, time: 8 };

/** Places the columns side by side. It throws if one is wrong. */
export function placeColumns(columns: FixedLengthColumns): Column[] {
  if (!is.object.test(columns))
    throw invalidOption('fixedLengthFile', 'columns', 'an object', columns);
  const placed: Column[] = [];
  let start = 0;
  for (const [name, width] of Object.entries(columns)) {
    if (width === undefined) continue;
    if (!isColumnName(name)) {
      const names = `${BUILT_IN.join(', ')}, and field.NAME with an ASCII name`;
      throw new TypeError(`fixedLengthFile: unknown column ${show(name)}; there are ${names}`);
    }
    // A space after each title tells a reader where the next column starts.
    const aWidth = is.integer(MIN_WIDTHS[name] ?? titleOf(name).length + 1, MAX_RECORD_BYTES);
    if (!aWidth.test(width)) {
      throw invalidOption('fixedLengthFile', `columns.${name}`, aWidth.accepts, width);
    }
    placed.push({ name, start, width });
    start += width;
  }
  const maxWidth = MAX_RECORD_BYTES - EOL.length;
  if (start === 0 || start > maxWidth) {
    throw invalidOption(
      'fixedLengthFile',
      'columns',
      `from 1 to ${maxWidth} bytes wide in all`,
      start,
    );
  }
  return placed;
}

/** `Date` for `date`, and `.reqId` for `field.reqId`. */
export function titleOf(name: ColumnName): string {
  if (name.startsWith(FIELD)) return `.${name.slice(FIELD.length)}`;
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function nameOf(title: string): ColumnName | undefined {
  const name = title.startsWith('.') ? FIELD + title.slice(1) : title.toLowerCase();
  return isColumnName(name) ? name : undefined;
}

function isColumnName(name: string): name is ColumnName {
  return (BUILT_IN as readonly string[]).includes(name) || FIELD_COLUMN.test(name);
}
