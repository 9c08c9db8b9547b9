import type { LevelName } from '@log/core';
import { LEVEL_VALUES } from '@log/core/extend';
import { LevelTable } from '@log/core/internal';

export interface NamedLevel {
  readonly name: string;
  /** It is NaN for a custom level, because a line holds only the level's name. */
  readonly value: number;
}

export const NO_LEVEL: NamedLevel = { name: '', value: NaN };

/** The levels that only winston and syslog have, with values that keep their order among ours. */
const FOREIGN_NAMES = { silly: 10, verbose: 23, http: 26, alert: 60, emerg: 60, panic: 60 };
const MAX_NAME_LENGTH = 32;

const builtInLevels = new LevelTable();
const named = (name: LevelName): NamedLevel => ({ name, value: LEVEL_VALUES[name] });
const [trace, debug, info, notice] = [
  named('trace'),
  named('debug'),
  named('info'),
  named('notice'),
];
const [warn, error, fatal] = [named('warn'), named('error'), named('fatal')];
const KNOWN = new Map<unknown, NamedLevel>([
  ...[trace, debug, info, notice, warn, error, fatal].map((level) => [level.name, level] as const),
  // pino and bunyan write numbers. They have no `notice`, so their 35 is a custom level.
  ...[trace, debug, info, warn, error, fatal].map((level) => [level.value, level] as const),
  ...Object.entries(FOREIGN_NAMES).map(([name, value]) => [name, { name, value }] as const),
]);

// eslint-disable-next-line no-control-regex -- winston's `colorize` paints the level's name
const COLOR = /\x1b\[[\d;]*m/g;

/** A level from its name or number, as any of the known loggers writes it. */
export function readLevel(value: unknown): NamedLevel | undefined {
  const known = KNOWN.get(value);
  if (known !== undefined) return known;
  if (typeof value === 'number') return { name: String(value), value };
  if (typeof value !== 'string') return undefined;
  const name = value.replace(COLOR, '').trim();
  if (name === '' || name.length > MAX_NAME_LENGTH) return undefined;
  if (/^\d+$/.test(name)) return readLevel(Number(name));
  const found = KNOWN.get(name.toLowerCase()) ?? builtInLevels.find(name);
  return found !== undefined && found.name !== 'silent' ? found : { name, value: NaN };
}
