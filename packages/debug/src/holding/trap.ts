import { log, type LogMethod, type LogRecord } from '@log/core';
import { checkOptions, invalidOption, is, type Rules } from '@log/core/extend';
import { handleOf, isThenable, packEntry, type Entry } from '@log/core/internal';
import { TARGET_RULES, type Target } from '../target.js';
import { Trail } from './trail.js';

/** The lines are logged at `level`. Default `'info'`. */
export interface TrapOptions extends Target {
  /** How often the event must happen. */
  count: number;
  /** Gets the lines once they are in the log, so it may stop at a breakpoint or end the process. */
  onFull?: (lines: readonly LogRecord[]) => unknown;
  /** How many lines are kept. The oldest give way. Default 1,000. */
  maxLines?: number;
}

/** Its functions never throw, and may be detached. */
export interface Trap {
  /** Collects a line. It takes what a log call takes. */
  readonly add: LogMethod;
  /** Counts the event, after collecting a line if there are arguments. True if it filled the trap. */
  readonly hit: (...args: unknown[]) => boolean;
  /** Forgets the lines and the count, and sets the trap again. */
  readonly reset: () => void;
  readonly hits: number;
  /** A full trap ignores lines and events until `reset`. */
  readonly full: boolean;
}

const aCount = is.integer(1);
const RULES: Rules<TrapOptions> = {
  ...TARGET_RULES,
  count: aCount,
  onFull: is.func,
  maxLines: aCount,
};

const MAX_BYTES = 8 * 1024 * 1024;

/**
 * Collects lines until an event has happened `count` times; then logs them and calls `onFull`.
 *
 * @example
 * ```ts
 * import { trap } from '@log/debug';
 *
 * const timeouts = trap({ count: 3, level: 'warn' });
 * timeouts.add('connecting', { host: 'db1' }); // collects a line
 * timeouts.hit('timed out'); // the third hit logs what was collected
 * ```
 */
export function trap(options: TrapOptions): Trap {
  checkOptions('trap', options, RULES);
  const { count, onFull, logger = log, maxLines = 1000 } = options;
  if (count === undefined) throw invalidOption('trap', 'count', aCount.accepts, count);
  const handle = handleOf(logger);
  const level = handle.tree.levels.require(options.level ?? 'info', 'trap: "level"').name;
  const report = (error: unknown): void => handle.tree.report(error);
  const newTrail = (): Trail => new Trail({ maxRecords: maxLines, maxBytes: MAX_BYTES });
  let trail = newTrail();
  let hits = 0;

  function keep(entry: Entry): void {
    packEntry(entry, (record) => trail.push(record));
  }

  function collect(args: unknown[], boundary: LogMethod): void {
    if (hits < count) handle.log(level, args, boundary, keep);
  }

  function release(): void {
    const [entries, { leftOut }] = [trail.entries(), trail];
    trail = newTrail();
    if (logger.isLevelEnabled(level)) {
      if (leftOut > 0) handle.log(level, ['the trap left out earlier lines', { leftOut }], hit);
      for (const entry of entries) handle.offer(entry);
    }
    const result = onFull?.(entries.map((entry) => entry.snapshot()));
    if (isThenable(result)) result.then(undefined, report);
  }

  function add(...args: unknown[]): void {
    collect(args, add);
  }

  function hit(...args: unknown[]): boolean {
    if (args.length > 0) collect(args, hit);
    if (hits >= count || ++hits < count) return false;
    try {
      release();
    } catch (error) {
      report(error);
    }
    return true;
  }

  return {
    add,
    hit,
    reset() {
      trail = newTrail();
      hits = 0;
    },
    get hits() {
      return hits;
    },
    get full() {
      return hits >= count;
    },
  };
}
