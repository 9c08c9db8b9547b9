import { is } from '@log/core/extend';
import { TimeZone } from '@log/core/internal';

const SECOND = 1000;
const DAY = 86_400 * SECOND;
const FIRST_MONDAY = 4 * DAY;
const UNITS = { s: SECOND, m: 60 * SECOND, h: 3600 * SECOND, d: DAY, w: 7 * DAY };

/** Divides time into periods. Times are local wall-clock times, expressed as if they were UTC. */
interface Period {
  /** How many characters of `2026-03-29T140509` are needed to tell one period from the next. */
  readonly stampLength: number;
  /** The start of the period that holds `local`, and of the one after it. */
  around(local: number): [start: number, next: number];
}

const DATE_LENGTH = 10;
/** Units must be in lower case, because "1M" could mean a month or a minute. */
const PERIOD = /^[1-9]\d{0,3} ?(?:s|m|h|d|w|mo)$/;

export const aPeriod = is.custom(
  'a period such as "15m", "1h", "1d", "7d" or "1mo", and whole days if longer than one',
  (value) => typeof value === 'string' && parsePeriod(value) !== undefined,
  { type: 'string', pattern: PERIOD },
);

/** The periods of `every` in a time zone. Without `every` there is one period, which never ends. */
export class Calendar {
  private readonly zone: TimeZone;
  private readonly period: Period | undefined;

  constructor(every: string | undefined, timeZone: string | undefined) {
    this.zone = new TimeZone(timeZone);
    this.period = every === undefined ? undefined : parsePeriod(every);
  }

  /** Names the period that holds `time` by its start: `2026-03-29`, or `2026-03-29T14`. */
  stamp(time: number): string {
    const period = this.period ?? days(1);
    const [start] = period.around(time + this.offset(time));
    return new Date(start).toISOString().replaceAll(':', '').slice(0, period.stampLength);
  }

  /** When the period that holds `time` ends. */
  end(time: number): number {
    const period = this.period;
    if (period === undefined) return Infinity;
    const offset = this.offset(time);
    const [start, next] = period.around(time + offset);
    if (this.offset(next - offset) === offset) return next - offset;

    const change = this.clockChange(time, next - offset);
    const local = change + this.offset(change);
    const [startAfterChange] = period.around(local);
    const repeatsItself = local === start && period.stampLength > DATE_LENGTH;
    return startAfterChange !== start || repeatsItself ? change : this.end(change);
  }

  private offset(time: number): number {
    return this.zone.offsetAt(time) * UNITS.m;
  }

  /** The moment between two others at which the zone's clocks are put forward or back. */
  private clockChange(before: number, after: number): number {
    const offset = this.offset(before);
    let [low, high] = [Math.floor(before / UNITS.m), Math.floor(after / UNITS.m)];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.offset(middle * UNITS.m) === offset) low = middle;
      else high = middle;
    }
    return high * UNITS.m;
  }
}

function parsePeriod(text: string): Period | undefined {
  if (!PERIOD.test(text.trim())) return undefined;
  const count = parseInt(text, 10);
  const unit = text.replace(/[\d\s]/g, '');
  if (unit === 'mo') return months(count);
  const length = count * UNITS[unit as keyof typeof UNITS];
  if (length < DAY) return partOfDay(length);
  return length % DAY === 0 ? days(length / DAY) : undefined;
}

/** Counts from midnight, so the day's last period may be short. */
function partOfDay(length: number): Period {
  return {
    stampLength: length % UNITS.h === 0 ? 13 : length % UNITS.m === 0 ? 15 : 17,
    around(local) {
      const midnight = roundDown(local, DAY);
      const start = midnight + roundDown(local - midnight, length);
      return [start, Math.min(start + length, midnight + DAY)];
    },
  };
}

function days(count: number): Period {
  const origin = count % 7 === 0 ? FIRST_MONDAY : 0;
  return {
    stampLength: DATE_LENGTH,
    around(local) {
      const start = origin + roundDown(local - origin, count * DAY);
      return [start, start + count * DAY];
    },
  };
}

function months(count: number): Period {
  return {
    stampLength: DATE_LENGTH,
    around(local) {
      const date = new Date(local);
      const month = roundDown((date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth(), count);
      return [Date.UTC(1970, month), Date.UTC(1970, month + count)];
    },
  };
}

function roundDown(value: number, step: number): number {
  return Math.floor(value / step) * step;
}
