import { invalidOption } from '../../options/check.js';
import { path } from '../../platform/node-builtins.js';
import { lazyRegExp } from '../../strings/lazy-regexp.js';
import { TimeZone } from '../../time/time-zone.js';

const PLACEHOLDERS = ['date', 'start', 'pid', 'logger'];
const MAX_NAME_LENGTH = 60;
const NOT_IN_A_NAME = lazyRegExp(String.raw`^\.|\.$|[^\p{L}\p{N}._@-]`, 'g');

/** A path that may hold `{date}`, `{start}`, `{pid}` and `{logger}`. */
export class PathTemplate {
  /** Literal text at the even places, and placeholders' names at the odd ones. */
  readonly parts: readonly string[];
  /** What a relative path starts from, whatever the working folder becomes. */
  readonly base: string;
  private readonly zone: TimeZone;
  private minute = Number.NaN;
  private date = '';

  constructor(caller: string, template: string | URL, timeZone?: string) {
    const text: unknown =
      template instanceof URL
        ? process.getBuiltinModule('node:url').fileURLToPath(template)
        : template;
    if (typeof text !== 'string' || /^$|\0|[/\\]$/.test(text)) {
      throw invalidOption(caller, 'path', 'the path of a file', template);
    }
    this.parts = text.split(/\{([A-Za-z]+)\}/);
    if (this.parts.some((part, index) => index % 2 === 1 && !PLACEHOLDERS.includes(part))) {
      throw invalidOption(
        caller,
        'path',
        'free of placeholders but {date}, {start}, {pid}, {logger}',
        text,
      );
    }
    this.base = path.isAbsolute(text) ? '' : process.cwd();
    this.zone = new TimeZone(timeZone);
  }

  has(placeholder: 'date' | 'start' | 'pid' | 'logger'): boolean {
    return this.parts.some((part, index) => index % 2 === 1 && part === placeholder);
  }

  /** The deepest folder that no placeholder changes. */
  get folder(): string {
    return path.dirname(path.resolve(this.base, `${this.parts[0]}x`));
  }

  dateAt(time: number): string {
    const minute = Math.floor(time / 60_000);
    if (minute !== this.minute) {
      this.date = this.zone.localTime(time).slice(0, 10);
      this.minute = minute;
    }
    return this.date;
  }

  /** The absolute path for a record of this time and logger. */
  fill(time: number, logger: string): string {
    const values: Record<string, () => string> = {
      date: () => this.dateAt(time),
      start: () => this.zone.localTime(performance.timeOrigin).slice(0, 19).replaceAll(':', '-'),
      pid: () => String(process.pid),
      logger: () => fileNameOf(logger),
    };
    const filled = this.parts.map((part, index) => (index % 2 === 0 ? part : values[part]?.()));
    return path.resolve(this.base, filled.join(''));
  }
}

/** One harmless part of a path: no separator, no leading dot, and none of Windows' devices. */
function fileNameOf(logger: string): string {
  const name = logger.slice(0, MAX_NAME_LENGTH).replace(NOT_IN_A_NAME(), '_');
  return /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i.test(name) ? `_${name}` : name || 'root';
}
