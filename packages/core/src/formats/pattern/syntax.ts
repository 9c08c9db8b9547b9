import { escapeControls } from '../../strings/escape.js';

/** A piece of the pattern, and where it starts. */
export interface Word {
  readonly text: string;
  readonly place: number;
}

/** `{name:spec|modifier|modifier}` */
export interface Placeholder {
  readonly name: Word;
  readonly spec: Word | undefined;
  readonly modifiers: readonly Word[];
}

/** Something wrong at one place of a pattern. */
export class PatternError extends Error {
  constructor(
    message: string,
    private readonly word: Word,
  ) {
    super(message);
  }

  /** The error for the user, which shows the pattern and points into it. */
  inPattern(pattern: string): TypeError {
    const { text, place } = this.word;
    const width = (part: string): number => [...escapeControls(part)].length;
    const pointer = ' '.repeat(width(pattern.slice(0, place))) + '^'.repeat(width(text) || 1);
    return new TypeError(
      `pattern: at column ${place + 1}, ${this.message}\n  ${escapeControls(pattern)}\n  ${pointer}`,
    );
  }
}

/** Splits a pattern into literal text and placeholders. `{{` and `}}` are literal braces. */
export function parsePattern(pattern: string): (string | Placeholder)[] {
  return Array.from(pattern.matchAll(/\{\{|\}\}|\{([^{}]*)\}|[{}]|[^{}]+/g), (match) => {
    const [text, inside] = match;
    if (inside !== undefined) return parsePlaceholder(inside, match.index + 1);
    if (text === '{' || text === '}') {
      const fault = text === '{' ? 'is never closed' : 'closes nothing';
      const word = { text, place: match.index };
      throw new PatternError(`"${text}" ${fault}; write "${text}${text}" for a brace`, word);
    }
    return text === '{{' || text === '}}' ? text.slice(1) : text;
  });
}

function parsePlaceholder(inside: string, place: number): Placeholder {
  const [head = '', ...rest] = inside.split('|');
  const colon = head.indexOf(':');
  const name = { text: colon < 0 ? head : head.slice(0, colon), place };
  const spec = colon < 0 ? undefined : { text: head.slice(colon + 1), place: place + colon + 1 };
  let next = place + head.length + 1;
  const modifiers = rest.map((text) => {
    const word = { text, place: next };
    next += text.length + 1;
    return word;
  });
  return { name, spec, modifiers };
}
