import { json, text, type Format, type LogRecord } from '@log/core';
import { escapeControls, type Output } from '@log/core/extend';
import { quote, TimeZone } from '@log/core/internal';
import type { Line } from '../parsing/line.js';
import type { ReadRecord } from '../parsing/record.js';
import { colorize } from '../terminal/output.js';

/** Formats a line for output, with control codes escaped and without a line ending. */
export type Printer = (line: Line) => string;

/** Which standard properties a record has. The missing ones are left out of the output. */
type Parts = Record<'time' | 'level' | 'pid' | 'tid' | 'hostname', boolean>;

/** Prints in the text format. A terminal gets the date once a day, and a pipe on every line. */
export function textPrinter({ color, terminal }: Output): Printer {
  const mark = colorize('yellow', '?');
  const print = printer(
    (parts) => text({ ...parts, hostname: false, color, date: !terminal }),
    (unparsed) => `${mark} ${unparsed.split('\t').map(escapeControls).join('  ')}`,
  );
  return terminal ? withDays(print) : print;
}

/** Prints every record as our JSON line, and an unparsed line as `{"unparsed":"…"}`. */
export function jsonPrinter(): Printer {
  const print = printer(
    (parts) => {
      const missing = Object.entries(parts).filter(([, isPresent]) => !isPresent);
      return json({ keys: Object.fromEntries(missing.map(([key]) => [key, false as const])) });
    },
    (unparsed) => `{"unparsed":${quote(unparsed)}}`,
  );
  return (line) => {
    const isReady =
      line.record?.isOurs && line.text.startsWith('{') && escapeControls(line.text) === line.text;
    return isReady ? line.text : print(line);
  };
}

function printer(
  create: (parts: Parts) => Format,
  printUnparsed: (text: string) => string,
): Printer {
  const formats: Format[] = [];
  return ({ text, record }) => {
    if (record === undefined) return printUnparsed(text);
    const parts = partsOf(record);
    const { time, level, pid, tid, hostname } = parts;
    const kind = +time | (+level << 1) | (+pid << 2) | (+tid << 3) | (+hostname << 4);
    try {
      return (formats[kind] ??= create(parts))(completed(record));
    } catch {
      // The record is nested so deeply that formatting it overflowed the stack.
      return printUnparsed(text);
    }
  };
}

function partsOf({ time, level, pid, tid, hostname }: ReadRecord): Parts {
  return {
    time: !Number.isNaN(time),
    level: level !== '',
    pid: !Number.isNaN(pid),
    tid: !Number.isNaN(tid),
    hostname: hostname !== '',
  };
}

/** Replaces NaN with 0, because a format needs valid numbers even for keys that it leaves out. */
function completed(record: ReadRecord): LogRecord {
  if (record.isOurs) return record;
  const { time, level, levelValue, logger, msg, fields, tags, pid, tid, hostname, src } = record;
  return {
    time: time || 0,
    level,
    levelValue,
    logger,
    msg,
    fields,
    tags,
    pid: pid || 0,
    tid: tid || 0,
    hostname,
    src,
  };
}

function withDays(print: Printer): Printer {
  const zone = new TimeZone();
  let lastDay = '';
  return (line) => {
    if (line.record === undefined || Number.isNaN(line.time)) return print(line);
    const day = zone.localTime(line.time).slice(0, 10);
    if (day === lastDay) return print(line);
    lastDay = day;
    const offset = zone.offsetText(line.time).replace('Z', '');
    return `${colorize('faint', `── ${day} UTC${offset} ──`)}\n${print(line)}`;
  };
}
