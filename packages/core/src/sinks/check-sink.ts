import type { LevelTable } from '../levels/level.js';
import { invalidOption } from '../options/check.js';
import * as is from '../options/rules.js';
import { INNER } from '../thread/keys.js';
import type { BuiltInSink } from './protocol.js';
import { SINK_RULES } from './sink.js';

const MEMBER_RULES = {
  ...SINK_RULES,
  flush: is.func,
  close: is.func,
  deadline: is.custom('milliseconds', (value) => typeof value === 'number' && value >= 0),
};
const MAX_CHAIN_LENGTH = 16;

/** Throws unless `input`, and every sink behind it, can be used with these levels. */
export function checkSink(
  caller: string,
  option: string,
  input: unknown,
  levels: LevelTable,
  depth = 0,
): void {
  if (!is.sink.test(input)) throw invalidOption(caller, option, is.sink.accepts, input);
  if (typeof input === 'function') return;
  if (depth > MAX_CHAIN_LENGTH)
    throw new TypeError(`${caller}: the fallbacks of a sink form a circle`);
  const sink = input as BuiltInSink & Record<string, unknown>;
  if (typeof sink.cork === 'function') {
    throw new TypeError(`${caller}: "${option}" is a stream; wrap it in streamSink()`);
  }
  for (const [name, { test, accepts }] of Object.entries(MEMBER_RULES)) {
    const value = sink[name];
    if (value !== undefined && !test(value))
      throw invalidOption(caller, `${option}.${name}`, accepts, value);
  }
  if (sink.level !== undefined) levels.require(sink.level, `${caller}: "${option}.level"`);
  if (sink.fallback) checkSink(caller, `${option}.fallback`, sink.fallback, levels, depth + 1);
  if (sink[INNER]) checkSink(caller, option, sink[INNER], levels, depth + 1);
}
