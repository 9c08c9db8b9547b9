import { show } from '../../options/check.js';
import type { Entry } from '../../record/entry.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { writeUnquoted } from '../logfmt/logfmt-writer.js';
import type { WritePrefix } from '../prefix-cache.js';
import { fitColumn, parseColumn } from './column.js';
import type { PatternWriter } from './pattern-writer.js';
import { compileTime } from './strftime.js';
import { STYLE_NAMES, styleCode } from './styles.js';
import { PatternError, type Placeholder, type Word } from './syntax.js';

export type Write = (writer: PatternWriter) => void;

/** Literal text, what a prefix cache can hold, or what differs from record to record. */
export type Part = string | { readonly writePrefix: WritePrefix } | { readonly write: Write };

export interface PartSettings {
  readonly timeZone: string | undefined;
  readonly hasColor: boolean;
  readonly styleOfLevel: (entry: Entry) => string;
}

/** Changes what has been written to `line` from `start` on. */
type Adjust = (line: ByteBuffer, start: number) => void;

/** Stands for a call site that is not known. */
const UNKNOWN = '?';
const RFC_3339 = '%FT%T.%f%K';

const CACHED_PARTS = new Map<string, (entry: Entry) => string>([
  ['level', ({ level }) => level],
  ['pid', ({ identity }) => String(identity.pid)],
  ['tid', ({ identity }) => String(identity.tid)],
  ['hostname', ({ identity }) => identity.hostname],
  ['logger', ({ logger }) => logger],
]);

const PER_RECORD_PARTS = new Map<string, Write>([
  ['file', ({ entry, line }) => writeUnquoted(line, entry.src?.file ?? UNKNOWN)],
  ['line', ({ entry, line }) => writeUnquoted(line, String(entry.src?.line ?? UNKNOWN))],
  ['function', ({ entry, line }) => writeUnquoted(line, entry.src?.function ?? UNKNOWN)],
  ['msg', (writer) => writer.text(writer.entry.msg)],
  ['tags', (writer) => writer.text(writer.entry.tags.join(','))],
  ['fields', (writer) => writer.fields()],
]);

/** The parts for one placeholder: its text, between the codes of its styles. */
export function compilePlaceholder(placeholder: Placeholder, settings: PartSettings): Part[] {
  const { name, modifiers } = placeholder;
  const content = compileContent(placeholder, settings.timeZone);
  const styles = modifiers.filter(({ text }) => text !== 'upper').map(checkStyle);
  if (styles.length === 0 && name.text === 'level') styles.push('level');
  if (!settings.hasColor || styles.length === 0) return [content];

  const writePrefix: WritePrefix = (entry, line) => {
    const codes = styles.map((style) => styleCode(style) ?? settings.styleOfLevel(entry));
    line.ascii(`\x1b[${codes.filter(Boolean).join(';')}m`);
  };
  return [{ writePrefix }, content, '\x1b[0m'];
}

function compileContent({ name, spec, modifiers }: Placeholder, timeZone?: string): Part {
  const capitals = modifiers.some(({ text }) => text === 'upper') ? capitalize : undefined;
  if (name.text === 'time') {
    if (spec?.text.includes('%') === false) {
      throw new PatternError('the time takes a strftime format, such as %H:%M:%S.%f', spec);
    }
    return cachedPart(compileTime(spec ?? { ...name, text: RFC_3339 }, timeZone), capitals);
  }

  const textOf = CACHED_PARTS.get(name.text);
  if (textOf !== undefined) {
    return cachedPart(
      (entry, line) => writeUnquoted(line, textOf(entry)),
      withColumn(capitals, spec),
    );
  }
  return perRecordPart(
    PER_RECORD_PARTS.get(name.text) ?? compileField(name),
    withColumn(capitals, spec),
  );
}

function compileField(word: Word): Write {
  const [, name] = /^field\.(.+)$/s.exec(word.text) ?? [];
  if (name === undefined) {
    const names = ['time', ...CACHED_PARTS.keys(), ...PER_RECORD_PARTS.keys(), 'field.NAME'].join(
      ', ',
    );
    throw new PatternError(`${show(word.text)} is unknown; the parts are ${names}`, word);
  }
  const path = name.split('.');
  return (writer) => writer.field(name, path);
}

function checkStyle(word: Word): string {
  if (word.text === 'level' || styleCode(word.text) !== undefined) return word.text;
  const choices = `after "|" come upper, level, ${STYLE_NAMES}`;
  throw new PatternError(`${show(word.text)} is unknown; ${choices}`, word);
}

function withColumn(first: Adjust | undefined, spec: Word | undefined): Adjust | undefined {
  if (spec === undefined) return first;
  const column = parseColumn(spec);
  return (line, start) => {
    first?.(line, start);
    fitColumn(line, start, column);
  };
}

/** Only a to z, so that no byte moves. The letter after a backslash belongs to an escape. */
function capitalize({ bytes, size }: ByteBuffer, start: number): void {
  for (let place = start; place < size; place++) {
    const byte = bytes[place] ?? 0;
    if (byte === 0x5c) place++;
    else if (byte >= 0x61 && byte <= 0x7a) bytes[place] = byte - 0x20;
  }
}

function cachedPart(writePrefix: WritePrefix, adjust: Adjust | undefined): Part {
  return {
    writePrefix(entry, line, slots) {
      const start = line.size;
      writePrefix(entry, line, slots);
      adjust?.(line, start);
    },
  };
}

function perRecordPart(write: Write, adjust: Adjust | undefined): Part {
  if (adjust === undefined) return { write };
  return {
    write(writer) {
      const start = writer.line.size;
      write(writer);
      adjust(writer.line, start);
    },
  };
}
