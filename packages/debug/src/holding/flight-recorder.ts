import type { CompleteSink, SinkInput } from '@log/core';
import { checkOptions, invalidOption } from '@log/core/extend';
import {
  currentUnitOfWork,
  LevelTable,
  packEntry,
  wrapEntries,
  type Entry,
  type InnerEntrySink,
} from '@log/core/internal';
import { onCrash } from './crashes.js';
import { FLIGHT_RECORDER_RULES, type FlightRecorderOptions } from './flight-recorder-options.js';
import { Trails, type Key } from './trails.js';

/**
 * Holds back records below `info`, and writes them just before an `error` in the same context, or
 * at a crash. The logger's own level must let them through: set it to `debug` or `trace`.
 *
 * @example
 * ```ts
 * import { configure, stdoutSink } from '@log/core';
 * import { flightRecorder } from '@log/debug';
 *
 * const log = configure({ level: 'debug', sinks: [flightRecorder(stdoutSink())] });
 * log.debug('card checked'); // held back
 * log.error('payment failed'); // writes "card checked", and then this
 * ```
 */
export function flightRecorder(sink: SinkInput, options: FlightRecorderOptions = {}): CompleteSink {
  checkOptions('flightRecorder', options, FLIGHT_RECORDER_RULES);
  return wrapEntries('flightRecorder', sink, new Recorder(options), options);
}

class Recorder {
  private readonly holdBelow: number;
  private readonly trigger: number;
  private readonly by: string | undefined;
  private readonly trails: Trails;
  private readonly noContext: Key = {};
  private inner: InnerEntrySink | undefined;
  private stopWatching: (() => void) | undefined;

  constructor(options: FlightRecorderOptions) {
    const { holdBelow = 'info', trigger = 'error', maxRecords = 200 } = options;
    const levels = new LevelTable();
    this.holdBelow = levels.require(holdBelow, 'holdBelow').value;
    this.trigger = levels.require(trigger, 'trigger').value;
    if (this.trigger < this.holdBelow) {
      throw invalidOption(
        'flightRecorder',
        'trigger',
        `${holdBelow} or above, as is not held`,
        trigger,
      );
    }
    this.by = options.by;
    this.trails = new Trails({ maxRecords, maxBytes: options.maxBytes ?? 4 * 1024 * 1024 });
  }

  write(entry: Entry, inner: InnerEntrySink): void {
    const { levelValue } = entry;
    if (levelValue >= this.holdBelow) {
      if (levelValue >= this.trigger) release(this.trails.take(this.keyOf(entry)), inner);
      inner.offer(entry);
    } else if (levelValue >= inner.lowest) {
      if (inner !== this.inner) this.watch(inner);
      packEntry(entry, (record) => this.trails.add(this.keyOf(entry), record));
    }
  }

  close(): void {
    this.stopWatching?.();
    this.inner = this.stopWatching = undefined;
    this.trails.clear();
  }

  private watch(inner: InnerEntrySink): void {
    this.stopWatching?.();
    this.inner = inner;
    this.stopWatching = onCrash(() => {
      release(this.trails.takeAll(), inner);
      void inner.flush();
    });
  }

  private keyOf(entry: Entry): Key {
    const { by } = this;
    if (by !== undefined) {
      const value = entry.rawField(by);
      if (typeof value === 'string') return value;
      if (typeof value === 'number' || typeof value === 'bigint') return String(value);
    }
    return currentUnitOfWork() ?? this.noContext;
  }
}

function release(entries: readonly Entry[], inner: InnerEntrySink): void {
  for (const entry of entries) inner.offer(entry);
}
