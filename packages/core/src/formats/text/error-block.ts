import { escapeControls, escapeLines } from '../../strings/escape.js';
import type { Fields } from '../../values/members.js';
import { inline, pair } from './inline.js';
import type { Palette } from './palette.js';

/** An Error as it stands in a snapshot. */
export interface ErrorShape extends Fields {
  readonly type: string;
  readonly message: string;
  readonly stack: string;
}

const FRAME = /^\s+at \S/;
const FOREIGN_FRAME = /[ (]node:|[/\\]node_modules[/\\]|<anonymous>\)?$/;
const INDENT = '  ';

export function isErrorShape(value: unknown): value is ErrorShape {
  if (typeof value !== 'object' || value === null) return false;
  const { type, message, stack } = value as Fields;
  return typeof type === 'string' && typeof message === 'string' && typeof stack === 'string';
}

/** Lays an error out with its stack, its members and its chain of causes. */
export class ErrorBlock {
  constructor(
    private readonly palette: Palette,
    private readonly showsStacks: boolean,
  ) {}

  /** The lines for one error, unindented. `outer` holds the frames of the error around it. */
  lines(label: string, error: unknown, outer: readonly string[] = []): string[] {
    const { palette } = this;
    if (!isErrorShape(error)) return [palette.faint(label) + inline(error)];

    const { type, message, stack, cause, errors, ...own } = error;
    if (!Array.isArray(errors) && errors !== undefined) own.errors = errors;
    const [headline = '', ...more] = escapeLines(message === '' ? type : `${type}: ${message}`);
    const members = Object.entries(own).map(([name, value]) => pair(name, inline(value), palette));
    const { preface, frames } = splitStack(stack, message);

    const below = [
      more.map(palette.alarm),
      this.showsStacks ? [...preface.map(palette.faint), ...this.frameLines(frames, outer)] : [],
      Array.isArray(errors)
        ? errors.flatMap((member, index) => this.lines(`[${index}] `, member, frames))
        : [],
    ];
    return [
      [palette.faint(label) + palette.alarm(headline), ...members].join('  '),
      ...below.flat().map((line) => INDENT + line),
      ...(cause === undefined ? [] : this.lines('caused by: ', cause, frames)),
    ];
  }

  /** The program's own frames stand out, and those shared with the outer error are counted. */
  private frameLines(frames: readonly string[], outer: readonly string[]): string[] {
    const { faint } = this.palette;
    let shared = 0;
    while (shared < frames.length - 1 && frames.at(-1 - shared) === outer.at(-1 - shared)) shared++;
    if (shared < 2) shared = 0;
    const lines = frames
      .slice(0, frames.length - shared)
      .map((frame) => (FOREIGN_FRAME.test(frame) ? faint(frame) : frame));
    return shared === 0 ? lines : [...lines, faint(`… ${shared} more, as above`)];
  }
}

/** `preface` is what stands before the frames, unless that only repeats the message. */
function splitStack(stack: string, message: string): { preface: string[]; frames: string[] } {
  const lines = stack.split(/\r?\n/);
  const firstFrame = lines.findLastIndex((line) => !FRAME.test(line)) + 1;
  const head = lines.slice(0, firstFrame).join('\n');
  const text = message.replaceAll('\r\n', '\n');
  const repeats = head.endsWith(text) && !head.slice(0, head.length - text.length).includes('\n');
  return {
    preface: repeats || head === '' ? [] : escapeLines(head),
    frames: lines.slice(firstFrame).map((line) => escapeControls(line.trim())),
  };
}
