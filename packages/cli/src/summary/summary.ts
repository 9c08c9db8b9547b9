import { LEVEL_VALUES } from '@log/core/extend';
import type { Line } from '../parsing/line.js';
import { Errors } from './errors.js';
import { Histogram } from './histogram.js';
import { ProcessTracker } from './process-tracker.js';
import { Routes } from './routes.js';

export interface LevelCount {
  readonly name: string;
  readonly value: number;
  count: number;
}

const MAX_LEVELS = 32;

/** Collects the figures that `logctl stats` prints. */
export class Summary {
  records = 0;
  unparsed = 0;
  first = Infinity;
  last = -Infinity;
  readonly histogram = new Histogram();
  readonly errors = new Errors();
  readonly routes = new Routes();
  readonly processTracker = new ProcessTracker();
  private readonly byLevel = new Map<string, LevelCount>();

  /** The counts by level, lowest level first. Levels of unknown value come last. */
  get levels(): LevelCount[] {
    const rank = ({ value }: LevelCount): number => value || Number.MAX_VALUE;
    return [...this.byLevel.values()].sort((a, b) => rank(a) - rank(b));
  }

  add({ record, time }: Line): void {
    if (record === undefined) {
      this.unparsed++;
      return;
    }
    this.records++;
    const level = this.levelOf(record.level || 'none', record.levelValue);
    level.count++;
    if (!Number.isNaN(time)) {
      this.first = Math.min(this.first, time);
      this.last = Math.max(this.last, time);
      this.histogram.add(time, level.name);
    }
    const isError = record.levelValue >= LEVEL_VALUES.error;
    if (isError) this.errors.add(record);
    this.routes.add(record, isError);
    this.processTracker.add(record);
  }

  private levelOf(name: string, value: number): LevelCount {
    let level = this.byLevel.get(name);
    if (level !== undefined) return level;
    if (this.byLevel.size >= MAX_LEVELS && name !== 'other') return this.levelOf('other', NaN);
    this.byLevel.set(name, (level = { name, value, count: 0 }));
    return level;
  }
}
