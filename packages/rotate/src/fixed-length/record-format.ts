import { pattern, type Format, type LogRecord } from '@log/core';
import { defineFormat, escapeControls, splitTime } from '@log/core/extend';
import { TimeZone } from '@log/core/internal';
import { FIELD, type BuiltInColumn, type Column } from './columns.js';

type Cell = (record: LogRecord) => string;

/** How many code units past a cut are kept, to tell whether the cut is inside a character. */
const LOOK_AHEAD = 4;

let characters: Intl.Segmenter | undefined;

/** Lays a record out in columns. The text has the same number of bytes for every record. */
export function columnFormat(columns: readonly Column[], timeZone: string | undefined): Format {
  const zone = new TimeZone(timeZone);
  const local = ({ time }: LogRecord): string => zone.localTime(splitTime(time)[0] * 1e3);
  const builtIn: Record<BuiltInColumn, Cell> = {
    date: (record) => local(record).slice(0, 10),
    time: (record) => local(record).slice(11, 19) + fractionOf(record, timeWidth),
    offset: ({ time }) => zone.offsetText(time).replace('Z', '+00:00'),
    level: ({ level }) => level,
    pid: ({ pid }) => String(pid),
    tid: ({ tid }) => String(tid),
    hostname: ({ hostname }) => hostname,
    module: ({ logger }) => logger,
    procedure: ({ fields, src }) =>
      typeof fields.fn === 'string' ? fields.fn : (src?.function ?? ''),
    file: ({ src }) => src?.file ?? '',
    line: ({ src }) => String(src?.line ?? ''),
    tags: ({ tags }) => tags.join(','),
    description: descriptionCell(columns),
  };
  const timeWidth = columns.find(({ name }) => name === 'time')?.width ?? 0;
  const cells = columns.map(({ name, width }): Cell => {
    const cell = name.startsWith(FIELD)
      ? fieldCell(name.slice(FIELD.length))
      : builtIn[name as BuiltInColumn];
    return (record) => fit(cell(record), width);
  });
  const render: Format = (record) => cells.map((cell) => cell(record)).join('');
  return defineFormat(() => render, { escapesText: true });
}

/** Microseconds or milliseconds, as far as the column has room. */
function fractionOf({ time }: LogRecord, width: number): string {
  const fraction = `.${String(splitTime(time)[1]).padStart(6, '0')}`;
  return width >= 15 ? fraction : width >= 12 ? fraction.slice(0, 4) : '';
}

function fieldCell(name: string): Cell {
  return ({ fields }) => {
    if (!Object.hasOwn(fields, name)) return '';
    const value = fields[name];
    return typeof value === 'string' ? value : JSON.stringify(value);
  };
}

/** The message, and then as logfmt the fields that no other column shows. */
function descriptionCell(columns: readonly Column[]): Cell {
  const pairsOf = pattern('{fields}');
  const shown = new Set<string>(columns.map(({ name }) => name));
  return (record) => {
    let { msg } = record;
    const fields = { ...record.fields };
    for (const name of Object.keys(fields)) if (shown.has(FIELD + name)) delete fields[name];
    const { fn, at, values } = record.fields;
    if (shown.has('procedure') && typeof fn === 'string') {
      delete fields.fn;
      // A checkpoint of `writeLog` would say its function and its place twice.
      if (typeof at === 'string' && msg === `${fn}: ${at}`) {
        msg = at;
        delete fields.at;
        if (Array.isArray(values) && values.length === 0) delete fields.values;
      }
    }
    const pairs = Object.keys(fields).length === 0 ? '' : pairsOf({ ...record, fields });
    return msg === '' || pairs === '' ? msg + pairs : `${msg} ${pairs}`;
  };
}

/** Pads or truncates text to exactly `width` bytes. It never cuts inside a grapheme cluster. */
function fit(text: string, width: number): string {
  const safe = escapeControls(text.slice(0, width + LOOK_AHEAD));
  const size = Buffer.byteLength(safe);
  if (size <= width) return safe + ' '.repeat(width - size);
  if (size === safe.length) return safe.slice(0, width);
  const { read } = new TextEncoder().encodeInto(safe, new Uint8Array(width));
  const end = (characters ??= new Intl.Segmenter()).segment(safe).containing(read)?.index;
  return fit(safe.slice(0, end), width);
}
