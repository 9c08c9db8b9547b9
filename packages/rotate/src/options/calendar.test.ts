import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aPeriod, Calendar } from './calendar.js';

test.each(['', '0d', '1', '1M', '1.5h', '36h', 'daily', 1])('%j is not a period', (value) => {
  expect(aPeriod.test(value)).toBe(false);
});

test.each([
  // The 23-hour and the 25-hour day.
  ['1d', 'Europe/Berlin', '2026-03-28T23:00Z', '2026-03-29', '2026-03-29T22:00Z'],
  ['1d', 'Europe/Berlin', '2026-10-24T22:00Z', '2026-10-25', '2026-10-25T23:00Z'],
  // The hour that comes twice.
  ['1h', 'Europe/Berlin', '2026-10-25T00:30Z', '2026-10-25T02', '2026-10-25T01:00Z'],
  ['1h', 'Europe/Berlin', '2026-10-25T01:00Z', '2026-10-25T02', '2026-10-25T02:00Z'],
  // Clocks that change at midnight.
  ['1d', 'America/Santiago', '2026-04-04T12:00Z', '2026-04-04', '2026-04-05T04:00Z'],
  ['1d', 'America/Santiago', '2026-09-05T12:00Z', '2026-09-05', '2026-09-06T04:00Z'],
  ['1d', 'America/Havana', '2026-11-01T04:30Z', '2026-11-01', '2026-11-02T05:00Z'],
  ['1d', 'Asia/Shanghai', '2026-03-29T16:00Z', '2026-03-30', '2026-03-30T16:00Z'],
  ['1h', 'Asia/Kathmandu', '2026-03-29T00:00Z', '2026-03-29T05', '2026-03-29T00:15Z'],
  ['15m', 'UTC', '2026-03-29T14:29Z', '2026-03-29T1415', '2026-03-29T14:30Z'],
  ['30s', 'UTC', '2026-03-29T14:29:31Z', '2026-03-29T142930', '2026-03-29T14:30Z'],
  ['5h', 'UTC', '2026-03-29T21:00Z', '2026-03-29T20', '2026-03-30T00:00Z'],
  ['7d', 'UTC', '2026-03-29T12:00Z', '2026-03-23', '2026-03-30T00:00Z'],
  ['1w', 'UTC', '2026-03-30T00:00Z', '2026-03-30', '2026-04-06T00:00Z'],
  ['3d', 'UTC', '1970-01-05T00:00Z', '1970-01-04', '1970-01-07T00:00Z'],
  ['3mo', 'Europe/Berlin', '2026-02-10T00:00Z', '2026-01-01', '2026-03-31T22:00Z'],
])('every %s in %s: %s is in %s, which ends at %s', (every, zone, time, stamp, end) => {
  const calendar = new Calendar(every, zone);
  expect(calendar.stamp(Date.parse(time))).toBe(stamp);
  expect(new Date(calendar.end(Date.parse(time)))).toEqual(new Date(end));
});

test('a day is what Intl calls a day, in any zone', () => {
  const zones = fc.constantFrom(...Intl.supportedValuesOf('timeZone'));
  const times = fc.integer({ min: Date.UTC(2000, 0), max: Date.UTC(2040, 0) });
  const property = fc.property(zones, times, (timeZone, time) => {
    const { format } = new Intl.DateTimeFormat('sv', { timeZone });
    const calendar = new Calendar('1d', timeZone);
    expect(calendar.stamp(time)).toBe(format(time));
    expect(format(calendar.end(time) - 1)).toBe(format(time));
    expect(format(calendar.end(time))).not.toBe(format(time));
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});
