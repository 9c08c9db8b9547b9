import type { ReadRecord } from '../parsing/record.js';
import { copyString, Groups } from './groups.js';

export interface RouteFigures {
  readonly route: string;
  readonly count: number;
  /** Requests that were logged at `error` or above. */
  readonly failed: number;
  readonly medianMs: number;
  readonly p95Ms: number;
  readonly maxMs: number;
}

interface Route {
  readonly route: string;
  count: number;
  failed: number;
  maxMs: number;
  /** Requests by the logarithm of their duration. */
  readonly bins: Map<number, number>;
}

/** Bins are 2% wide, so a percentile is within 1%. */
const BIN = Math.log(1.02);
const MIN_DURATION_MS = 0.001;

/** Collects the durations of requests by route. */
export class Routes {
  readonly groups = new Groups<Route>();

  add({ data }: ReadRecord, isFailure: boolean): void {
    const { method, route: path, durationMs } = data;
    if (typeof path !== 'string' || typeof durationMs !== 'number' || durationMs < 0) return;
    const name = (typeof method === 'string' ? `${method} ${path}` : path).slice(0, 200);
    const create = (): Route => ({
      route: copyString(name),
      count: 0,
      failed: 0,
      maxMs: 0,
      bins: new Map(),
    });
    const route = this.groups.count(name, create);
    const bin = Math.round(Math.log(Math.max(durationMs, MIN_DURATION_MS)) / BIN);
    route.bins.set(bin, (route.bins.get(bin) ?? 0) + 1);
    route.maxMs = Math.max(route.maxMs, durationMs);
    if (isFailure) route.failed++;
  }

  /** Returns the routes with the highest 95th percentile. */
  slowest(count: number): RouteFigures[] {
    const figures = this.groups.all().map((group) => {
      const { route, count, failed, maxMs } = group;
      const [medianMs, p95Ms] = [percentile(group, 0.5), percentile(group, 0.95)];
      return { route, count, failed, medianMs, p95Ms, maxMs };
    });
    return figures.sort((a, b) => b.p95Ms - a.p95Ms).slice(0, count);
  }
}

function percentile({ bins, count, maxMs }: Route, share: number): number {
  let missing = Math.ceil(count * share);
  const ascending = [...bins].sort(([a], [b]) => a - b);
  const found = ascending.slice(0, -1).find(([, requests]) => (missing -= requests) <= 0);
  return found === undefined ? maxMs : Number(Math.exp(found[0] * BIN).toPrecision(4));
}
