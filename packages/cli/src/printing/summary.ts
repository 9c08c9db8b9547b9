import { LEVEL_VALUES } from '@log/core/extend';
import { formatTimestamp, TimeZone } from '@log/core/internal';
import type { Interval } from '../summary/histogram.js';
import type { ProcessEvent } from '../summary/process-tracker.js';
import type { Summary } from '../summary/summary.js';
import { colorize, type Style } from '../terminal/output.js';
import { counted } from '../terminal/quantities.js';
import { table } from '../terminal/table.js';

const BAR_WIDTH = 30;
const UNITS = { day: 86_400_000, hour: 3_600_000, minute: 60_000, second: 1000 };
/** Each band has a shade of its own, so that the bars read without colour too. */
const BANDS: readonly { from: number; block: string; style: Style }[] = [
  { from: LEVEL_VALUES.error, block: '█', style: 'red' },
  { from: LEVEL_VALUES.warn, block: '▒', style: 'yellow' },
  { from: -Infinity, block: '░', style: 'green' },
];

/** Builds the JSON output. Errors and routes are limited to `top`; restarts and crashes are not. */
export function summaryData(summary: Summary, top: number): object {
  const { records, unparsed, first, last, levels, histogram, errors, routes, processTracker } =
    summary;
  const stamp = (time: number): string | null =>
    Number.isFinite(time) ? formatTimestamp(time) : null;
  const events = (kind: ProcessEvent['event']): object[] =>
    processTracker
      .events()
      .flatMap(({ event, time, ...rest }) =>
        event === kind ? { time: stamp(time), ...rest } : [],
      );
  return {
    records,
    unparsed,
    first: stamp(first),
    last: stamp(last),
    levels: Object.fromEntries(levels.map(({ name, count }) => [name, count])),
    intervalMs: histogram.width,
    histogram: histogram
      .intervals()
      .map(({ start, levels }) => ({ start: stamp(start), levels: Object.fromEntries(levels) })),
    errors: errors
      .mostCommon(top)
      .map((group) => ({ ...group, first: stamp(group.first), last: stamp(group.last) })),
    routes: routes.slowest(top),
    exact: errors.groups.isExact && routes.groups.isExact,
    processes: processTracker.processes,
    restarts: events('restart'),
    crashes: events('crash'),
  };
}

/** Builds the text output. Empty sections are left out. */
export function summaryText(summary: Summary, top: number): string {
  const zone = new TimeZone();
  const local = (time: number): string =>
    Number.isFinite(time) ? spaced(zone.localTime(time)) : '';
  const { records, unparsed, first, last, errors, routes, processTracker } = summary;
  const events = processTracker.events();
  const crashes = events.filter(({ event }) => event === 'crash').length;
  const headline = [
    counted(records, 'record') + (first <= last ? ` from ${local(first)} to ${local(last)}` : ''),
    counted(processTracker.processes, 'process', 'processes'),
    counted(events.length - crashes, 'restart'),
    counted(crashes, 'crash', 'crashes'),
    ...(unparsed > 0 ? [`${counted(unparsed, 'line')} not parsed`] : []),
  ];
  const inexact = ' (there are too many kinds to count exactly)';
  const sections = [
    headline.join(', '),
    records > 0 && histogramText(summary),
    section(
      `Commonest errors${errors.groups.isExact ? '' : inexact}`,
      ['count', 'last', 'logger', 'error'],
      errors
        .mostCommon(top)
        .map(({ count, last, logger, error }) => [count, local(last), logger, error]),
    ),
    section(
      `Slowest routes${routes.groups.isExact ? '' : inexact}`,
      ['route', 'requests', 'failed', 'median ms', '95% ms', 'max ms'],
      routes
        .slowest(top)
        .map((row) => [row.route, row.count, row.failed, row.medianMs, row.p95Ms, row.maxMs]),
    ),
    section(
      `Restarts and crashes${events.length > top ? ` (the last ${top})` : ''}`,
      ['time', 'event', 'pid', 'cause'],
      events
        .slice(Math.max(events.length - top, 0))
        .map(({ time, event, pid, cause = '' }) => [local(time), event, String(pid), cause]),
    ),
  ];
  return sections.filter(Boolean).join('\n\n');
}

function section(title: string, header: string[], rows: Parameters<typeof table>[0]): string {
  return rows.length === 0 ? '' : `${colorize('bold', title)}\n${table(rows, header)}`;
}

function histogramText(summary: Summary): string {
  const { histogram, levels } = summary;
  const intervals = histogram.intervals();
  const label = (start: number): string =>
    spaced(new Date(start + histogram.offset * 60_000).toISOString());
  const rows = [
    ...intervals.map(({ start, levels: counts }) => [
      label(start),
      ...levels.map(({ name }) => counts.get(name) ?? ''),
    ]),
    ['all', ...levels.map(({ count }) => count)],
  ];
  const [header = '', ...lines] = table(rows, ['from', ...levels.map(({ name }) => name)]).split(
    '\n',
  );
  const width = Math.max(...lines.map((line) => line.length));
  const busiest = Math.max(...intervals.map(({ levels }) => sum([...levels.values()])));
  const withBars = lines.map((line, index) => {
    const interval = intervals[index];
    return interval ? `${line.padEnd(width)}  ${bar(interval, summary, busiest)}`.trimEnd() : line;
  });
  const [unit = '', length = 1] =
    Object.entries(UNITS).find(([, ms]) => ms <= histogram.width) ?? [];
  const title = `Records by level, in steps of ${counted(histogram.width / length, unit)}`;
  return [colorize('bold', title), header, ...withBars].join('\n');
}

/** Draws one bar. It rounds up, so that one error among a million records is still visible. */
function bar(interval: Interval, { levels }: Summary, busiest: number): string {
  return BANDS.map((band) => {
    const counts = levels
      .filter(({ value }) => BANDS.find(({ from }) => (value || 0) >= from) === band)
      .map(({ name }) => interval.levels.get(name) ?? 0);
    return colorize(band.style, band.block.repeat(Math.ceil((sum(counts) / busiest) * BAR_WIDTH)));
  }).join('');
}

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

/** `2026-03-29 14:05:09` from a time in ISO form. */
function spaced(time: string): string {
  return time.slice(0, 19).replace('T', ' ');
}
