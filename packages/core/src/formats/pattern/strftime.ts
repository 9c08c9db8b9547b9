import { TimeZone } from '../../time/time-zone.js';
import { secondOf } from '../../time/timestamp.js';
import type { WritePrefix } from '../prefix-cache.js';
import { PatternError, type Word } from './syntax.js';

interface Moment {
  /** Epoch milliseconds, on a whole second. */
  readonly time: number;
  /** Its UTC methods give the local time. */
  readonly date: Date;
  readonly zone: TimeZone;
}

type Conversion = (moment: Moment) => string;

const DAY = 86_400_000;
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';
const MONTHS =
  'January February March April May June July August September October November December';

const SHORTHANDS: Readonly<Record<string, string>> = {
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  R: '%H:%M',
  D: '%m/%d/%y',
  h: '%b',
  L: '%3f',
};

const CONVERSIONS: Readonly<Record<string, Conversion>> = {
  Y: ({ date }) => padded(date.getUTCFullYear(), 4),
  y: ({ date }) => padded(date.getUTCFullYear() % 100),
  m: ({ date }) => padded(date.getUTCMonth() + 1),
  B: monthName,
  b: (moment) => monthName(moment).slice(0, 3),
  d: ({ date }) => padded(date.getUTCDate()),
  e: ({ date }) => String(date.getUTCDate()).padStart(2),
  j: ({ date }) => padded(dayOfYear(date), 3),
  A: dayName,
  a: (moment) => dayName(moment).slice(0, 3),
  u: ({ date }) => String(date.getUTCDay() || 7),
  w: ({ date }) => String(date.getUTCDay()),
  G: ({ date }) => padded(thursdayOf(date).getUTCFullYear(), 4),
  V: ({ date }) => padded(Math.ceil(dayOfYear(thursdayOf(date)) / 7)),
  H: ({ date }) => padded(date.getUTCHours()),
  I: ({ date }) => padded(date.getUTCHours() % 12 || 12),
  p: ({ date }) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
  M: ({ date }) => padded(date.getUTCMinutes()),
  S: ({ date }) => padded(date.getUTCSeconds()),
  s: ({ time }) => String(time / 1e3),
  z: (moment) => offset(moment).replace(':', ''),
  ':z': offset,
  K: ({ time, zone }) => zone.offsetText(time),
  '%': () => '%',
};

/** Compiles a format of C's `strftime`, with `%f` for the fraction. Names are English. */
export function compileTime(format: Word, timeZone: string | undefined): WritePrefix {
  const zone = new TimeZone(timeZone);
  const steps = parse(format, timeZone);
  return (entry, line, slots) => {
    const time = secondOf(entry.time) * 1e3;
    const moment = { time, date: new Date(time + zone.offsetAt(time) * 60_000), zone };
    for (const step of steps) {
      if (typeof step === 'number') slots.push({ place: line.size, digits: step });
      line.text(typeof step === 'number' ? '0'.repeat(step) : step(moment));
    }
  };
}

/** A number stands for that many digits of the fraction. */
function parse(format: Word, timeZone: string | undefined): (Conversion | number)[] {
  return [...format.text.matchAll(/%(-?)(\d+f|:z|.?)|[^%]+/gsu)].flatMap((match) => {
    const [text, unpadded, code] = match;
    const place = format.place + match.index;
    if (code === undefined) return () => text;
    if (/^[1-6]?f$/.test(code)) return Number.parseInt(code) || 6;
    if (code === 'Z') return zoneName(timeZone);
    const shorthand = SHORTHANDS[code];
    if (shorthand !== undefined) return parse({ text: shorthand, place }, timeZone);
    const convert = CONVERSIONS[code];
    if (convert === undefined) {
      const known = Object.keys({ ...CONVERSIONS, ...SHORTHANDS }).join(' %');
      const choices = `the conversions are %${known} %Z %f and %1f to %6f`;
      throw new PatternError(`the time has an unknown conversion; ${choices}`, { text, place });
    }
    return unpadded ? (moment: Moment) => convert(moment).replace(/^[0 ]+(?=\d)/, '') : convert;
  });
}

function zoneName(timeZone: string | undefined): Conversion {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'short' });
  return ({ time }) =>
    format.formatToParts(time).find(({ type }) => type === 'timeZoneName')?.value ?? '';
}

function padded(value: number, width = 2): string {
  return String(value).padStart(width, '0');
}

function monthName({ date }: Moment): string {
  return MONTHS.split(' ')[date.getUTCMonth()] ?? '';
}

function dayName({ date }: Moment): string {
  return DAYS.split(' ')[date.getUTCDay()] ?? '';
}

function offset({ time, zone }: Moment): string {
  return zone.offsetText(time).replace('Z', '+00:00');
}

function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 1)) / DAY) + 1;
}

/** An ISO week belongs to the year of its Thursday. */
function thursdayOf(date: Date): Date {
  return new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY);
}
