import { checkOptions, invalidOption } from '../../options/check.js';
import type { Rules } from '../../options/rule.js';
import * as is from '../../options/rules.js';
import { platform } from '../../platform/index.js';
import { formatFromEncoder, type Encoder, type Format } from '../format.js';
import { PrefixCache } from '../prefix-cache.js';
import { compilePlaceholder, type Part, type PartSettings, type Write } from './parts.js';
import { PatternWriter } from './pattern-writer.js';
import { levelStyles } from './styles.js';
import { parsePattern, PatternError } from './syntax.js';

export interface PatternOptions {
  /** `'UTC'`, or a name such as `'Europe/Berlin'`. Default: the host's. */
  timeZone?: string;
  /** Default: on a terminal, unless `NO_COLOR` is set. */
  color?: boolean;
  /** The style of each level, such as `{ warn: 'bold yellow' }`. Default: the text format's. */
  styles?: Readonly<Record<string, string>>;
}

export const PATTERN_RULES: Rules<PatternOptions> = {
  timeZone: is.timeZone,
  color: is.boolean,
  styles: { ...is.object, kind: { type: 'map', values: is.string } },
};

type CachedPart = Exclude<Part, { write: Write }>;

/**
 * Lines in a layout of your own, such as `'{time:%T.%f} {level:<6|upper} {logger} {msg} {fields}'`.
 * A wrong pattern throws, and the message points at the place.
 *
 * @example
 * ```ts
 * import { configure, pattern, stdoutSink } from '@log/core';
 *
 * const format = pattern('{time:%T} {level:<6} {msg} {fields}', { timeZone: 'UTC' });
 * configure({ sinks: [stdoutSink({ format })] });
 * ```
 */
export function pattern(template: string, options: PatternOptions = {}): Format {
  if (typeof template !== 'string' || template === '') {
    throw invalidOption('pattern', 'template', 'a text such as "{time} {level} {msg}"', template);
  }
  checkOptions('pattern', options, PATTERN_RULES);
  const { timeZone, color } = options;
  const settings = { timeZone, styleOfLevel: levelStyles(options.styles ?? {}) };
  const plain = compile(template, { ...settings, hasColor: false });
  return formatFromEncoder((output) =>
    (color ?? output.color) ? compile(template, { ...settings, hasColor: true }) : plain,
  );
}

function compile(template: string, settings: PartSettings): Encoder {
  const steps = joinParts(partsOf(template, settings));
  return (entry, line) => {
    const writer = new PatternWriter(entry, line);
    for (const step of steps) step(writer);
  };
}

function partsOf(template: string, settings: PartSettings): Part[] {
  try {
    return parsePattern(template).flatMap((piece) =>
      typeof piece === 'string' ? piece : compilePlaceholder(piece, settings),
    );
  } catch (error) {
    throw error instanceof PatternError ? error.inPattern(template) : error;
  }
}

/** Makes one step of each run of literal and cached parts. */
function joinParts(parts: readonly Part[]): Write[] {
  const steps: Write[] = [];
  let run: CachedPart[] = [];
  for (const part of parts) {
    if (typeof part === 'string' || 'writePrefix' in part) run.push(part);
    else {
      if (run.length > 0) steps.push(joinRun(run));
      steps.push(part.write);
      run = [];
    }
  }
  return run.length > 0 ? [...steps, joinRun(run)] : steps;
}

function joinRun(run: readonly CachedPart[]): Write {
  if (run.every((part) => typeof part === 'string')) {
    const text = run.join('');
    const isAscii = platform.utf8.sizeOf(text) === text.length;
    return isAscii ? ({ line }) => line.ascii(text) : ({ line }) => line.text(text);
  }
  const cache = new PrefixCache((entry, line, slots) => {
    for (const part of run) {
      if (typeof part === 'string') line.text(part);
      else part.writePrefix(entry, line, slots);
    }
  });
  return ({ entry, line }) => cache.write(entry, line);
}
