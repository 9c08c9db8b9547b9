import { checkOptions } from '../../options/check.js';
import type { Rules } from '../../options/rule.js';
import * as is from '../../options/rules.js';
import type { CallSite, LogRecord } from '../../record/log-record.js';
import { escapeControls } from '../../strings/escape.js';
import { TimeZone } from '../../time/time-zone.js';
import { microsecondOf, secondOf } from '../../time/timestamp.js';
import { defineFormat, type Format } from '../format.js';
import type { Output } from '../output.js';
import { FieldWriter } from './fields.js';
import { COLORS, NO_COLORS, type Palette } from './palette.js';

/** Each part is on unless it says otherwise. */
export interface TextOptions {
  /** Default: on a terminal, unless `NO_COLOR` is set. */
  color?: boolean;
  time?: boolean;
  /** The date, microseconds and offset around the time. Default: off on a terminal. */
  date?: boolean;
  level?: boolean;
  /** Default: off on a terminal. */
  pid?: boolean;
  /** Default: off on a terminal. */
  tid?: boolean;
  /** Default: off. */
  hostname?: boolean;
  logger?: boolean;
  msg?: boolean;
  tags?: boolean;
  fields?: boolean;
  src?: boolean;
  /** The frames of errors. */
  stack?: boolean;
  /** Errors, texts of several lines and wide objects go on indented lines below their record. */
  multiline?: boolean;
  /** Default: the host's. */
  timeZone?: string;
}

export const TEXT_RULES: Rules<TextOptions> = {
  color: is.boolean,
  time: is.boolean,
  date: is.boolean,
  level: is.boolean,
  pid: is.boolean,
  tid: is.boolean,
  hostname: is.boolean,
  logger: is.boolean,
  msg: is.boolean,
  tags: is.boolean,
  fields: is.boolean,
  src: is.boolean,
  stack: is.boolean,
  multiline: is.boolean,
  timeZone: is.timeZone,
};

const LEVEL_WIDTH = 'NOTICE'.length;
const MAX_LOGGER_WIDTH = 20;
const INDENT = '    ';

/**
 * Lines for people. Whatever continues a record is indented, so no text can pose as one.
 *
 * @example
 * ```ts
 * import { configure, stdoutSink, text } from '@log/core';
 *
 * configure({ sinks: [stdoutSink({ format: text({ pid: false, timeZone: 'UTC' }) })] });
 * ```
 */
export function text(options: TextOptions = {}): Format {
  checkOptions('text', options, TEXT_RULES);
  const createLayout = (output: Output): Format => {
    const layout = new TextLayout({ ...options }, output);
    return (record) => layout.render(record);
  };
  return defineFormat(createLayout, { escapesText: true });
}

type Origin = Pick<LogRecord, 'level' | 'levelValue' | 'hostname' | 'pid' | 'tid' | 'logger'>;

class TextLayout {
  private readonly palette: Palette;
  private readonly fields: FieldWriter;
  private readonly zone: TimeZone;
  /** The column widens to the longest name so far. */
  private loggerWidth = 0;
  private last: { origin: Origin; columns: string } | undefined;
  private clock = { second: Number.NaN, before: '', after: '' };

  constructor(
    private readonly options: TextOptions,
    private readonly output: Output,
  ) {
    this.palette = (options.color ?? output.color) ? COLORS : NO_COLORS;
    this.fields = new FieldWriter(this.palette, options.stack ?? true, options.multiline ?? true);
    this.zone = new TimeZone(options.timeZone);
  }

  render(record: LogRecord): string {
    const { options, palette } = this;
    const { pairs, lines } = this.fields.layOut(options.fields === false ? {} : record.fields);
    let body = options.msg === false ? '' : escapeControls(record.msg);
    const add = (part: string): void => void (body += body === '' ? part : `  ${part}`);
    if (options.tags !== false && record.tags.length > 0) {
      add(palette.name(escapeControls(`#${record.tags.join(' #')}`)));
    }
    if (pairs !== '') add(pairs);
    if (options.src !== false && record.src) add(palette.faint(siteText(record.src)));

    let line = body === '' ? this.columns(record).trimEnd() : this.columns(record) + body;
    for (const below of lines) line += this.output.eol + INDENT + below;
    return line;
  }

  /** What stands before the message. Each column ends in a space. */
  private columns(record: LogRecord): string {
    const { options, palette } = this;
    const isDated = options.date ?? !this.output.terminal;
    const time =
      options.time === false ? '' : `${palette.faint(this.timeText(record.time, isDated))} `;
    // From record to record, mostly the time alone changes.
    if (this.last === undefined || !isSameOrigin(this.last.origin, record)) {
      const { level, levelValue, hostname, pid, tid, logger } = record;
      const origin = { level, levelValue, hostname, pid, tid, logger };
      this.last = { origin, columns: this.originColumns(origin) };
    }
    return time + this.last.columns;
  }

  private originColumns(record: Origin): string {
    const { options, palette } = this;
    const isVerbose = !this.output.terminal;
    let columns = '';
    if (options.level !== false) {
      const name = escapeControls(record.level.toUpperCase());
      columns += palette.level(name, record.levelValue) + padding(name, LEVEL_WIDTH);
    }
    const origin = [
      options.hostname === true && escapeControls(record.hostname),
      (options.pid ?? isVerbose) && String(record.pid),
      (options.tid ?? isVerbose) && String(record.tid),
    ].filter(Boolean);
    if (origin.length > 0) columns += `${palette.faint(origin.join(':'))} `;
    if (options.logger !== false) columns += this.loggerColumn(escapeControls(record.logger));
    return columns;
  }

  private loggerColumn(name: string): string {
    this.loggerWidth = Math.max(this.loggerWidth, Math.min(name.length, MAX_LOGGER_WIDTH));
    if (this.loggerWidth === 0) return '';
    return `${name === '' ? '' : this.palette.name(name)}${padding(name, this.loggerWidth)} `;
  }

  private timeText(time: number, isDated: boolean): string {
    const second = secondOf(time);
    if (second !== this.clock.second) {
      const local = this.zone.localTime(second * 1e3).slice(0, -3);
      this.clock = isDated
        ? { second, before: local, after: this.zone.offsetText(second * 1e3) }
        : { second, before: local.slice(-'00:00:00.'.length), after: '' };
    }
    const fraction = String(1e6 + microsecondOf(time)).slice(1, isDated ? 7 : 4);
    return this.clock.before + fraction + this.clock.after;
  }
}

function isSameOrigin(a: Origin, b: Origin): boolean {
  const isSameThread = a.pid === b.pid && a.tid === b.tid && a.hostname === b.hostname;
  return (
    isSameThread && a.logger === b.logger && a.level === b.level && a.levelValue === b.levelValue
  );
}

function padding(text: string, width: number): string {
  return ' '.repeat(Math.max(width - text.length, 0) + 1);
}

function siteText({ file, line, function: name }: CallSite): string {
  return escapeControls(name === undefined ? `(${file}:${line})` : `(${name} at ${file}:${line})`);
}
