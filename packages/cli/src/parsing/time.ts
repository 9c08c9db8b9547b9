const DATE_TIME =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T _](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?: ?(Z|UTC|[+-]\d\d(?::?\d\d)?)(?![\w:]))?)?/i;
const MAX_TIME_MS = Date.UTC(9999, 11, 30);

/** Where the fraction starts in our own `2026-03-29T12:05:09.123456Z`, and its whole length. */
const [FRACTION_START, OWN_LENGTH] = [20, 27];
let lastSecond = { text: '', time: NaN };

/** Converts a date or a Unix timestamp to epoch milliseconds. Returns NaN for anything else. */
export function readTime(value: unknown): number {
  if (typeof value === 'number') return fromEpoch(value);
  if (typeof value !== 'string') return NaN;
  const own = readOwnTime(value);
  if (!Number.isNaN(own)) return own;
  if (/^\d+(?:\.\d+)?$/.test(value)) return fromEpoch(Number(value));
  const match = DATE_TIME.exec(value);
  return match?.[0].length === value.length ? fromParts(match) : NaN;
}

/** The date and time with which a line of plain text starts, or NaN. */
export function leadingTime(text: string): number {
  const match = DATE_TIME.exec(text.startsWith('[') ? text.slice(1) : text);
  return match?.[4] === undefined ? NaN : fromParts(match);
}

/** A fast path for our own timestamps. It caches the second, which neighbouring records share. */
function readOwnTime(text: string): number {
  if (text.length !== OWN_LENGTH || !text.endsWith('Z')) return NaN;
  const second = text.slice(0, FRACTION_START);
  if (second !== lastSecond.text) {
    lastSecond = { text: second, time: second.endsWith('.') ? readTime(`${second}0Z`) : NaN };
  }
  let microseconds = 0;
  for (let index = FRACTION_START; index < OWN_LENGTH - 1; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    if (digit < 0 || digit > 9) return NaN;
    microseconds = microseconds * 10 + digit;
  }
  return lastSecond.time + microseconds / 1e3;
}

/** Infers the unit of a timestamp from its magnitude. That works for the years 1973 to 5138. */
function fromEpoch(count: number): number {
  if (count < 1e8) return NaN;
  if (count < 1e11) return count * 1e3;
  const time = count < 1e14 ? count : count < 1e17 ? count / 1e3 : count / 1e6;
  return time < MAX_TIME_MS ? time : NaN;
}

/** A time without a zone is local. */
function fromParts(match: RegExpExecArray): number {
  const [, year, month, day, hour = '0', minute = '00', second = '00', fraction = '0', zone] =
    match;
  const date = `${year}-${month}-${day}`;
  if (new Date(date).getUTCDate() !== Number(day)) return NaN;
  const whole = Date.parse(`${date}T${hour.padStart(2, '0')}:${minute}:${second}${offset(zone)}`);
  return whole >= 0 && whole < MAX_TIME_MS ? whole + Number(`0.${fraction}`) * 1e3 : NaN;
}

function offset(zone: string | undefined): string {
  if (zone === undefined) return '';
  if (!/^[+-]/.test(zone)) return 'Z';
  return `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
}
