import { escapeControls } from '@log/core/extend';
import { colorize } from './output.js';
import { countText } from './quantities.js';

export type Row = readonly (string | number)[];

/** Lays rows out in columns, safe on a terminal. A column that holds a number aligns right. */
export function table(rows: readonly Row[], header?: readonly string[]): string {
  const cells = (header === undefined ? rows : [header, ...rows]).map((row) =>
    row.map((cell) => (typeof cell === 'number' ? countText(cell) : escapeControls(cell))),
  );
  const columns = (cells[0] ?? []).map((_, column) => ({
    width: cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
    isNumeric: rows.some((row) => typeof row[column] === 'number'),
  }));
  const lines = cells.map((row) =>
    columns
      .map(({ width, isNumeric }, column) => {
        const cell = row[column] ?? '';
        return isNumeric ? cell.padStart(width) : cell.padEnd(width);
      })
      .join('  ')
      .trimEnd(),
  );
  return lines
    .map((line, index) => (header && index === 0 ? colorize('faint', line) : line))
    .join('\n');
}
