import { escapeLines } from '../../strings/escape.js';
import { ErrorBlock, isErrorShape } from './error-block.js';
import { inline, keyText, pair } from './inline.js';
import type { Palette } from './palette.js';

/** An object that is wider than this gets a line for each member. */
const MAX_INLINE_WIDTH = 100;

export interface FieldLayout {
  /** What goes on the record's own line. */
  pairs: string;
  /** What goes below it, unindented. */
  readonly lines: string[];
}

/** Decides which fields stay on the record's line, and lays out the others. */
export class FieldWriter {
  private readonly errors: ErrorBlock;

  constructor(
    private readonly palette: Palette,
    private readonly showsStacks: boolean,
    private readonly isMultiline: boolean,
  ) {
    this.errors = new ErrorBlock(palette, showsStacks);
  }

  layOut(fields: Readonly<Record<string, unknown>>): FieldLayout {
    const layout: FieldLayout = { pairs: '', lines: [] };
    for (const name of Object.keys(fields)) {
      const value = fields[name];
      const shown = this.isMultiline
        ? this.inlineOrBlock(name, value)
        : inline(this.showsStacks ? value : withoutStacks(value));
      if (typeof shown !== 'string') for (const line of shown) layout.lines.push(line);
      else layout.pairs += (layout.pairs === '' ? '' : ' ') + pair(name, shown, this.palette);
    }
    return layout;
  }

  /** The value on one line, or else the lines of its block. */
  private inlineOrBlock(name: string, value: unknown): string | string[] {
    const isLines = typeof value === 'string' && value.includes('\n');
    if (!isLines && (typeof value !== 'object' || value === null)) return inline(value);
    const label = `${keyText(name)}:`;
    if (isErrorShape(value)) return this.errors.lines(name === 'err' ? '' : `${label} `, value);

    if (typeof value === 'string')
      return this.block(label, escapeLines(value.replace(/\r?\n$/, '')));

    const text = inline(value);
    if (text.length <= MAX_INLINE_WIDTH) return text;
    if (Array.isArray(value) && !value.some((item) => typeof item === 'object')) return text;
    const lines = Array.isArray(value)
      ? value.flatMap((item) => this.errors.lines('- ', item))
      : Object.entries(value).flatMap(([key, member]) =>
          this.errors.lines(`${keyText(key)}: `, member),
        );
    return this.block(label, lines);
  }

  private block(label: string, lines: readonly string[]): string[] {
    return [this.palette.faint(label), ...lines.map((line) => `  ${line}`)];
  }
}

function withoutStacks(value: unknown): unknown {
  if (!isErrorShape(value)) return value;
  const members = Object.entries(value).filter(([name]) => name !== 'stack');
  return Object.fromEntries(members.map(([name, member]) => [name, withoutStacks(member)]));
}
